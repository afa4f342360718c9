package compile

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

const dialectKey = "gluap.dialect"

// DialectOf returns the dialect in which L's code is read. It is Lua 5.1 for a
// state that was given none.
func DialectOf(L *lua.LState) syntax.Dialect {
	name, _ := table.GetString(L.G.Registry, dialectKey).(lua.LString)
	dialect, _ := syntax.ParseDialect(string(name))
	return dialect
}

// SetDialect gives a new state its dialect, before its libraries are opened.
func SetDialect(L *lua.LState, dialect syntax.Dialect) {
	table.SetString(L, L.G.Registry, dialectKey, lua.LString(dialect.String()))
}
