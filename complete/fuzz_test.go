package complete_test

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// FuzzLine checks, for completion and for the help that reads lines the same way,
// that no function in the line runs, that all text is safe to show, and that
// completing a member keeps a valid line valid.
func FuzzLine(f *testing.F) {
	for _, seed := range []string{
		"print(1+math.fl‸)", "t.wi‸", `t["a‸"]`, "t[-‸1]", "t[f()].‸", `require "st‸`, "io.open(f):se‸", "x = [==[a‸]==]",
		"local a, b = {x = t}, 's' function a:m(p, ...) for i in self.x.‸ do end end", "repeat local z = -#t until z‸",
		"goto a ::a:: t.t['end']‸", "table.insert(t, ‸1, {2})", "setmetatable({}, getmetatable(t)).‸", "--[[ ]]t:‸", "api.new():‸",
	} {
		before, after, _ := strings.Cut(seed, "‸")
		f.Add(before, after, false)
	}
	L := lua.NewState()
	defer L.Close()
	called := false
	L.SetGlobal("f", L.NewFunction(func(*lua.LState) int { called = true; return 0 }))
	if err := L.DoString(`t = {1, [-1] = 2, f = f, ["with space"] = "\27", ["end"] = {}, ["\27\255"] = 1, [""] = 1}
		t.t = setmetatable(t, {__index = t, __call = f})`); err != nil {
		f.Fatal(err)
	}
	if err := help.Define(L, []byte(`{"global": {"fields": {"api": {"type": "ref", "name": "A"}}},
		"namedTypes": {"A": {"fields": {"new": {"argsDisplay": "[a,] b", "returnTypes": [{"type": "ref", "name": "A"}]}}}}}`)); err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, before, after string, suffix bool) {
		line, offset := before+after, len(before)
		result := complete.Line(t.Context(), L, line, offset, complete.Options{NoFileAccess: true, AlwaysSuffix: suffix})
		if result.Start < 0 || result.Start > offset || result.End < offset || result.End > len(line) {
			t.Fatalf("replaces %d to %d", result.Start, result.End)
		}
		isMember := strings.HasSuffix(strings.TrimRight(before, "abcdefghijklmnopqrstuvwxyz"), "t.") && after == ""
		for _, candidate := range result.Candidates {
			if shown := candidate.Text + candidate.Label + candidate.Detail; display.Line(shown) != shown {
				t.Fatalf("unsafe candidate %q", candidate)
			}
			completed := line[:result.Start] + strings.TrimRight(candidate.Text, "(.[")
			if isMember && syntax.Lua51.CheckInput(line) == nil && syntax.Lua51.CheckInput(completed) != nil {
				t.Fatalf("%q became %q", line, completed)
			}
		}
		scope := help.Scope{L: L, NoFiles: true}
		hint := help.Hint(scope, line, offset)
		doc, _ := help.Doc(scope, line, 60)
		if shown := hint.Text + hint.Text[hint.MarkStart:hint.MarkEnd] + doc + help.DocAt(scope, line, offset, 60); display.Text(shown) != shown {
			t.Fatalf("unsafe help %q", shown)
		}
		if called {
			t.Fatal("a function in the line was called")
		}
	})
}
