package inputrc

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var testContext = Context{
	Terminal: "xterm-256color", Applications: []string{"lua", "my game"}, Comment: "--",
	IsCommand: func(name string) bool { return name != "magic-space" },
}

func parsed(text string) Settings {
	p := newParser(testContext)
	p.files = maxFiles // includes nothing
	p.parse("file", text)
	return p.settings
}

func TestVariables(t *testing.T) {
	got := parsed(`
		set editing-mode "vi"
		SET Completion-Ignore-Case On  # why not
		set show-all-if-ambiguous
		set bell-style "none"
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
		"\"\\C-t\" yank\nControl-o \t 'a'":                                       {{Keys: "\x14", Command: "yank"}, {Keys: "\x0f", Macro: "a"}},
		"\\C-b: yank\n\\M-x undo\n\"\\C-w\":":                                    {{Keys: "\x02", Command: "yank"}, {Keys: "\x1bx", Command: "undo"}, {Keys: "\x17"}},
		"# a: b\nHyper-x: yank\n\"open: yank\nx\n\"\": yank\nnonsense\n$what: x": nil,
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
		"Lua": "y", "my game": "y", "Bash": "n", "": "n",
		"version >= 7.0": "y", "version>=8": "y", "version == 8.2 # why": "y", "version < 8.10": "y", "version > 8.2": "n",
		"version <= 6": "n", "version != 7.": "y", "version >= new": "n",
		"bell-style == none": "y", "completion-ignore-case != On": "y", "colored-stats == on": "y", "keymap == emacs": "y",
		"enable-bracketed-paste = on": "y", "comment-begin == --": "n", "unheard-of != on": "n",
	} {
		got := parsed("set bell-style none\nset colored-stats 1\n$if " + condition + "\ny: a\n$if Bash\nx: a\n$endif\n$else\n$if lua\nn: a\n$else\nx: a\n$endif\n$endif\n$endif\n$else\nz: a").Bindings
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

func TestTheSystemsFileIsReadOnlyInPlaceOfTheUsers(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	system, own := filepath.Join(home, "system"), filepath.Join(home, ".inputrc")
	check := func(variable, want string) {
		t.Helper()
		t.Setenv("INPUTRC", variable)
		if got := load(testContext, system); got.File != want || got.Vi != (want == system) {
			t.Errorf("INPUTRC=%s gave %+v, want the settings of %q", variable, got, want)
		}
	}
	if err := os.WriteFile(system, []byte("set editing-mode vi"), 0o600); err != nil {
		t.Fatal(err)
	}
	check("", system)
	check(filepath.Join(home, "missing"), "")
	if err := os.WriteFile(own, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	check("", own)
}

func TestSkippedLinesHaveReasons(t *testing.T) {
	for line, reason := range map[string]string{
		"set colored-stats on":            "no effect",
		"set colour on":                   "no such variable",
		"set editing-mode ed":             "emacs or vi",
		`set completion-ignore-case "on"`: "means off",
		"set comment-begin #":             "starts with --",
		"Space: magic-space":              "no such command",
		"Hyper-x: yank":                   "no such key",
		`"a": "open`:                      "closing quote",
		"$endif":                          "no $if",
		"$if version ~= 7":                "test is false",
	} {
		got := parsed("set input-meta on\n$if Bash\nnonsense\n$endif\n" + line).Skipped
		if len(got) != 1 || got[0].Line != 5 || got[0].Text != line || !strings.Contains(got[0].Reason, reason) {
			t.Errorf("%s gave %+v", line, got)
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
		if settings.KeyTimeout < 0 {
			t.Fatalf("timeout %v", settings.KeyTimeout)
		}
	})
}

func TestConditionsSeeTheValueInForce(t *testing.T) {
	for setting, condition := range map[string]string{
		"bell-style off": "bell-style == none", "bell-style on": "bell-style == audible", "bell-style visible # why": "bell-style == visible",
		"bell-style none": "keyseq-timeout == 500", "keymap emacs": "history-size == -1",
		"keyseq-timeout 300 # quick": "keyseq-timeout == 300", "keyseq-timeout -5": "keyseq-timeout == 0", "history-size 050": "history-size == 50",
	} {
		if got := parsed("set " + setting + "\n$if " + condition + "\ny: a\n$endif").Bindings; len(got) != 1 {
			t.Errorf("after set %s, $if %s gave %+v", setting, condition, got)
		}
	}
}
