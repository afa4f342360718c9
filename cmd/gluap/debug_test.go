//go:build unix

package main

import (
	"bufio"
	"strings"
	"syscall"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// startShell runs a command line, in which $1 is gluap, on a terminal.
func (h *home) startShell(line string) *termtest.Terminal {
	return termtest.Start(h.t, h.command("sh", "-c", line, "sh", testenv.Gluap(h.t)), 80, 40)
}

func TestAStopLeavesTheScriptsStreamsAlone(t *testing.T) {
	const filter = "local first = io.read()\nio.write(first, ' ')\n%s\nprint(io.read())\n"
	for _, c := range []struct {
		flag, stop, out string
		status          int
	}{
		{flag: "--debug", out: "1 os.exit(9)\n"},
		{stop: "require('prompt').enter()", out: "1 os.exit(9)\n"},
		{flag: "--post-mortem", stop: "error('bad data')", out: "1 ", status: 1},
	} {
		h := newHome(t)
		h.write("filter.lua", strings.Replace(filter, "%s", c.stop, 1))
		term := h.startShell(`printf '1\nos.exit(9)\n' | "$1" ` + c.flag + ` filter.lua > out.txt 2> errors.txt`)
		waitForPrompt(term, "debug>")
		if c.flag == "--debug" {
			term.Submit(".n")
		}
		term.Submit("print(first)", "first .. '!'")
		waitForPrompt(term, "1", "debug> first .. '!'", `_[1] = "1!"`, "debug>")
		term.Type(ctrlD)
		status, errors := term.Wait(), h.read("errors.txt")
		if status != c.status || h.read("out.txt") != c.out || term.Raw() {
			t.Errorf("%+v: status %d, output %q", c, status, h.read("out.txt"))
		}
		if failed := c.status != 0; strings.Contains(errors, "bad data") != failed || strings.Contains(term.Screen(), "filter.lua:3: bad data") != failed {
			t.Errorf("%+v: the errors are %q, and the screen is:\n%s", c, errors, term.Screen())
		}
	}
}

const spinningScript = `local function spin()
  local going = true
  print("spin" .. "ning")
  while going do end
  return "done", 2
end
local word = spin()
spin()
error(word)
`

func TestDebuggingAsInGDB(t *testing.T) {
	h := newHome(t)
	h.write("spin.lua", spinningScript)
	term, _ := h.start("--debug", "spin.lua")
	waitForPrompt(term, "debug>")
	term.Submit("c")
	waitForPrompt(term, "'c' is no variable here; did you mean .continue?", "debug>")
	interrupt := func(resume string) {
		term.Type(termtest.Ctrl('L') + resume + "\r")
		term.WaitForEnd("spinning")
		term.Send(ctrlC)
		term.WaitFor("stopped at spin.lua:4: in function 'spin'")
		waitForPrompt(term, "debug>")
		term.Submit("going = false")
	}
	interrupt(".c")
	term.Submit(".f")
	waitForPrompt(term, `spin returned "done", 2`, "stopped at spin.lua:8: in main chunk", "  8 | spin()", "debug>")
	interrupt(".n")
	term.Submit(".c")
	term.WaitFor("spin.lua:9: done")
	waitForPrompt(term, "stopped at spin.lua:9: in main chunk", "  9 | error(word)", "debug>")
	term.Submit("word")
	waitForPrompt(term, `_[1] = "done"`, "debug>")
	term.Type(ctrlD)
	if status := term.Wait(); status != 1 {
		t.Errorf("status %d", status)
	}
}

func TestCtrlCUnderDebugKeepsAReadWaiting(t *testing.T) {
	h := newHome(t)
	h.write("ask.lua", "local name\nprint('name' .. '?') name = io.read()\nprint('hello ' .. name)\n")
	term, _ := h.start("--debug", "ask.lua")
	waitForPrompt(term, "debug>")
	term.Type(".c\r")
	term.WaitForEnd("name?")
	term.Send(ctrlC)
	term.WaitFor("stopped at ask.lua:2")
	waitForPrompt(term, "debug>")
	term.Type(".c\r")
	term.WaitUntil("the script reads", func() bool { return !term.Raw() })
	term.Send("Lua\r")
	term.WaitForEnd("hello Lua")
}

func TestSIGINTEndsADebuggedScriptThatNobodyAnswers(t *testing.T) {
	h := newHome(t)
	h.write("spin.lua", "print('ready') io.flush() while true do end")
	command := h.command(testenv.Gluap(t), "--debug", "spin.lua")
	pipe, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(pipe); lines.Scan(); {
		if lines.Text() == "ready" {
			command.Process.Signal(syscall.SIGINT)
		}
	}
	if command.Wait(); command.ProcessState.ExitCode() != 1 {
		t.Errorf("ended with %v", command.ProcessState)
	}
}
