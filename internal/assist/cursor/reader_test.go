package cursor

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func TestValidProgramsMakeSense(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "testdata", "cases", "*.lua"))
	if len(paths) == 0 {
		t.Fatal("found no programs")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		if syntax.Lua51.CheckInput(text) != nil {
			continue
		}
		r := newReader(text, syntax.Tokens(text))
		r.read()
		if r.endStatement(); r.confused || len(r.frames) != 1 {
			t.Errorf("%s: confused is %v, with %d frames open", path, r.confused, len(r.frames)-1)
		}
	}
}

func TestVariablesInScope(t *testing.T) {
	for text, want := range map[string]string{
		"local a, b = 1 ":                              "a b",
		"local a = function(b) ":                       "b",
		"local function a(b, ...) ":                    "a b",
		"function t:m(a) for b, c in pairs(a) do ":     "a b c self",
		"while x do local a end local b ":              "b",
		"if x then local a elseif y then local b ":     "b",
		"repeat local a until a repeat local b until ": "b",
		"t = {a = 1, f = function(b) end} ":            "t",
	} {
		if got := strings.Join(slices.Sorted(maps.Keys(At(text, len(text)).Variables)), " "); got != want {
			t.Errorf("after %q: %q, want %q", text, got, want)
		}
	}
}

func TestParseTakesOneExpression(t *testing.T) {
	for text, want := range map[string]bool{
		"a": true, " a.b:c ": true, `f"x"[1]`: true, "(a)": true, "a + 1": true, "function() end": true,
		"": false, "a.": false, "a b": false, "a, b": false, "f(": false, "a)": false, "a = 1": false, "end": false,
	} {
		if got := Parse(text) != nil; got != want {
			t.Errorf("Parse(%q) succeeded: %v", text, got)
		}
	}
}
