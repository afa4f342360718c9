// Package pkglib is Lua 5.1's package library, with require and module.
package pkglib

import (
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

type library struct {
	table   *lua.LTable    // "package", whose fields steer require
	loading *lua.LUserData // stands in package.loaded for a module until it has loaded
}

// Open installs the package table, require and module. Unless it is to ignore
// the environment, LUA_PATH and LUA_CPATH set the search paths.
func Open(L *lua.LState, ignoreEnvironment bool) {
	lib := &library{loading: L.NewUserData()}
	lib.table = arg.Register(L, "package", arg.Funcs{"loadlib": loadlib, "seeall": seeall})
	loaders := L.CreateTable(4, 0)
	for _, loader := range []lua.LGFunction{lib.findPreloaded, lib.findLua, lib.findC, lib.findInCRoot} {
		loaders.Append(L.NewFunction(loader))
	}
	lib.table.RawSetString("loaders", loaders)
	lib.table.RawSetString("path", searchPath("LUA_PATH", defaultPath(), ignoreEnvironment))
	lib.table.RawSetString("cpath", searchPath("LUA_CPATH", defaultCPath(), ignoreEnvironment))
	lib.table.RawSetString("config", lua.LString(string(os.PathSeparator)+"\n;\n?\n!\n-"))
	lib.table.RawSetString("loaded", arg.Loaded(L))
	lib.table.RawSetString("preload", L.CreateTable(0, 0))
	L.G.Global.RawSetString("module", L.NewFunction(module))
	L.G.Global.RawSetString("require", L.NewFunction(lib.require))
}

func (lib *library) require(L *lua.LState) int {
	name, loaded := arg.String(L, 1), arg.Loaded(L)
	value := L.GetField(loaded, name)
	if value == lib.loading {
		vm.Raise(L, "loop or previous error loading module '%s'", name)
	}
	if lua.LVAsBool(value) {
		return arg.Return(L, value)
	}
	load := lib.search(L, name)
	L.SetField(loaded, name, lib.loading)
	if value = call(L, load, lua.LString(name)); value != lua.LNil {
		L.SetField(loaded, name, value)
	}
	if value = L.GetField(loaded, name); value == lib.loading {
		value = lua.LTrue
		L.SetField(loaded, name, value)
	}
	return arg.Return(L, value)
}

// search asks each of package.loaders for the function that loads a module.
func (lib *library) search(L *lua.LState, name string) lua.LValue {
	loaders, ok := L.GetField(lib.table, "loaders").(*lua.LTable)
	if !ok {
		vm.Raise(L, "'package.loaders' must be a table")
	}
	var tried strings.Builder
	for i := 1; loaders.RawGetInt(i) != lua.LNil; i++ {
		answer := call(L, loaders.RawGetInt(i), lua.LString(name))
		if answer.Type() == lua.LTFunction {
			return answer
		}
		reason, _ := arg.ToString(answer)
		tried.WriteString(reason)
	}
	vm.Raise(L, "module '%s' not found:%s", name, tried.String())
	return nil
}

func call(L *lua.LState, fn, argument lua.LValue) lua.LValue {
	L.Push(fn)
	L.Push(argument)
	vm.Invoke(L, 1, 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}
