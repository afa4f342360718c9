package editor

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keymap"
	"github.com/gluap-lua/gluap/internal/front/program"
	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

func TestEmacsKeys(t *testing.T) {
	checkEdits(t, "", "", "", []edit{
		{"a\nb‸c\nd", ctrl('A'), "a\n‸bc\nd"},
		{"a\nb‸c\nd", ctrl('E'), "a\nbc‸\nd"},
		{"a\nb‸c\nd", "\x1b[1;5H", "‸a\nbc\nd"},
		{"a\nb‸c\nd", "\x1b[1;5F", "a\nbc\nd‸"},
		{"ab‸c", ctrl('B') + ctrl('B') + ctrl('B') + ctrl('F'), "a‸bc"},
		{"one.café‸", alt("b"), "one.‸café"},
		{"‸ cafe\u0301 x", alt("f"), " cafe\u0301‸ x"},
		{"long line‸\nx\n世界世界世界", down + down, "long line\nx\n世界世界‸世界"},
		{"a👨‍👩‍👧e\u0301‸", backspace + left, "a‸👨‍👩‍👧"},
		{"a‸🇫🇷b", ctrl('D'), "a‸b"},
		{"a\xff\xfe‸", left + alt("u") + ctrl('T'), "a\xfe\xff‸"},
		{"a‸b\nc", ctrl('K'), "a‸\nc"},
		{"a‸b\nc", ctrl('K') + ctrl('K') + ctrl('Y') + ctrl('Y'), "ab\nb\n‸c"},
		{"a\nbc‸d", ctrl('U'), "a\n‸d"},
		{"x a.b ‸", ctrl('W'), "x ‸"},
		{"x a.b‸", alt(backspace), "x a.‸"},
		{"a b c‸", ctrl('W') + ctrl('W') + home + ctrl('Y'), "b c‸a "},
		{"‸a.b c", alt("d") + "\x1b[3;5~", "‸ c"},
		{"a b‸", ctrl('W') + left + ctrl('U') + ctrl('Y') + alt("y"), "b‸ "},
		{"‸", alt(".") + alt("."), "words‸"},
		{"a  ‸  b", alt(`\`), "a‸b"},
		{"ab‸", ctrl('T'), "ba‸"},
		{"a\n‸b", ctrl('T'), "a\n‸b"},
		{"one, ‸two", alt("t"), "two, one‸"},
		{"‸éa bC DE", alt("u") + alt("c") + alt("l"), "ÉA Bc de‸"},
		{"‸", "one two" + ctrl('W') + "x" + ctrl('_') + ctrl('_'), "one two‸"},
		{"a‸", "bc" + ctrl('X') + ctrl('U'), "a‸"},
		{"‸", up + "x" + alt("r"), "three‸"},
		{"‸", alt("1") + "2-" + alt("3") + left, "---------‸---"},
		{"‸", ctrl('V') + tab + ctrl('V') + ctrl('C'), "\t\x03‸"},
		{"‸a(b)", ctrl(']') + ")", "a(b‸)"},
		{"a‸bc", ctrl('@') + end + ctrl('X') + ctrl('X'), "a‸bc"},
		{"x‸", alt("<"), "one‸"},
		{"x‸", alt("<") + alt(">"), "x‸"},
	})
}

func TestKeysOfEachTerminal(t *testing.T) {
	var edits []edit
	for want, spellings := range map[string]string{
		"‸aa bb cc": "[H OH [1~ [7~",
		"aa bb cc‸": "[F OF [4~ [8~",
		"aa b‸ cc":  "[3~",
		"aa ‸bb cc": "[1;5D [1;3D [1;9D [5D Od \x1b[D \x1bOD [D OD",
		"aa bb‸ cc": "[1;5C [1;3C [1;9C [5C Oc \x1b[C \x1bOC [C OC",
	} {
		for spelling := range strings.FieldsSeq(spellings) {
			edits = append(edits, edit{"aa b‸b cc", esc + spelling, want})
		}
	}
	checkEdits(t, "", "", "", edits)
}

func TestStrayKeysDoNothing(t *testing.T) {
	r := open(t, luaRequest())
	r.Type(termtest.Delete + backspace + ctrl('@') + ctrl('\\') + ctrl('S') + ctrl('G') + ctrl('O') + ctrl('X') + "q" + ctrl('Z'))
	r.Type("\x1b[15~\x1b[I\x1b[?1;2c\x1b[<0;1;1M\x1b[201~\x1b[12;40R" + alt("j"))
	r.Send("\x1b]11;rgb:0000/0000/0000\x1b\\ok\r")
	r.wantText("ok")
}

func TestCtrlCWorksEverywhere(t *testing.T) {
	for _, inputrc := range []string{"", "set editing-mode vi"} {
		r := newRig(t, 40, 10, inputrc)
		for _, before := range []string{"", "do\r", "a" + tab, ctrl('R') + "a", ctrl('X'), esc, esc + "d", esc + "1", "\x1b[1;", ctrl(']'), "\xe4"} {
			r.read(completing("a1", "a2")).Send(before + ctrl('C'))
			r.wantResult("", ErrInterrupted)
		}
	}
}

func TestCtrlCAndCtrlDLeaveAFreshLine(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("abc" + left + ctrl('C'))
	r.wantResult("", ErrInterrupted)
	r.read(luaRequest()).Type(ctrl('D'))
	r.wantResult("", io.EOF)
	r.WaitForScreen("> abc^C", ">")
	r.WaitForCursor(0, 2)
}

func TestEscThenAKeyIsAlt(t *testing.T) {
	request := completing("a1", "a2")
	r := open(t, request)
	r.Type("x a" + tab)
	r.WaitFor("a2")
	r.Send(esc + esc) // the first closes the menu
	r.WaitForScreen("> x a")
	r.Type("b")
	r.WaitForCursor(4, 0)
}

func TestSequenceCutByASlowLinkIsStillAKey(t *testing.T) {
	r := open(t, completing("a1", "a2"))
	r.Type("a" + tab)
	r.WaitFor("a2")
	r.Send(esc)
	r.WaitForScreen("> a")
	r.Send("[Dx" + enter)
	r.wantText("xa")
}

func TestCountCannotExhaustMemory(t *testing.T) {
	request := Request{Text: strings.Repeat("x", 1000)}
	r := newRig(t, 40, 10, "set editing-mode vi").read(request)
	r.Send(esc + "yy9999pggyG9999pggdGiok" + enter)
	r.wantText("ok")
}

func TestCtrlLClearsTheWindow(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("old\r")
	r.wantText("old")
	r.read(luaRequest()).Type("do\rx" + ctrl('L'))
	r.WaitForScreen("> do", ">>   x")
	r.WaitForCursor(6, 1)
}

func TestViKeys(t *testing.T) {
	// Esc moves left, so the keys start on the character before ‸.
	checkEdits(t, "set editing-mode vi", esc, esc+"i", []edit{
		{"abc‸", "hh", "‸abc"},
		{"a‸bc", "9l", "ab‸c"},
		{"a‸_b.c d", "w", "a_b‸.c d"},
		{"a‸_b.c d", "W", "a_b.c ‸d"},
		{"a‸b cd ef", "2e", "ab c‸d ef"},
		{"ab c.d‸", "B", "ab ‸c.d"},
		{"  ab‸", "0", "‸  ab"},
		{"  ab‸", "^", "  ‸ab"},
		{"a‸bc\nd", "$", "ab‸c\nd"},
		{"f‸((a), b)", "%", "f((a), b‸)"},
		{"a‸,b,c,d", "f,;;,", "a,b‸,c,d"},
		{"a‸b,cd,e", "t,;", "ab,c‸d,e"},
		{"a‸b\nx", "fx", "‸ab\nx"},
		{"ab\ncd\nef‸", "kkj", "ab\nc‸d\nef"},
		{"ab\ncd\nef‸", "gg", "‸ab\ncd\nef"},
		{"a‸b\ncd\nef", "2G", "ab\n‸cd\nef"},
		{"‸", "kkkj", "two word‸s"},
		{"‸", "/o\rn", "‸one"},
		{"a‸bcd", "2x", "‸cd"},
		{"abc‸", "X", "a‸c"},
		{"a‸b", "xp", "b‸a"},
		{"a‸ b c d e", "2d2w", "‸e"},
		{"a b‸\n  c", "dw", "a‸ \n  c"},
		{"a‸b c", "cwx", "‸x c"},
		{"ab‸c d", "D", "‸a"},
		{"ab‸c d", "Cx", "a‸x"},
		{"a‸bc)d", "dt)", "‸)d"},
		{"a\nb‸\nc", "dd", "a\n‸c"},
		{"a\nb‸\nc", "ddp", "a\nc\n‸b"},
		{"a\nb‸\nc", "dj", "‸a"},
		{"a‸\nb", "yyP", "‸a\na\nb"},
		{"a\n  b‸c", "Sx", "a\n  ‸x"},
		{"a bc‸d e", "ciwx", "a ‸x e"},
		{"a bc‸d e", "daw", "a ‸e"},
		{"f(a, (b), c‸)", "di(", "f(‸)"},
		{`f("a‸b")`, `ca"x`, "f(‸x)"},
		{"a‸bc", "2rx", "x‸xc"},
		{"a‸bc", "Rxy", "x‸yc"},
		{"a‸Bc", "2~", "Ab‸c"},
		{"a‸\n  b", "J", "a‸ b"},
		{"b‸", "Ia" + esc + "Ac" + esc + "0ax", "a‸xbc"},
		{"do‸\nend", "ox", "do\n  ‸x\nend"},
		{"a‸", "Ox", "‸x\na"},
		{"a‸ b c", "cwxy" + esc + "w.", "xy x‸y c"},
		{"a‸bcdefg", "2x.3.", "‸"},
		{"a‸ b", "cwxy z" + esc + "u", "‸a b"},
		{"ab‸cd", "ma$d`a", "a‸d"},
		{"a‸bc", "xxu" + ctrl('^'), "‸c"},
		{"a‸", "qzd?" + ctrl('A'), "‸a"},
	})
}

func TestViEnterRunsFromAnyLineAndShowsItsMode(t *testing.T) {
	r := newRig(t, 40, 10, "set editing-mode vi\nset show-mode-in-prompt on\nset vi-cmd-mode-string \\1\\e[1m\\2:\\1\\e[0m\\2").read(luaRequest())
	r.Type("do\rend")
	r.WaitForScreen("(ins)> do", ">> end")
	r.Send(esc)
	r.WaitForScreen(":> do", ">> end")
	r.Type("k" + enter)
	r.wantText("do\nend")
}

func TestInputrcBindingsAndMacros(t *testing.T) {
	checkEdits(t, `
		"\eOA": beginning-of-line
		Control-o: "\C-aprint(\C-e)"
		"\C-xa": "A"
		"\C-xl": "\C-xl"
		"jk": backward-char
		"\C-b": no-such-command
		$if lua
		"\C-t": "lua"
		$else
		"\C-t": "other"
		$endif
	`, "", "", []edit{
		{"ab‸", up, "‸ab"},
		{"x‸", ctrl('O'), "print(x)‸"},
		{"‸", ctrl('X') + "a" + ctrl('X') + "l", "A‸"},
		{"a‸", "jjk", "a‸j"},
		{"a‸", ctrl('B') + ctrl('T'), "lua‸a"},
	})
}

func TestKeyThatStartsABindingIsTypedAfterAWhile(t *testing.T) {
	r := newRig(t, 40, 10, "set editing-mode vi\nset keyseq-timeout 20\n\"jk\": vi-movement-mode").read(luaRequest())
	r.Type("aj")
	r.WaitForScreen("> aj")
	r.Send("jk0x\r")
	r.wantText("j")
}

func TestBellStyle(t *testing.T) {
	for style, want := range map[string]string{"audible": "\a", "visible": "\x1b[?5h", "none": ""} {
		r := newRig(t, 40, 10, "set bell-style "+style).read(completing())
		r.Type("x" + tab)
		r.WaitUntil("the bell", func() bool { return strings.Contains(r.Output(), want) })
		r.Type(enter)
		r.wantText("x")
		if r.Sync(); strings.Contains(r.Output(), "\a") != (style == "audible") {
			t.Errorf("%s: wrote %q", style, r.Output())
		}
	}
}

func TestExternalEditor(t *testing.T) {
	r := newRig(t, 60, 10, "")
	script := filepath.Join(t.TempDir(), "my editor")
	if err := os.WriteFile(script, []byte(`echo "editing .${2##*.}"; read -r line; printf '%s\r\n' "$1 $line" >> "$2"`), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("EDITOR", "false")
	t.Setenv("VISUAL", "sh '"+script+"' --")
	request := luaRequest()
	request.Edit = func(ctx context.Context, text string) (string, error) {
		return program.EditText(ctx, text, ".lua", program.Streams{In: r.TTY(), Out: r.TTY(), Err: r.TTY()})
	}
	r.read(request).Type("x = 1" + ctrl('X') + ctrl('E'))
	r.WaitFor("editing .lua")
	if r.Raw() {
		t.Error("the editor got a raw terminal")
	}
	fmt.Fprintln(r.editor, "a log line")
	r.Send("added\r")
	r.WaitForScreen("editing .lua", "added", "a log line", "> x = 1", ">> -- added")

	t.Setenv("VISUAL", "")
	r.Type(ctrl('X') + ctrl('E'))
	r.WaitForEnd("> x = 1", ">> -- added", `editor "false" failed: exit status 1`)
	r.Type(enter)
	r.wantText("x = 1\n-- added")

	r.read(luaRequest()).Type("y" + ctrl('X') + ctrl('E') + enter)
	r.wantText("y")
}

func TestManualNamesEveryCommand(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/keys.md")
	if err != nil {
		t.Fatal(err)
	}
	all := commands()
	for name, c := range all {
		if c.run == nil {
			t.Errorf("%s is an alias of no command", name)
		}
		if !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("the manual lacks %s", name)
		}
	}
	for _, mode := range []inputrc.Keymap{inputrc.Emacs, inputrc.ViInsert, inputrc.ViCommand} {
		for sequence, b := range keymap.New(mode, nil).All() {
			if all[b.Command].run == nil {
				t.Errorf("%q is bound to %s, which is no command", sequence, b.Command)
			}
		}
	}
}
