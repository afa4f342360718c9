package complete_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/lua51"
)

// A console is a state and the options to complete with.
type console struct {
	*testing.T
	L    *lua.LState
	load func(L *lua.LState, path string) (*lua.LFunction, error)
	complete.Options
}

// onBothStates runs a test on our state and on a stock one, after setup and in
// an empty folder.
func onBothStates(t *testing.T, setup string, test func(c *console)) {
	for name, open := range map[string]func() *lua.LState{
		"lua51": func() *lua.LState { return lua51.NewState(lua51.Options{IgnoreEnvironment: true}) },
		"stock": func() *lua.LState { return lua.NewState() },
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			c := &console{T: t, L: open(), load: lua51.LoadFile}
			if name == "stock" {
				c.load = (*lua.LState).LoadFile
			}
			defer c.L.Close()
			c.run(`package.path = "./?.lua;./?/init.lua" ` + setup)
			test(c)
		})
	}
}

func (c *console) run(source string) {
	c.Helper()
	path := filepath.Join(c.TempDir(), "setup.lua")
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		c.Fatal(err)
	}
	fn, err := c.load(c.L, path)
	if err == nil {
		err = c.L.CallByParam(lua.P{Fn: fn, Protect: true})
	}
	if err != nil {
		c.Fatal(err)
	}
}

func (c *console) write(paths ...string) {
	c.Helper()
	for _, path := range paths {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			c.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			c.Fatal(err)
		}
	}
}

// tab completes at "‸", or else at the end.
func (c *console) tab(typed string) (line string, result complete.Result) {
	before, after, _ := strings.Cut(typed, "‸")
	return before + after, complete.Line(c.Context(), c.L, before+after, len(before), c.Options)
}

// expect checks the lines that the candidates make, in order.
func (c *console) expect(typed string, want ...string) {
	c.Helper()
	line, result := c.tab(typed)
	var got []string
	for _, candidate := range result.Candidates {
		got = append(got, line[:result.Start]+candidate.Text+line[result.End:])
	}
	if result.Load != "" {
		got = append(got, "load "+result.Load)
	}
	if !slices.Equal(got, want) {
		c.Errorf("%s<Tab>\n got %q\nwant %q", typed, got, want)
	}
}

// adds checks that the only candidate appends text.
func (c *console) adds(typed, text string) {
	c.Helper()
	c.expect(typed, typed+text)
}

// lists checks the labels, given with spaces between them.
func (c *console) lists(typed, want string) {
	c.Helper()
	_, result := c.tab(typed)
	var got []string
	for _, candidate := range result.Candidates {
		got = append(got, candidate.Label)
	}
	if strings.Join(got, " ") != want {
		c.Errorf("%s<Tab>\n got %s\nwant %s", typed, strings.Join(got, " "), want)
	}
}

type locals map[string]lua.LValue

func (l locals) Names() []string { return slices.Collect(maps.Keys(l)) }

func (l locals) Lookup(name string) (lua.LValue, bool) {
	value, ok := l[name]
	return value, ok
}
