package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Index returns value[key] as Lua code would, with metamethods and errors.
func Index(L *lua.LState, value, key lua.LValue) lua.LValue { return L.GetTable(value, key) }

// SetIndex does target[key] = value as Lua code would.
func SetIndex(L *lua.LState, target, key, value lua.LValue) { L.SetTable(target, key, value) }

// Number returns n as a value, at a fraction of the cost of a conversion.
func Number(L *lua.LState, n float64) lua.LValue { return mirror.Number(L, n) }
