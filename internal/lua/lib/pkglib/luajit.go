package pkglib

import (
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// AddLuaJIT gives the open library LuaJIT's extensions, and has require explain
// the modules of LuaJIT that are missing.
func AddLuaJIT(L *lua.LState) {
	library := arg.Extend(L, "package", arg.Funcs{"searchpath": searchpath})
	loaders := table.GetString(library, "loaders").(*lua.LTable)
	findPreloaded := table.GetInt(loaders, 1).(*lua.LFunction).GFunction
	table.SetInt(L, loaders, 1, L.NewFunction(func(L *lua.LState) int {
		name := arg.String(L, 1)
		results := findPreloaded(L)
		if tried, ok := L.Get(-1).(lua.LString); ok && results == 1 && isOnlyInLuaJIT(name) {
			return arg.Return(L, lua.LString("\n\tgluap's luajit dialect has no "+name+", which needs LuaJIT itself")+tried)
		}
		return results
	}))
}

func isOnlyInLuaJIT(module string) bool {
	return module == "ffi" || module == "jit" || strings.HasPrefix(module, "jit.") || module == "string.buffer"
}

func searchpath(L *lua.LState) int {
	name, path := arg.String(L, 1), arg.String(L, 2)
	if dot, slash := arg.OptString(L, 3, "."), arg.OptString(L, 4, string(os.PathSeparator)); dot != "" {
		vm.Reserve(L, strings.Count(name, dot)*len(slash))
		name = strings.ReplaceAll(name, dot, slash)
	}
	file, tried := findOnPath(L, path, name)
	if file == "" {
		return arg.Return(L, lua.LNil, lua.LString(tried))
	}
	return arg.Return(L, lua.LString(file))
}
