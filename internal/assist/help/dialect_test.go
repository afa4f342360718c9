package help_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func TestHelpFollowsTheDialect(t *testing.T) {
	c := newConsole(t, lua51.NewState(lua51.Options{Dialect: lua51.LuaJIT}), "")
	c.hints("string.rep(s, 2, ", "string.rep(s, n [, <separator>])")
	c.hints("io.open(path):lines(", "file:lines([<format>, ...])")
	c.mentions("table", "move(from, first, last, start [, to])", "concat(")
	c.mentions("file:read", `"L"`)
	c.mentions("string.match", "%g")
	c.mentions("bit.band", "bit.band(x, ...)")

	repl.New(c.L, repl.Options{}).Preload()
	c.run(libraries)
	functions := table.GetString(c.L.G.Global, "functions").(*lua.LTable)
	for name, fn := range table.All(functions) {
		if found := api.Of(c.L).Library(c.L, fn); found == nil || found.Description == "" || table.GetString(functions, found.Name) != fn {
			t.Errorf("%s is taken for %v", name, found)
		}
	}

	newConsole(t, newState(), "").hints("string.rep(s, ", "string.rep(s, <n>)")
}
