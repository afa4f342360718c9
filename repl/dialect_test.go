package repl_test

import (
	"testing"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func TestAWindowFollowsTheDialect(t *testing.T) {
	for dialect, goesOn := range map[lua51.Dialect]bool{lua51.Lua51: false, lua51.LuaJIT: true} {
		L := lua51.NewState(lua51.Options{Dialect: dialect})
		defer L.Close()
		if got := evaluate(t, repl.New(L, repl.Options{}), `x = "a\z`); got.Incomplete != goesOn || (got.Error == "") != goesOn {
			t.Errorf("%s: got %+v", dialect, got)
		}
	}
}
