//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func TestWordsThatLeave(t *testing.T) {
	for typed, want := range map[string]int{"exit": 0, "quit()": 0, "exit(1 + 1)": 2, "quit(false)": 1, ".quit": 0, ".q 3": 3} {
		term := newHome(t).prompt()
		term.Type(typed + "\r")
		if status := term.Wait(); status != want || term.Raw() {
			t.Errorf("%s: status %d after:\n%s", typed, status, term.Screen())
		}
	}
}

func TestWordsStayOutOfScripts(t *testing.T) {
	h := newHome(t)
	h.write("leave.lua", "exit(2)")
	for _, got := range []outcome{h.run("", "leave.lua"), h.run("exit(2)"), h.run(".load leave.lua\nexit(1)\n", "-i")} {
		if got.status != 1 || !strings.Contains(got.stderr, "attempt to call global 'exit'") {
			t.Errorf("got %+v", got)
		}
	}
}

func TestHelpAndClear(t *testing.T) {
	term := newHome(t).prompt()
	term.Submit("help")
	term.WaitFor(".finish")
	term.Submit("clear")
	term.WaitForScreen(">")
	if got := newHome(t).run("clear\n", "-i"); got.stdout != "> > \n" {
		t.Errorf("a pipe got %q", got.stdout)
	}
}

func TestAPastedTranscript(t *testing.T) {
	const transcript = `Lua 5.1.5  Copyright (C) 1994-2012 Lua.org, PUC-Rio
> function f(n)
>>   prompt.enter()
>>   return n
>> end
> print("os.exit(9)")
os.exit(9)
> os.exit(8)^C
> = f(1)
stopped at stdin:2: in function 'f'
debug> n = 42
debug> .c
_[1] = 42
`
	term := newHome(t).prompt()
	term.Paste(transcript)
	term.Type("\r")
	waitForPrompt(term, "(.help lists the commands; Ctrl-D goes on)", "_[1] = 42", ">")

	term = newHome(t).prompt()
	_, afterBanner, _ := strings.Cut(transcript, "\n")
	term.Send(strings.ReplaceAll(afterBanner, "\n", "\r"))
	waitForPrompt(term, "(.help lists the commands; Ctrl-D goes on)", "_[1] = 42", ">")
}

func TestATranscriptsOutputIsNotRunFromAPipeOrADumbTerminal(t *testing.T) {
	const transcript = "> print('os.' .. 'exit(9)')\nos.exit(9)\n> 6 * 7\n42\n"
	h := newHome(t)
	h.write("session.txt", transcript)
	if got := h.runProgram("sh", "", "-c", `"$0" -i <session.txt`, testenv.Gluap(t)); got.status != 0 || !strings.Contains(got.stdout, "_[1] = 42") {
		t.Errorf("got %+v", got)
	}
	h.env = append(h.env, "TERM=dumb")
	term, _ := h.start()
	term.WaitForEnd(">")
	term.Send(transcript)
	term.WaitFor("_[1] = 42")
	term.Send("#_ + 1\n")
	term.WaitFor("_[2] = 2")
}

func TestATranscriptWithOtherPrompts(t *testing.T) {
	term, _ := newHome(t).start("-i", "-e", "_PROMPT = 'game> '")
	waitForPrompt(term, "game>")
	term.Send("game> print('os.' .. 'exit(9)')\ros.exit(9)\rgame> 6 * 7\r42\r")
	term.WaitFor("_[1] = 42")
}

func TestCtrlCDropsTheRestOfATranscript(t *testing.T) {
	term := newHome(t).prompt()
	term.Paste("> print('spin' .. 'ning') while true do end\n> ran = true")
	term.Type("\r")
	term.WaitForEnd("spinning")
	term.Send(ctrlC)
	term.WaitFor("interrupted!")
	waitForPrompt(term, ">")
	term.Type("ran\r")
	waitForPrompt(term, "_[1] = nil", ">")
}

func TestPastedExpressions(t *testing.T) {
	term := newHome(t).prompt()
	for _, c := range []struct{ pasted, shown string }{
		{"x = 5\nx\nmath.max(x, 6)\n'seven'\n", `_[1] = 5¦_[2] = 6¦_[3] = "seven"`},
		{"#!/usr/bin/env lua\nprint\n'one program'", ">> 'one program'¦one program"},
		{"1\nerror('stop', 0)\nx = 0\n2", "        stdin:1: in main chunk"},
		{"x = 0\n1\ny = = 2", "  3 | y = = 2¦          ^"},
		{"x", "_[5] = 5"},
	} {
		term.Paste(c.pasted)
		term.Type("\r")
		waitForPrompt(term, append(strings.Split(c.shown, "¦"), ">")...)
	}
}

func TestAScriptsErrorHasAHintOnlyOnATerminal(t *testing.T) {
	h := newHome(t)
	long := strings.Repeat("folder/", 12) + "divide.lua"
	h.write(long, "#!/usr/bin/env lua\nprint(7 // 2)\n")
	h.write("modern.lua", "local x <const> = 1\n")
	h.write("unpack.lua", "local unpack = table.unpack\nlocal function f(t)\n  return (unpack(t))\nend\nf{}\n")
	for hint, args := range map[string][]string{
		"use math.floor(a / b)":           {long},
		"use unpack, or --dialect=luajit": {"unpack.lua"},
		"no <const>":                      {"-l", "modern"},
		"use ~=":                          {"-e", "x = 1 != 2"},
		"no math.type":                    {"-e", "print(math.type(1))"},
	} {
		term, _ := h.start(args...)
		if status := term.Wait(); status != 1 || !strings.Contains(term.Output(), hint) {
			t.Errorf("%q: status %d after:\n%s", args, status, term.Screen())
		}
		if got := h.run("", args...); got.status != 1 || strings.Contains(got.stderr, hint) {
			t.Errorf("%q: got %+v", args, got)
		}
	}
}
