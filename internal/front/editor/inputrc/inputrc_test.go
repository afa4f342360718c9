package inputrc

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var testContext = Context{Terminal: "xterm-256color", Applications: []string{"lua", "my game"}}

func parsed(text string) Settings {
	p := newParser(testContext)
	p.files = maxFiles // includes nothing
	p.parse(text)
	return p.settings
}

func TestVariables(t *testing.T) {
	got := parsed(`
		set editing-mode vi
		SET Completion-Ignore-Case On  # why not
		set show-all-if-ambiguous
		set bell-style none
		set bell-style deafening
		set keyseq-timeout 25
		set vi-ins-mode-string "\1\e[6 q\2+ "
		set colored-stats on
		set`)
	if !got.Vi || !got.IgnoreCase || !got.ShowAllIfAmbiguous || got.Bell != Silent || got.ShowMode ||
		got.KeyTimeout != 25*time.Millisecond || got.ModeStrings[ViInsert] != "\x01\x1b[6 q\x02+ " {
		t.Errorf("got %+v", got)
	}
}

func TestBindings(t *testing.T) {
	for text, want := range map[string][]Binding{
		`"\C-x\C-r": Undo # again`:           {{Keys: "\x18\x12", Command: "undo"}},
		`"\e[A":yank`:                        {{Keys: "\x1b[A", Command: "yank"}},
		`"\M-\C-h\C-\M-h\C-?": yank`:         {{Keys: "\x1b\b\x1b\b\x7f", Command: "yank"}},
		`":\"\\": 'a\'\t\101\x42\d\9'`:       {{Keys: `:"\`, Macro: "a'\tAB\x7f9"}},
		`Meta-Control-u: "é"`:                {{Keys: "\x1b\x15", Macro: "é"}},
		"TAB: menu-complete\nM-Rubout: yank": {{Keys: "\t", Command: "menu-complete"}, {Keys: "\x1b\x7f", Command: "yank"}},
		"set keymap emacs-ctlx\nq: yank":     {{Keys: "\x18q", Command: "yank"}},
		"set editing-mode vi\nq: yank\nset keymap vi\nq: undo": {
			{Keymap: ViInsert, Keys: "q", Command: "yank"}, {Keymap: ViCommand, Keys: "q", Command: "undo"}},
		"# a: b\nHyper-x: yank\n\"open: yank\nx:\n\"\": yank\nnonsense\n$what: x": nil,
	} {
		if got := parsed(text).Bindings; !slices.Equal(got, want) {
			t.Errorf("%s\ngave %+v, want %+v", text, got, want)
		}
	}
}

func TestConditions(t *testing.T) {
	for condition, want := range map[string]string{
		"mode=emacs": "y", "mode=vi": "n", "mode != vi": "y", "editing-mode == emacs": "y",
		"term=xterm": "y", "term=xterm-256color": "y", "term=rxvt": "n",
		"Lua": "y", "my game": "y", "Bash": "n", "version >= 7.0": "n", "": "n",
	} {
		got := parsed("$if " + condition + "\ny: a\n$if Bash\nx: a\n$endif\n$else\n$if lua\nn: a\n$else\nx: a\n$endif\n$endif\n$endif\n$else\nz: a").Bindings
		if len(got) != 2 || got[0].Keys != want || got[1].Keys != "z" {
			t.Errorf("$if %s gave %+v", condition, got)
		}
	}
}

func TestLoadFollowsIncludesHoweverTheyWereSaved(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for name, text := range map[string]string{
		".inputrc":  "\ufeff$include ~/more keys\r\n$include missing\r\n$include .\r\nc: \"caf\xe9\"",
		"more keys": "a: yank\r$include wide\r$include ~/.inputrc\r$if never",
		"wide":      "\xff\xfe" + strings.Join(strings.Split("b: undo", ""), "\x00") + "\x00",
	} {
		if err := os.WriteFile(filepath.Join(home, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	all := []Binding{{Keys: "a", Command: "yank"}, {Keys: "b", Command: "undo"}, {Keys: "c", Macro: "café"}}
	for path, want := range map[string][]Binding{"": all, filepath.Join(home, "wide"): all[1:2], os.DevNull: nil} {
		t.Setenv("INPUTRC", path)
		if got := Load(testContext).Bindings; !slices.Equal(got, want) {
			t.Errorf("INPUTRC=%s gave %+v", path, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("set editing-mode vi\n$if term=xterm\n\"\\C-\\M-x\\101\\x4\": 'macro'\n$else\nControl-Meta-SPC: undo\n$endif")
	f.Add("set keyseq-timeout 0\nset emacs-mode-string \\\n\"\\C-")
	f.Fuzz(func(t *testing.T, text string) {
		settings := parsed(text)
		for _, binding := range settings.Bindings {
			if binding.Keys == "" || binding.Command != "" && binding.Macro != "" {
				t.Fatalf("bad binding %+v", binding)
			}
		}
		if settings.KeyTimeout <= 0 {
			t.Fatalf("timeout %v", settings.KeyTimeout)
		}
	})
}
