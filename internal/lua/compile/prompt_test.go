package compile_test

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/lua51"
)

// converse types each input at one prompt, and checks the reply that follows it.
func converse(t *testing.T, inputsAndReplies ...string) {
	t.Helper()
	L := newState(t)
	defer lua51.Close(L)
	locals := map[string]*lua.Upvalue{}
	for i := 0; i < len(inputsAndReplies); i += 2 {
		source, want := inputsAndReplies[i], inputsAndReplies[i+1]
		input, err := compile.Prompt(L, source, "=input", func(name string) *lua.Upvalue { return locals[name] })
		if err != nil {
			t.Fatal(err)
		}
		got, err := call(t, L, input.Function)
		if err != nil {
			got, _, _ = strings.Cut(err.Error(), "\n")
		}
		if got != want {
			t.Errorf("%.80s:\n got %s\nwant %s", source, got, want)
		}
		for _, local := range input.Declared {
			if local.Cell.Value() != nil {
				locals[local.Name] = local.Cell
			}
		}
	}
}

func TestPromptLocalsAreVariables(t *testing.T) {
	converse(t,
		"local x = 1 local function get() return x end", "",
		"x = x + 1 get(), _G.x", "2 nil",
		"local x = x * 10 x, get()", "20 2",
		"local function down(n) return n == 0 and x or down(n - 1) end down(3)", "20",
		"x, get = get, x x(), get", "2 20",
		"local print; print", "nil",
		"do local inner = 1 end for i = 1, 2 do end inner, i", "nil nil",
		"local before = 1 print.field = 2 local after = 3", "input:1: attempt to index local 'print' (a nil value)",
		"after = 'global' before, _G.after", "1 global",
	)
}

func TestPromptTakesThousandsOfLocals(t *testing.T) {
	converse(t,
		numbered("local v# = #", 3000, "\n")+" local v3000 = -v3000 v3000", "-3000",
		"function sum() return "+numbered("v#", 2999, " + ")+" end sum()", "4498500",
		numbered("v# = nil", 3000, " ")+" "+numbered("v# = 1", 2999, " ")+" sum(), v3000, _G.v2999", "2999 nil nil",
	)
}

func TestPromptKeepsItsFrameAndText(t *testing.T) {
	converse(t, `(function() return debug.getinfo(2, "S").what end)()`, "main")

	L := newState(t)
	defer lua51.Close(L)
	const source = "--- Says hello.\nfunction hello() end"
	input, err := compile.Prompt(L, source, "=input", nil)
	if err != nil {
		t.Fatal(err)
	}
	if text, _ := bytecode.SourceText(input.Function.Proto.FunctionPrototypes[0]); text != source {
		t.Errorf("got the text %q", text)
	}
}
