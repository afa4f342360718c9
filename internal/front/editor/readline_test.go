package editor

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

const readlineInputrc = `
set comment-begin "--"
"\C-xa" unix-filename-rubout
"\C-xb": vi-backward-word
"\C-xB": vi-backward-bigword
"\C-xc": copy-backward-word
"\C-xd": copy-forward-word
"\C-xf": forward-backward-delete-char
"\C-xh": fetch-history
"\C-xo": overwrite-mode
"\C-xr": copy-region-as-kill
"\C-xt": shell-transpose-words
"\C-n": universal-argument
"\C-xw": vi-forward-word
"\C-xm": "\e-2\ef"
"\C-xx": "\C-w"
\C-t: backward-word
$if version >= 7.0
$if comment-begin == --
"\C-xv": "new"
$endif
$endif
`

// readlineEdits are those on which bash and this editor agree.
func readlineEdits() []edit {
	x, minus, universal := ctrl('X'), alt("-"), ctrl('N')
	return []edit{
		{"ab‸cd", minus + ctrl('F'), "a‸bcd"},
		{"ab‸cd", minus + "2" + ctrl('B'), "abcd‸"},
		{"a b c‸", x + "m", "a ‸b c"},
		{"a b‸ c", minus + alt("d"), "a ‸ c"},
		{"a b‸ c", minus + alt(backspace), "a b‸"},
		{"ab‸cd", minus + ctrl('K'), "‸cd"},
		{"ab‸cd", minus + ctrl('D'), "a‸cd"},
		{"ab‸cd", minus + backspace, "ab‸d"},
		{"abc‸d", alt("2") + backspace + end + ctrl('Y'), "adbc‸"},
		{"ab cd‸", minus + alt("u"), "ab CD‸"},
		{"ab cd‸", minus + "2" + alt("c"), "Ab Cd‸"},
		{"a,b,c‸", minus + "2" + ctrl(']') + ",", "a‸,b,c"},
		{"a‸", alt("0") + "x", "a‸"},
		{"‸", universal + "x" + universal + universal + "y", "xxxx" + strings.Repeat("y", 16) + "‸"},
		{"‸", universal + "3" + universal + "7", "777‸"},
		{"‸", ctrl('P') + ctrl('P') + minus + ctrl('P'), "three‸"},
		{"‸", alt("2") + x + "h", "two words‸"},
		{"‸", alt("0") + alt(ctrl('Y')), "three‸"},
		{"‸", alt("0") + alt(".") + alt("."), "two‸"},
		{"x a/b.c/‸", x + "a", "x a/‸"},
		{"a b.c‸", x + "b", "a b.‸c"},
		{"a b.c‸", x + "B", "a ‸b.c"},
		{"‸a b", x + "w", "a ‸b"},
		{"ab cd‸", x + "c" + ctrl('Y'), "ab cdcd‸"},
		{"a‸b cd", x + "d" + ctrl('Y'), "aab‸b cd"},
		{"a‸b", ctrl('@') + end + x + "r" + ctrl('Y'), "abb‸"},
		{"ab‸c", x + "f" + x + "f", "a‸"},
		{"a‸bcd", x + "oxy" + x + "o", "axy‸d"},
		{"abc‸d", x + "o" + backspace + x + "o", "ab‸ d"},
		{"a.b ‸c.d", x + "t", "c.d a.b‸"},
		{"a b‸", ctrl('T'), "a ‸b"},
		{"‸", x + "v", "new‸"},
	}
}

func TestReadlineCommands(t *testing.T) { checkEdits(t, readlineInputrc, "", "", readlineEdits()) }

func TestBashAgreesOnThoseCommands(t *testing.T) {
	bash := testenv.Program(t, "bash")
	if exec.Command(bash, "-c", "((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 502))").Run() != nil {
		testenv.Missing(t, "bash 5.2")
	}
	path := filepath.Join(t.TempDir(), "inputrc")
	if err := os.WriteFile(path, []byte(readlineInputrc), 0o600); err != nil {
		t.Fatal(err)
	}
	const script = `set -o emacs; history -s one; history -s two words; history -s three
		for ((i = 0; ; i++)); do IFS= read -erp "$i? " line || break; printf '%s=[%s]\n' $i "$line"; done`
	shell := exec.Command(bash, "--norc", "-c", script)
	shell.Env = termtest.Env(t, "INPUTRC="+path)
	term := termtest.Start(t, shell, 60, 10)
	for i, e := range readlineEdits() {
		before, after, _ := strings.Cut(e.text, "‸")
		term.WaitForEnd(fmt.Sprint(i, "?"))
		term.Type(before + after + strings.Repeat(left, len(after)) + e.keys + "^" + enter)
		term.WaitFor(fmt.Sprint(i+1, "?"))
		if want := fmt.Sprintf("%d=[%s]", i, strings.Replace(e.want, "‸", "^", 1)); !strings.Contains(term.Screen(), want) {
			t.Errorf("%q with keys %q: want %s, and bash shows\n%s", e.text, e.keys, want, term.Screen())
		}
	}
}

// Bash is no judge of this: what it records depends on how fast the keys come.
func TestKeyboardMacro(t *testing.T) {
	x := ctrl('X')
	checkEdits(t, "", "", "", []edit{
		{"‸", x + "(ab" + left + x + ")" + x + "e", "aa‸bb"},
		{"‸", x + "(a" + x + ")" + alt("3") + x + "e", "aaaa‸"},
	})
}

func TestRedo(t *testing.T) {
	undo, redo := ctrl('_'), alt("/")
	checkEdits(t, "", "", "", []edit{
		{"a b‸", ctrl('W') + "x" + undo + undo + redo, "a ‸"},
		{"a b‸", ctrl('W') + "x" + undo + undo + left + alt("2") + redo + redo, "a x‸"},
		{"a b‸", ctrl('W') + undo + "y" + redo, "a by‸"},
		{"a b‸", ctrl('W') + undo + redo + undo, "a b‸"},
	})
}

func TestNegativeCountGoesBackThroughTheMenu(t *testing.T) {
	r := newRig(t, 40, 10, "TAB: menu-complete\n"+`"\e[Z": "\e-1\C-i"`).read(completing("a1", "a2", "a3"))
	for _, step := range [][2]string{{"a" + shiftTab, "a3"}, {shiftTab, "a2"}, {tab, "a3"}, {alt("2") + tab, "a2"}, {shiftTab, "a1"}} {
		r.Type(step[0])
		r.WaitForScreen("> "+step[1], "  a1", "  a2", "  a3")
	}
}

func TestCtrlJRunsFromAnyLine(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("do\nx()\nend" + up)
	r.WaitForCursor(6, 1)
	r.Type("\n")
	r.wantText("do\n  x()\nend")

	r.read(luaRequest()).Send("do\rx()\rend" + up + "\n")
	r.wantText("do\n  x()\nend")

	// A paste into the middle of a finished block must not run it.
	r.read(luaRequest()).Type("do\rend" + up + end + enter)
	r.WaitForEnd("> do", ">>", ">> end")
	r.Send("a()\nb()\n")
	r.WaitForEnd("> do", ">>   a()", ">>   b()", ">>", ">> end")
	r.Type(ctrl('C'))
	r.wantResult("", ErrInterrupted)
}

func TestCtrlJEndsASearchWithoutRunning(t *testing.T) {
	r := open(t, luaRequest("drop()"))
	r.Type(ctrl('R') + "dr")
	r.WaitForScreen("> drop()", "(reverse-i-search) dr")
	r.Type("\n")
	r.WaitForScreen("> drop()")
	r.Type("x" + enter)
	r.wantText("xdrop()")
}

func TestGatheredPasteIsOneInput(t *testing.T) {
	request := completing("print")
	request.Gather = func(text string) bool { return strings.HasPrefix(text, "> ") }
	r := open(t, request)
	r.Send("> do\rpr\t1\rend\r> 2\r")
	r.wantText("> do\npr\t1\nend\n> 2")
}

func TestCtrlOGoesOnThroughTheHistory(t *testing.T) {
	r := open(t, luaRequest("a()", "do\nend", "c()"))
	r.Type(alt("<") + ctrl('O'))
	r.wantText("a()")
	r.read(luaRequest("a()", "do\nend", "c()", "a()")).Type(ctrl('O'))
	r.wantText("do\nend")
	r.read(luaRequest("a()", "do\nend", "c()", "a()", "do\nend")).Type(enter)
	r.wantText("c()")
	r.read(luaRequest("a()", "do\nend", "c()")).Type(enter)
	r.wantText("")
}

func TestInsertCommentRunsNoneOfTheInput(t *testing.T) {
	r := newRig(t, 40, 10, "set comment-begin #")
	for _, e := range []edit{
		{"f()", alt("#"), "--f()"},
		{"do\n[[]] g()\n-x\rh()", alt("#"), "--do\n-- [[]] g()\n-- -x\r-- h()"},
		{"--do\n--end", alt("1") + alt("#"), "do\nend"},
	} {
		request := luaRequest()
		request.Text = e.text
		r.read(request).Type(e.keys)
		r.wantText(e.want)
	}
}

func TestKeypadInApplicationMode(t *testing.T) {
	const sum = "\x1bOq\x1bOn\x1bOu\x1bOk\x1bOy\x1bOE\x1bOM"
	for _, inputrc := range []string{"", "set editing-mode vi"} {
		r := newRig(t, 40, 10, inputrc+"\n\"\\eOj\": \"times\"")
		r.read(luaRequest()).Type("\x1bOj" + "=" + sum)
		r.wantText("times=1.5+9")
		r.read(luaRequest()).Send(sum)
		r.wantText("1.5+9")
	}
}

func TestEscOInAViMacroIsNoKeypadKey(t *testing.T) {
	checkEdits(t, "set editing-mode vi\n"+`"\C-t": "\eOtext"`, "", "", []edit{{"a‸", ctrl('T'), "text‸\na"}})
}

func TestInputrcVariables(t *testing.T) {
	for _, c := range []struct{ line, keys, want string }{
		{"set disable-completion on", tab + "a" + tab + alt("?"), "\ta\t"},
		{"TAB: menu-complete\nset menu-complete-display-prefix on", "a" + tab, "ab"},
		{"set history-size 2", alt("<") + up, "second"},
		{"set history-size 0", up + ctrl('R') + "t", ""},
		{"set history-preserve-point on", up + left + left + up + "|", "sec|ond"},
		{`set isearch-terminators ";"`, ctrl('R') + "con;|", "se|cond"},
		{`"\C-w":`, "a" + ctrl('W'), "a"},
	} {
		request := completing("ab1", "ab2")
		request.History = []string{"first", "second", "third"}
		r := newRig(t, 40, 10, c.line).read(request)
		r.Type(c.keys + enter)
		r.wantText(c.want)
	}
}

func TestInputrcCanSilenceTheTerminal(t *testing.T) {
	r := newRig(t, 40, 10, "set enable-bracketed-paste off\nset echo-control-characters off").read(luaRequest())
	r.Type("a" + ctrl('C'))
	r.wantResult("", ErrInterrupted)
	if r.Sync(); strings.Contains(r.Output(), "2004") || r.Screen() != "> a" {
		t.Errorf("wrote %q", r.Output())
	}
}

func TestInputrcIsReadAgain(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("a")
	if err := os.WriteFile(os.Getenv("INPUTRC"), []byte(`"\C-t": "bc"`), 0o600); err != nil {
		t.Fatal(err)
	}
	r.Type(ctrl('X') + ctrl('R') + ctrl('T') + enter)
	r.wantText("abc")
}

func TestMovingByRowsOfTheScreen(t *testing.T) {
	r := newRig(t, 10, 6, "\"\\C-p\": previous-screen-line\n\"\\C-n\": next-screen-line").read(luaRequest())
	r.Type("abcdefghijklmnopqrstuv" + ctrl('P'))
	r.WaitForCursor(4, 1)
	r.Type(ctrl('P') + ctrl('P') + right)
	r.WaitForCursor(5, 0)
	r.Type(alt("2") + ctrl('N'))
	r.WaitForCursor(4, 2)
}

func TestKeysAreDescribed(t *testing.T) {
	r := newRig(t, 40, 10, "\"\\e[1;6D\": yank\n\"\\C-xp\": \"print(\\C-e)\"\nSpace: magic-space")
	text := strings.Join(strings.Fields(r.editor.DescribeKeys(luaRequest())), " ")
	for _, want := range []string{"yank Ctrl-Y, Ctrl-Shift-Left ", `"print(\x05)" Ctrl-X p `, "show-help F1 ", "inputrc:3: Space: magic-space (no such command)"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}
