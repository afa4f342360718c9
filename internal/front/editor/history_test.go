package editor

import (
	"strings"
	"testing"
)

func TestUpMovesThroughBlockThenHistory(t *testing.T) {
	r := open(t, luaRequest("first", "do -- why\n  x()\nend", "last", "last"))
	r.Type(up + up)
	r.WaitForScreen("> do -- why", ">>   x()", ">> end")
	r.Type(up + up)
	r.WaitForCursor(5, 0)
	r.Type(up + up)
	r.WaitForScreen("> first")
	r.Type(down + enter)
	r.wantText("do -- why\n  x()\nend")
}

func TestUpIsFilteredByWhatIsTyped(t *testing.T) {
	r := open(t, luaRequest("print(1)", "x = 1", "print(2)", "y = 2"))
	for _, step := range [][2]string{{"pr" + up, "print(2)"}, {up, "print(1)"}, {down, "print(2)"}, {down, "pr"},
		{ctrl('P'), "y = 2"}, {ctrl('U') + "x" + up, "x = 1"}} {
		r.Type(step[0])
		r.WaitForScreen("> " + step[1])
	}
}

func TestSuggestion(t *testing.T) {
	request := luaRequest("print(old)", "print(new, er)", "do\n  x()\nend")
	request.Suggest = true
	r := open(t, request)
	r.Type("pri")
	r.WaitForScreen("> print(new, er)")
	r.WaitForCursor(5, 0)
	if !r.StyleOf("nt(").Dim || r.StyleOf("i").Dim {
		t.Error("only the suggestion should be dim")
	}
	r.Type(alt("f") + alt("f") + ")" + enter)
	r.wantText("print(new)")

	r.read(request).Type("p" + enter)
	r.wantText("p")
	r.read(request).Type("d")
	r.WaitForScreen("> print(new)", "> p", "> do …")
	r.Type(right + enter)
	r.wantText("do\n  x()\nend")
}

func TestWithoutColorNothingIsStyled(t *testing.T) {
	request := completing("ab=1", "ac=2")
	request.History, request.Suggest, request.Color = []string{"if any"}, true, false
	r := open(t, request)
	r.Type("if a" + tab + tab)
	r.WaitForScreen("> if ab", "* ab  1", "  ac  2")
	if strings.Contains(r.Output(), "m") {
		t.Errorf("wrote %q", r.Output())
	}
}

func TestIncrementalSearch(t *testing.T) {
	request := luaRequest("Alpha = 1", "do\n  alps()\nend", "beta", "x = alp")
	r := open(t, request)
	r.Type("draft" + ctrl('R') + "alp")
	r.WaitForScreen("> x = alp", "(reverse-i-search) alp")
	if !r.StyleAt(6, 0).Reverse || r.StyleAt(2, 0).Reverse {
		t.Error("only the match should be marked")
	}
	r.Type(ctrl('R'))
	r.WaitForScreen("> do", ">>   alps()", ">> end", "(reverse-i-search) alp")
	r.Type(ctrl('R') + ctrl('R'))
	r.WaitForScreen("> Alpha = 1", "(failed reverse-i-search) alp")
	r.Type(ctrl('S') + ctrl('S'))
	r.WaitForScreen("> x = alp", "(i-search) alp")
	r.Type(ctrl('G'))
	r.WaitForScreen("> draft")
	r.Type(ctrl('R') + "alpsz" + backspace + enter)
	r.wantText("do\n  alps()\nend")

	r.read(request).Type(ctrl('R') + ctrl('R') + ctrl('K') + "f()" + down + enter)
	r.wantText("do\n  f()\nend")
}
