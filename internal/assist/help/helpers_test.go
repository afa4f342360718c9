package help_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

// A console asks for help about one state.
type console struct {
	*testing.T
	help.Scope
}

func newConsole(t *testing.T, L *lua.LState, setup string) *console {
	t.Cleanup(L.Close)
	help.Remember(L)
	c := &console{t, help.Scope{L: L}}
	c.run(setup)
	return c
}

func newState() *lua.LState { return lua51.NewState(lua51.Options{IgnoreEnvironment: true}) }

func onBothStates(t *testing.T, setup string, test func(c *console)) {
	t.Run("lua51", func(t *testing.T) { test(newConsole(t, newState(), setup)) })
	t.Run("stock", func(t *testing.T) { test(newConsole(t, lua.NewState(), setup)) })
}

// input compiles source as if it were typed at a prompt.
func (c *console) input(source string) *lua.LFunction {
	c.Helper()
	input, err := compile.Prompt(c.L, source, "=stdin", func(string) *lua.Upvalue { return nil })
	if err != nil {
		c.Fatal(err)
	}
	return input.Function
}

func (c *console) run(source string) {
	c.Helper()
	if _, err := vm.Call(c.Context(), c.L, c.input(source)); err != nil {
		c.Fatal(err)
	}
}

// module saves a module, loads it into the global of its name and returns its path.
func (c *console) module(name, source string) string {
	c.Helper()
	path := filepath.Join(c.TempDir(), name+".lua")
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		c.Fatal(err)
	}
	c.L.SetField(c.L.GetGlobal("package"), "path", lua.LString(filepath.Join(filepath.Dir(path), "?.lua")))
	c.run(name + ` = require "` + name + `"`)
	return path
}

// hints checks the hint at "‸", or else at the end. <> stands around its mark.
func (c *console) hints(typed, want string) {
	c.Helper()
	before, after, _ := strings.Cut(typed, "‸")
	hint := help.Hint(c.Scope, before+after, len(before))
	got := hint.Text
	if hint.MarkEnd > hint.MarkStart {
		got = got[:hint.MarkStart] + "<" + got[hint.MarkStart:hint.MarkEnd] + ">" + got[hint.MarkEnd:]
	}
	if got != want {
		c.Errorf("hint for %s\n got %s\nwant %s", typed, got, want)
	}
}

// doc returns the page about an expression, or the error.
func (c *console) doc(expression string) string {
	text, err := help.Doc(c.Scope, expression, 72)
	if err != nil {
		return "error: " + err.Error()
	}
	return text
}

func (c *console) documents(expression, want string) {
	c.Helper()
	if got, want := c.doc(expression), strings.TrimSpace(want); got != want {
		c.Errorf("?%s\n--- got\n%s\n--- want\n%s", expression, got, want)
	}
}

func (c *console) mentions(expression string, parts ...string) {
	c.Helper()
	for _, part := range parts {
		if got := c.doc(expression); !strings.Contains(got, part) {
			c.Errorf("?%s lacks %q:\n%s", expression, part, got)
		}
	}
}
