package sandbox

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// maxInheritance ends a loop of __index tables.
const maxInheritance = 100

// Global returns a global variable, without running any code.
func Global(L *lua.LState, name string) lua.LValue { return Field(L.G.Global, name) }

// Field returns a field of value, or nil if that is no table. It follows
// __index tables, as sandboxes often inherit their libraries, but runs no code.
func Field(value lua.LValue, name string) lua.LValue {
	for range maxInheritance {
		t, ok := value.(*lua.LTable)
		if !ok {
			break
		}
		metatable, inherits := t.Metatable.(*lua.LTable)
		if field := table.GetString(t, name); field != lua.LNil || !inherits {
			return field
		}
		value = table.GetString(metatable, "__index")
	}
	return lua.LNil
}

// LoadedModules returns package.loaded, or nil in a state without one.
func LoadedModules(L *lua.LState) *lua.LTable {
	loaded, _ := table.GetString(L.G.Registry, "_LOADED").(*lua.LTable)
	return loaded
}

// Library finds a standard library even if the host has hidden its global.
func Library(L *lua.LState, name string) lua.LValue {
	if loaded := Field(table.GetString(L.G.Registry, "_LOADED"), name); loaded != lua.LNil {
		return loaded
	}
	return Global(L, name)
}
