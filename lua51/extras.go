package lua51

import (
	"os"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// stockPath is gopher-lua's default package.path, before a host has changed it.
var stockPath = lua.LuaPathDefault

// stockGlobals are those of a state that is only ever read.
var stockGlobals = sync.OnceValue(func() *lua.LTable {
	return lua.NewState(lua.Options{CallStackSize: 8, RegistrySize: 128}).G.Global
})

// addGopherExtras adds what a state from lua.NewState has beyond Lua 5.1.
func addGopherExtras(L *lua.LState, options Options) {
	if options.has(Base) {
		copyStockField(L, "_G", "_GOPHER_LUA_VERSION")
		copyStockField(L, "_G", "_printregs")
	}
	if options.has(OS) {
		copyStockField(L, "os", "setenv")
	}
	if options.has(Channel) {
		L.Push(L.NewFunction(lua.OpenChannel))
		vm.Invoke(L, 0, 0)
	}
	if options.has(Package) {
		library := libraryOf(L, "package")
		table.SetString(L, L.G.Registry, "_LOADERS", table.GetString(library, "loaders"))
		if path, isSet := hostPath(options.IgnoreEnvironment); isSet {
			table.SetString(L, library, "path", lua.LString(path))
		}
	}
}

func libraryOf(L *lua.LState, name string) *lua.LTable {
	return table.GetString(arg.Loaded(L), name).(*lua.LTable)
}

func copyStockField(L *lua.LState, library, name string) {
	value := table.GetString(table.GetString(stockGlobals(), library).(*lua.LTable), name)
	if fn, ok := value.(*lua.LFunction); ok {
		value = L.NewFunction(fn.GFunction)
	}
	table.SetString(L, libraryOf(L, library), name, value)
}

// hostPath returns the package.path that a host asks for by assigning to
// lua.LuaPathDefault or lua.LuaPath.
func hostPath(ignoreEnvironment bool) (path string, isSet bool) {
	if lua.LuaPathDefault == stockPath && lua.LuaPath == "LUA_PATH" {
		return "", false
	}
	if path = os.Getenv(lua.LuaPath); path == "" || ignoreEnvironment {
		return lua.LuaPathDefault, true
	}
	return strings.ReplaceAll(path, ";;", ";"+lua.LuaPathDefault+";"), true
}
