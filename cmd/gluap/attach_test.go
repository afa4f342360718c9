//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// startGame runs the example game, which listens on game.sock in the home.
func startGame(h *home) *exec.Cmd {
	game := h.command(testenv.Build(h.t, "examples/game"))
	if err := game.Start(); err != nil {
		h.t.Fatal(err)
	}
	h.t.Cleanup(func() { game.Wait() })
	waitForFile(h, "game.sock")
	return game
}

func waitForFile(h *home, name string) {
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(time.Millisecond) {
		if _, err := os.Stat(filepath.Join(h.dir, name)); err == nil {
			return
		} else if time.Now().After(deadline) {
			h.t.Fatal(err)
		}
	}
}

func TestTheMinimalHost(t *testing.T) {
	h := newHome(t)
	term := termtest.Start(t, h.command(testenv.Build(t, "examples/minimal")), 80, 24)
	waitForPrompt(term, ">")
	term.Type("gre\t('you')\r")
	waitForPrompt(term, `_[1] = "hello, you"`, ">")
	term.Type("print('spin' .. 'ning') while true do end\r")
	term.WaitForEnd("spinning")
	term.Send(ctrlC)
	waitForPrompt(term, ">")
	term.Type("os.exit(9)\r")
	if files, _ := os.ReadDir(h.dir); term.Wait() != 0 || len(files) > 0 {
		t.Errorf("the host was ended, or has made %v", files)
	}
}

func TestAttachingToTheGame(t *testing.T) {
	h := newHome(t, "EDITOR=sed -i.old s/21/42/", "PAGER=tr a-z A-Z")
	game := startGame(h)
	h.write("module.lua", "return 21\r\n")
	term := h.prompt("--attach", "game.sock")
	term.Type("player.hea\t\r")
	waitForPrompt(term, "> player.health", "_[1] = 100", ">")
	if term.StyleOf("100") == (termtest.Style{}) {
		t.Error("the result has no colour")
	}
	term.Type("move(player, ")
	term.WaitForEnd("move(who, distance)")
	term.Submit(termtest.Ctrl('U') + "?engine.uptime")
	term.WaitFor("seconds since the game started")

	term.Type("print('spin' .. 'ning') while true do end\r")
	term.WaitForEnd("spinning")
	term.Send(ctrlC)
	waitForPrompt(term, ">")

	term.Type(termtest.Ctrl('L') + ".break move\r")
	waitForPrompt(term, "debug>")
	term.Submit("who.name", ".delete 1", ".continue")
	waitForPrompt(term, `_[2] = "hero"`, "debug> .delete 1", "deleted breakpoint 1: move (examples/game/game.lua:8)", "debug> .continue", ">")

	term.Type(".edit module.lua\r")
	waitForPrompt(term, "_[3] = 42", ">")
	if got := h.read("module.lua"); got != "return 42\r\n" {
		t.Errorf("the file holds %q", got)
	}
	term.Type(".full player.name\r")
	waitForPrompt(term, `"HERO"`, ">")
	term.Submit(".history 1")
	term.WaitFor("  .history 1")

	game.Process.Signal(syscall.SIGKILL)
	term.WaitFor("gluap: lost the connection to the host")
	if status := term.Wait(); status != 1 || term.Raw() {
		t.Errorf("status %d, raw: %v", status, term.Raw())
	}
}

func TestAttachingFromAScript(t *testing.T) {
	h := newHome(t)
	game := startGame(h)
	h.write("script.lua", "#!/usr/bin/env gluap\nprint(player.speed)")
	for _, c := range []struct {
		args   []string
		stdin  string
		stdout string
		status int
	}{
		{args: []string{"-e", "local n = 1", "-e", "player.name, n, {n}"}, stdout: "hero\n1\n{ 1 }\n"},
		{args: []string{"-e", `io.write("\255\0")`}, stdout: "\xff\x00"},
		{args: []string{"-e", "return ('\xff'):byte()"}, stdout: "255\n"},
		{args: []string{"-e", "print(io.read())"}, stdin: "not for the host\n", stdout: "nil\n"},
		{args: []string{"-e", "print(1) error('x')", "-e", "print(2)"}, stdout: "1\n", status: 1},
		{args: []string{"-e", "if"}, status: 1},
		{args: []string{"-e", "os.exit(7)"}, status: 7},
		{args: []string{"script.lua"}, stdout: "2\n"},
		{stdin: "local n = 2\nn *\n3\n", stdout: "_[1] = 6\n"},
		{stdin: "error('x')\n1\n", stdout: "_[1] = 1\n", status: 1},
	} {
		got := h.run(c.stdin, append([]string{"--attach", "game.sock"}, c.args...)...)
		if got.stdout != c.stdout || got.status != c.status || (got.stderr != "") != (c.status == 1) {
			t.Errorf("%q %q: got %+v", c.args, c.stdin, got)
		}
	}
	game.Process.Signal(syscall.SIGTERM)
	if err := game.Wait(); err != nil {
		t.Error(err)
	}
	if _, err := os.Lstat(filepath.Join(h.dir, "game.sock")); err == nil {
		t.Error("the socket is still there")
	}
}

func TestAnAttachedEditThatChangesNothingRunsNothing(t *testing.T) {
	h := newHome(t, "EDITOR=true")
	startGame(h)
	for _, text := range []string{"\ufeffprint('RAN')\n", "print('RAN')\rreturn\r", "print('RAN')\r\n"} {
		h.write("module.lua", text)
		got := h.run(".edit module.lua\n", "--attach", "game.sock")
		if said := got.stdout + got.stderr; said != "no change, so nothing was run\n" || h.read("module.lua") != text {
			t.Errorf("%q: got %+v, and the file holds %q", text, got, h.read("module.lua"))
		}
	}
}

func TestAnAttachedEditKeepsAFilesMarkAndLineEnds(t *testing.T) {
	h := newHome(t, "EDITOR=sed -i.old s/old/new/")
	startGame(h)
	h.write("module.lua", "\ufeffprint('old')\r\n")
	got := h.run(".edit module.lua\n", "--attach", "game.sock")
	if !strings.Contains(got.stdout, "new\n") || h.read("module.lua") != "\ufeffprint('new')\r\n" {
		t.Errorf("got %+v, and the file holds %q", got, h.read("module.lua"))
	}
}
