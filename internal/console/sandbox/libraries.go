package sandbox

import (
	"path"
	"reflect"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Global returns a global variable, without running any code.
func Global(L *lua.LState, name string) lua.LValue { return Field(L.G.Global, name) }

// Field returns a field of value, or nil if that is no table. It runs no code.
func Field(value lua.LValue, name string) lua.LValue {
	if t, ok := value.(*lua.LTable); ok {
		return table.GetString(t, name)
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

// IsStandard tells a library's function, gopher-lua's or ours, from a host's
// stand-in for it, which may well be there to refuse things.
func IsStandard(value lua.LValue) bool {
	fn, ok := value.(*lua.LFunction)
	if !ok || !fn.IsG {
		return false
	}
	name := runtime.FuncForPC(reflect.ValueOf(fn.GFunction).Pointer()).Name()
	stock, ours := reflect.TypeFor[lua.LState]().PkgPath(), path.Dir(path.Dir(reflect.TypeFor[Permissions]().PkgPath()))
	return strings.HasPrefix(name, stock+".") || strings.HasPrefix(name, ours+"/")
}
