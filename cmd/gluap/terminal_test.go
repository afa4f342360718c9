//go:build unix

package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

func TestALineThatStartsWithASpaceStaysOutOfTheHistoryFile(t *testing.T) {
	h := newHome(t)
	term := h.prompt()
	term.Submit("a = 1", " secret = 2", " do\rend")
	term.Type(termtest.PageUp + termtest.PageUp)
	term.WaitForEnd(">> end", ">  secret = 2")
	if got := h.read(".local/state/gluap/history"); got != "a = 1\n--gluap:1 \" do\\nend\"\n" {
		t.Errorf("the file holds %q", got)
	}
}

func TestAHistorySizeOfZeroSavesNothing(t *testing.T) {
	h := newHome(t)
	h.write(".inputrc", "set history-size 0")
	h.write(".local/state/gluap/history", "old\n")
	h.prompt().Submit("a = 1")
	if got := h.read(".local/state/gluap/history"); got != "old\n" {
		t.Errorf("the file holds %q", got)
	}
}

func TestHelpListsTheKeysHereAndWhenAttached(t *testing.T) {
	h := newHome(t)
	h.write(".inputrc", "$if gluap\n\"\\e[15~\": redo\n$endif\nC-t: magic-space")
	startGame(h)
	for _, args := range [][]string{nil, {"--attach", "game.sock"}} {
		term := h.prompt(args...)
		term.Submit(".help keys")
		term.WaitFor("Skipped")
		shown := strings.Join(strings.Fields(term.Output()), " ")
		expectInOrder(t, shown, "accept-block Ctrl-J", "redo Alt-Ctrl-_, Alt-/, F5", ".inputrc:4: C-t: magic-space (no such command)")
	}
}

func TestATerminalWithoutANameGetsNoEscapes(t *testing.T) {
	for _, setting := range []string{"TERM=", "TERM=unknown", "OTHER=1"} {
		h := newHome(t)
		h.env = append(slices.DeleteFunc(h.env, func(v string) bool { return strings.HasPrefix(v, "TERM=") }), setting)
		term, _ := h.start()
		term.WaitForEnd(">")
		term.Send("6 * 7\r")
		if term.WaitForEnd("_[1] = 42", ">"); strings.Contains(term.Output(), "\x1b") {
			t.Errorf("with %s it wrote %q", setting, term.Output())
		}
	}
}

func TestColourVariables(t *testing.T) {
	for settings, want := range map[string]struct{ onTerminal, inPipe bool }{
		"CLICOLOR=1":                  {true, false},
		"CLICOLOR=0":                  {false, false},
		"CLICOLOR_FORCE=0":            {true, false},
		"CLICOLOR_FORCE=1 CLICOLOR=0": {true, true},
		"CLICOLOR_FORCE=1 NO_COLOR=1": {false, false},
	} {
		h := newHome(t, strings.Fields(settings)...)
		if piped := h.run("6 * 7\n", "-i").stdout; strings.Contains(piped, "\x1b[") != want.inPipe {
			t.Errorf("%s gave a pipe %q", settings, piped)
		}
		term := h.prompt()
		term.Submit("6 * 7")
		if term.WaitFor("42"); (term.StyleOf("42") != termtest.Style{}) != want.onTerminal {
			t.Errorf("%s gave a terminal %q", settings, term.Output())
		}
	}
}

func TestATranscriptPastedWithoutBracketsIsOneInput(t *testing.T) {
	term := newHome(t).prompt()
	term.Send("> print('os.exit(3)')\ros.exit(3)\r> 6 * 7\r")
	term.WaitFor(">> os.exit(3)\n>> > 6 * 7")
	waitForPrompt(term, ">")
}
