//go:build unix

package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// newHomeWithLibrary returns a home whose folder "library" holds installed modules.
func newHomeWithLibrary(t *testing.T) *home {
	h := newHome(t)
	h.env = append(h.env, "LUA_PATH=./?.lua;"+filepath.Join(h.dir, "library", "?.lua"))
	return h
}

func TestTabLoadsAModule(t *testing.T) {
	h := newHomeWithLibrary(t)
	h.write("library/greeter.lua", "print('loading') return {word = 'hi'}")
	h.write("library/asked.lua", "return {word = 'yes'}")
	term := h.prompt()
	term.Type("gree\t\t")
	term.WaitFor("loaded module 'greeter'")
	term.Type(".word\r")
	waitForPrompt(term, "loading", "> greeter.word", `_[1] = "hi"`, ">")
	term.Submit("prompt.load_modules = 'confirm'")
	term.Type("asked\t")
	term.WaitFor("Load module 'asked'?")
	term.Type("y")
	term.WaitFor("loaded module 'asked'")
	term.Type(".word\r")
	waitForPrompt(term, `_[2] = "yes"`, ">")
}

func TestASavedSessionHasTheModulesThatTabLoaded(t *testing.T) {
	h := newHomeWithLibrary(t)
	h.write("library/greeter.lua", "return {word = 'hi'}")
	h.write("library/tools/knife.lua", "return {word = 'sharp'}")
	term := h.prompt()
	for _, module := range []string{"greeter", "tools.knife"} {
		term.Type(module + "\t")
		term.WaitFor("loaded module '" + module + "'")
		term.Submit(".word")
	}
	term.Submit(".save saved.lua")
	if got := h.run("", "saved.lua"); got != (outcome{stdout: "hi\nsharp\n"}) {
		t.Errorf("got %+v from:\n%s", got, h.read("saved.lua"))
	}
}

func TestAPastedYIsNoAnswer(t *testing.T) {
	h := newHomeWithLibrary(t)
	h.write("cleanup.lua", "runs = 1")
	term := h.prompt()
	for _, pasted := range []string{"cleanup\ty = 1\r", "cle\t\ty\r", "cleanup\t\tYes\r", "cleanup\t(y)\r"} {
		term.Send(pasted + "\x15print(runs, 'after')\r")
		waitForPrompt(term, "nil     after", ">")
		term.Submit("clear")
		term.WaitForScreen(">")
	}
}

func TestTabAsksBeforeItRunsALocalFile(t *testing.T) {
	const question = "That runs ./cleanup.lua (y/n)"
	for _, module := range []string{"cleanup", "outer"} {
		h := newHomeWithLibrary(t)
		h.write("cleanup.lua", "runs = (runs or 0) + 1")
		h.write("library/outer.lua", "return {whole = pcall(require, 'cleanup')}")
		term := h.prompt()
		for _, answer := range []string{"n", "\r", " ", "\t\tn", "y"} {
			term.Type(module + "\t")
			term.WaitFor(question)
			term.Type(answer)
			term.WaitUntil("the question is gone", func() bool { return !strings.Contains(term.Screen(), question) })
			want := "nil"
			if answer == "y" {
				term.WaitFor("loaded module '" + module + "'")
				want = "1"
			}
			term.Type("\x15print(runs)\r")
			waitForPrompt(term, "> print(runs)", want, ">")
		}
		term.Type("print(outer == nil or outer.whole)\r")
		waitForPrompt(term, "true", ">")
	}
}
