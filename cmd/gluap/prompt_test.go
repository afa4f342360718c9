//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

const historyFile = ".local/state/gluap/history"

var ctrlC, ctrlD = termtest.Ctrl('C'), termtest.Ctrl('D')

func TestCompleteEvaluateAndLeave(t *testing.T) {
	term := newHome(t).prompt()
	term.Submit("t = {10, name = 'x', ['with space'] = 1}", "t.na\t")
	waitForPrompt(term, "> t.name", `_[1] = "x"`, ">")
	term.Type("t.wi\t + math.fl\t\t")
	term.WaitForEnd(`> t["with space"] + math.floor(`, "math.floor(x)")
	term.Type("2.5)\r")
	waitForPrompt(term, "_[2] = 3", ">")
	term.Submit("do io.write('open') end", "io.write('line')")
	waitForPrompt(term, "open", "> io.write('line')", "line", "_[3] = true", ">")
	term.Type(ctrlD)
	if status := term.Wait(); status != 0 || term.Raw() {
		t.Errorf("status %d, raw: %v", status, term.Raw())
	}
}

func TestABlockIsIndentedEditedAndRemembered(t *testing.T) {
	h := newHome(t)
	term := h.prompt()
	term.Type("function f()\rreturn 1 -- one\rend\r")
	waitForPrompt(term, "> function f()", ">>   return 1 -- one", ">> end", ">")
	term.Type("os.exit(2)\r")
	if status := term.Wait(); status != 2 || term.Raw() {
		t.Errorf("status %d, raw: %v", status, term.Raw())
	}
	if info, err := os.Stat(filepath.Join(h.dir, historyFile)); err != nil || info.Mode().Perm() != 0o600 {
		t.Fatalf("got %v, %v", info, err)
	}

	term = h.prompt()
	term.Type(termtest.Up + termtest.Up)
	term.WaitForEnd("> function f()", ">>   return 1 -- one", ">> end")
	term.Submit("", "f()")
	waitForPrompt(term, "_[1] = 1", ">")
	term.Paste("local a = 2\n\tlocal b = 3\na * b\n")
	term.Type("\r")
	waitForPrompt(term, "_[2] = 6", ">")
	term.Type(termtest.Up)
	term.WaitForEnd(">> a * b")
}

func TestCtrlC(t *testing.T) {
	term := newHome(t).prompt()
	term.Submit("local kept = 42")
	term.Type("not sent" + ctrlC)
	waitForPrompt(term, "> not sent^C", ">")
	const ready = "print('spin' .. 'ning'); "
	for _, spin := range []string{
		ready + "while true do end",
		ready + "while true do pcall(function() while true do end end) end",
		ready + "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
		ready + "('a'):rep(50):find(('a-'):rep(50) .. 'b')",
		ready + "io.read()",
		"while true do os.execute('echo spin\"\"ning; exec sleep 100') end",
	} {
		term.Type(termtest.Ctrl('L') + spin + "\r")
		term.WaitForEnd("spinning")
		term.Send(ctrlC)
		term.WaitFor("interrupted!")
		waitForPrompt(term, ">")
	}
	term.Type("kept\r")
	waitForPrompt(term, "_[1] = 42", ">")
}

func TestCtrlCThatComesWithEnter(t *testing.T) {
	term := newHome(t).prompt()
	term.Send("while true do end\r" + ctrlC)
	term.WaitFor("interrupted!")
	waitForPrompt(term, ">")
	term.Send("while 1 do end\r" + strings.Repeat(ctrlC, 20) + "6 * 7\r")
	waitForPrompt(term, "_[1] = 42", ">")
	term.Send("x = 1\rnot sent" + ctrlC + "x\r")
	waitForPrompt(term, "> x = 1", "> not sent^C", "> x", "_[2] = 1", ">")
}

func TestKeysInOneBurst(t *testing.T) {
	term := newHome(t).prompt()
	term.Send("t = {name = 'x', sub = {key = 1}}\rt.na\t\rmath.fl\t\t2.5)\rt.su\t\tke\t\rmath.ceil\t2.5)\r")
	waitForPrompt(term, "> t.name", `_[1] = "x"`, "> math.floor(2.5)", "_[2] = 2", "> t.sub.key", "_[3] = 1", "> math.ceil(2.5)", "_[4] = 3", ">")
	term.Send("io.read()\rone\rio.read()\ntwo\n3\r")
	waitForPrompt(term, "> io.read()", `_[5] = "one"`, "> io.read()", `_[6] = "two"`, "> 3", "_[7] = 3", ">")
}

func TestCtrlBackslashEndsOnlyAScript(t *testing.T) {
	const spin, quit = "print('spin' .. 'ning') while true do end", "\x1c"
	term := newHome(t).prompt()
	term.Type(spin + "\r")
	term.WaitForEnd("spinning")
	term.Send(quit + ctrlC)
	term.WaitFor("interrupted!")
	term.Submit("6 * 7")
	waitForPrompt(term, "_[1] = 42", ">")

	term, _ = newHome(t).start("-e", spin)
	term.WaitForEnd("spinning")
	term.Send(quit)
	if status := term.Wait(); status != 128+int(syscall.SIGQUIT) || strings.Contains(term.Output(), "goroutine") {
		t.Errorf("status %d after:\n%s", status, term.Output())
	}
}

func TestCtrlCInAFrameSparesTheScript(t *testing.T) {
	term, _ := newHome(t).start("-e", "require('prompt').enter() print('resumed')")
	waitForPrompt(term, "debug>")
	term.Type("print('spin' .. 'ning') while true do end\r")
	term.WaitForEnd("spinning")
	term.Send(ctrlC)
	waitForPrompt(term, "debug>")
	term.Type(ctrlD)
	if term.WaitForEnd("resumed"); term.Wait() != 0 {
		t.Error("the script failed")
	}
}

func TestRunningCodeHasTheNormalTerminal(t *testing.T) {
	term := newHome(t).prompt()
	term.Type("io.write('name? ') io.read()\r")
	term.WaitForEnd("name?")
	term.Send("Luo" + termtest.Backspace + "a\r")
	waitForPrompt(term, "name? Lua", `_[1] = "Lua"`, ">")
	term.Type("os.execute('stty -a | grep -c -e -icanon -e \"-echo \"')\r")
	waitForPrompt(term, "0", "_[2] = 256", ">")
}

func TestSignalsLeaveTheTerminalAndHistoryWhole(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		h := newHome(t)
		term, command := h.start()
		term.Submit("x = 1")
		term.Type("half")
		waitForPrompt(term, "> half")
		command.Process.Signal(signal)
		if status := term.Wait(); status != -1 || term.Raw() || h.read(historyFile) != "x = 1\n" {
			t.Errorf("%v: status %d, raw: %v, history %q", signal, status, term.Raw(), h.read(historyFile))
		}
	}
}

func TestAHistoryThatCannotBeWrittenWarnsOnce(t *testing.T) {
	h := newHome(t)
	h.write(".local", "a file in the way")
	term := h.prompt()
	term.Submit("1", "2", termtest.Up+termtest.Up)
	waitForPrompt(term, "_[3] = 1", ">")
	if strings.Count(term.Screen(), "warning") != 1 {
		t.Errorf("the screen is:\n%s", term.Screen())
	}
}

func TestTheHistorySetting(t *testing.T) {
	h := newHome(t)
	h.write("other", "old = 1\n")
	h.run("prompt.history = 'other'\na = 1\nprompt.history = false\nsecret = 1\n", "-i")
	if usual, other := h.read(historyFile), h.read("other"); usual != "prompt.history = 'other'\n" || other != "old = 1\na = 1\nprompt.history = false\n" {
		t.Errorf("got %q and %q", usual, other)
	}
}

func TestColor(t *testing.T) {
	for _, c := range []struct {
		args, env []string
		rc        string
		colored   bool
	}{
		{colored: true},
		{rc: "prompt.colorize = false"},
		{args: []string{"-p"}, rc: "prompt.colorize = true"},
		{env: []string{"NO_COLOR=1"}},
		{env: []string{"TERM=dumb"}, rc: "prompt.colorize = true"},
	} {
		h := newHome(t, c.env...)
		h.write(".luaprc.lua", c.rc)
		term, _ := h.start(c.args...)
		term.WaitForEnd(">")
		term.Type("6 * 7\r")
		term.WaitForEnd("_[1] = 42", ">")
		term.Type("if true then x = = end\r")
		term.WaitFor("unexpected symbol")
		for _, text := range []string{"42", "then", "unexpected"} {
			if colored := term.StyleOf(text) != (termtest.Style{}); colored != c.colored {
				t.Errorf("%+v: %s has style %+v", c, text, term.StyleOf(text))
			}
		}
		if strings.Contains(strings.Join(c.env, ""), "dumb") && strings.Contains(term.Output(), "\x1b") {
			t.Errorf("a dumb terminal got %q", term.Output())
		}
	}
}

func TestEditorFeaturesSwitchOff(t *testing.T) {
	term := newHome(t).prompt("-i", "-e", "prompt.highlight, prompt.suggestions, prompt.hints, prompt.auto_indent = false, false, false, false")
	term.Submit("if true then\rprint(1)\rend")
	term.Type("if")
	term.WaitForEnd("> if true then", ">> print(1)", ">> end", "1", "> if")
	if style := term.StyleOf("then"); style != (termtest.Style{}) {
		t.Errorf("got %+v", style)
	}
}

func TestEditAndPage(t *testing.T) {
	h := newHome(t, "EDITOR=./double", "PAGER=tr a-z A-Z")
	h.write("double", "#!/bin/sh\nfor file; do :; done\nsed s/21/42/ \"$file\" > edited && cat edited > \"$file\"\n")
	h.write("answer.lua", "local M = {}\nfunction M.get() return 21 end\nreturn M\n")
	term := h.prompt()
	term.Submit("function f() return 21 end", "x = 1", ".edit f")
	waitForPrompt(term, "function f() return 42 end", ">")
	term.Submit("local answer = require 'answer'", ".edit answer.get")
	waitForPrompt(term, "reloaded module 'answer'", ">")
	term.Submit("f(), answer.get(), 21", ".edit")
	waitForPrompt(term, "f(), answer.get(), 42", "_[4] = 42", "_[5] = 42", "_[6] = 42", ">")
	term.Type(".full {'paged'}\r")
	waitForPrompt(term, `{ "PAGED" }`, ">")
	term.Type("string.rep" + termtest.F1)
	term.WaitFor("string.rep(s, n)")
}

func TestARunawayInputMeetsTheCeiling(t *testing.T) {
	got := newHome(t).run("local kept = 42\nprompt.memory_limit = 64\ndo local t = {} while true do t[#t + 1] = {} end end\nkept\n", "-i")
	expectInOrder(t, got.stderr+got.stdout, "not enough memory", "_[1] = 42")
}
