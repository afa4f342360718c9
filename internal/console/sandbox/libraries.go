package sandbox

import (
	"path"
	"reflect"
	"runtime"
	"strings"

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

// IsStandard tells a library's function, gopher-lua's or ours, from a host's
// stand-in for it, which may well be there to refuse things.
func IsStandard(value lua.LValue) bool {
	internal := path.Dir(path.Dir(reflect.TypeFor[Permissions]().PkgPath()))
	return IsStock(value) || strings.HasPrefix(goName(value), internal+"/")
}

// IsStock reports whether value is a function of gopher-lua's own libraries.
func IsStock(value lua.LValue) bool {
	return strings.HasPrefix(goName(value), reflect.TypeFor[lua.LState]().PkgPath()+".")
}

func goName(value lua.LValue) string {
	if fn, ok := value.(*lua.LFunction); ok && fn.IsG {
		return runtime.FuncForPC(reflect.ValueOf(fn.GFunction).Pointer()).Name()
	}
	return ""
}
