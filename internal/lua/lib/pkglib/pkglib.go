// Package pkglib is Lua 5.1's package library, with require and module.
package pkglib

import (
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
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
	loaders := table.New(L, 4, 0)
	for _, loader := range []lua.LGFunction{lib.findPreloaded, lib.findLua, lib.findC, lib.findInCRoot} {
		table.Append(L, loaders, L.NewFunction(loader))
	}
	table.SetString(L, lib.table, "loaders", loaders)
	table.SetString(L, lib.table, "path", searchPath("LUA_PATH", defaultPath(), ignoreEnvironment))
	table.SetString(L, lib.table, "cpath", searchPath("LUA_CPATH", defaultCPath(), ignoreEnvironment))
	table.SetString(L, lib.table, "config", lua.LString(string(os.PathSeparator)+"\n;\n?\n!\n-"))
	table.SetString(L, lib.table, "loaded", arg.Loaded(L))
	table.SetString(L, lib.table, "preload", table.New(L, 0, 0))
	table.SetString(L, L.G.Global, "module", L.NewFunction(module))
	table.SetString(L, L.G.Global, "require", L.NewFunction(lib.require))
}

func (lib *library) require(L *lua.LState) int {
	name, loaded := arg.String(L, 1), arg.Loaded(L)
	value := vm.Index(L, loaded, lua.LString(name))
	if value == lib.loading {
		vm.Raise(L, "loop or previous error loading module '%s'", name)
	}
	if lua.LVAsBool(value) {
		return arg.Return(L, value)
	}
	load := lib.search(L, name)
	vm.SetIndex(L, loaded, lua.LString(name), lib.loading)
	if value = vm.Apply(L, load, lua.LString(name)); value != lua.LNil {
		vm.SetIndex(L, loaded, lua.LString(name), value)
	}
	if value = vm.Index(L, loaded, lua.LString(name)); value == lib.loading {
		value = lua.LTrue
		vm.SetIndex(L, loaded, lua.LString(name), value)
	}
	return arg.Return(L, value)
}

// search asks each of package.loaders for the function that loads a module.
func (lib *library) search(L *lua.LState, name string) lua.LValue {
	loaders, ok := vm.Index(L, lib.table, lua.LString("loaders")).(*lua.LTable)
	if !ok {
		vm.Raise(L, "'package.loaders' must be a table")
	}
	var tried strings.Builder
	for i := 1; table.GetInt(loaders, i) != lua.LNil; i++ {
		answer := vm.Apply(L, table.GetInt(loaders, i), lua.LString(name))
		if answer.Type() == lua.LTFunction {
			return answer
		}
		reason, _ := arg.ToString(answer)
		tried.WriteString(reason)
	}
	vm.Raise(L, "module '%s' not found:%s", name, tried.String())
	return nil
}
