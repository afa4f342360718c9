package repl_test

import (
	"context"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func TestEvaluate(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		console := repl.New(L, repl.Options{})
		for _, input := range []string{"if x then", ".time f(", "--- a doc comment"} {
			if !evaluate(t, console, input).Incomplete {
				t.Errorf("%s is not finished", input)
			}
		}
		got := evaluate(t, console, "print('before') error('failed')")
		if got.Output != "before\n" || !strings.HasPrefix(got.Error, "stdin:1: failed\n") || got.Values != nil {
			t.Errorf("got %+v", got)
		}
		if got := evaluate(t, console, ".help exit\n1 + 1"); !strings.Contains(got.Output, "leave") || got.Values[0].Text != "2" {
			t.Errorf("got %+v", got)
		}
		for _, input := range []string{"prompt.enter()", ".break x.lua:1"} {
			expectInOrder(t, evaluate(t, console, input).Error, "no prompt to stop at")
		}

		for _, limit := range []time.Duration{0, time.Millisecond} { // before the input begins, and likely within it
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()
			got, _ = console.Evaluate(ctx, "while true do end")
			expectInOrder(t, got.Error, "deadline exceeded")
		}
	})
}

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, `a "file".lua`, "")
	writeFile(t, "mymodule.lua", "")
	L := lua51.NewState(lua51.Options{IgnoreEnvironment: true})
	defer lua51.Close(L)
	console := repl.New(L, repl.Options{})
	evaluate(t, console, "local player = {health = 1}")
	evaluate(t, console, `prompt.completer = function(word, line, from, to)
		if word == "my.w" then return {line:sub(from, to) .. "ord", from, to} end
		if word == "bad" then return {{}} end
	end`)
	for line, want := range map[string][]string{
		"print(player.he":    {"print(player.health"},
		".hi":                {".history"},
		".sa":                {".save"},
		"?player.h":          {"?player.health"},
		".time 1 + playe":    {".time 1 + player"},
		".load a ":           {`.load a "file".lua`},
		".reload mymo":       {".reload mymodule"},
		".history pla":       nil,
		"prompt.complete_fi": {"prompt.complete_files"},
		"prompt.colors.numb": {"prompt.colors.number"},
		"f(my.w":             {"f(my.word", "f(3", "f(6"},
	} {
		result, err := console.Complete(t.Context(), line, len(line))
		var got []string
		for _, candidate := range result.Candidates {
			got = append(got, line[:result.Start]+candidate.Text+line[result.End:])
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
	if _, err := console.Complete(t.Context(), "bad", 3); err == nil || !strings.Contains(err.Error(), "prompt.completer") {
		t.Errorf("got %v", err)
	}
}

func TestASavedSessionRunsAsAScript(t *testing.T) {
	t.Chdir(t.TempDir())
	L := lua51.NewState(lua51.Options{})
	defer lua51.Close(L)
	console := repl.New(L, repl.Options{})
	for _, input := range []string{
		"local n = 20", "n + 1 -- a comment", "error('left out')", "x = = 1", "=n, 'two'", "local _, y = 1, 2", "_[1] + _[-2]",
		"f = print", "(f)('called')", "return f('returned')", "if n then return end", "n = n + 1 math.max(n, y);", "return", ".help",
	} {
		evaluate(t, console, input)
	}
	expectInOrder(t, evaluate(t, console, ".save out.lua").Output, "saved 11 inputs")
	script := testenv.ReadFile(t, "out.lua")
	evaluate(t, console, "'more'")
	if expectInOrder(t, evaluate(t, console, ".save out.lua").Error, "already exists"); testenv.ReadFile(t, "out.lua") != script {
		t.Error(".save overwrote the file")
	}
	evaluate(t, console, ".save! out.lua")

	const want = "21\n20\ttwo\n41\ncalled\nreturned\n21\nmore\n"
	if got := evaluate(t, repl.New(L, repl.Options{}), ".load out.lua"); got.Output != want {
		t.Errorf("got %+v from:\n%s", got, script)
	}
	if got, err := exec.Command(testenv.Program(t, "lua5.1"), "out.lua").CombinedOutput(); string(got) != want {
		t.Errorf("lua5.1 printed %q, %v", got, err)
	}
}
