package corolib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// AddLuaJIT gives the open library LuaJIT's extensions. A coroutine's body may
// be any function.
func AddLuaJIT(L *lua.LState) {
	arg.Extend(L, "coroutine", arg.Funcs{"create": createLuaJIT, "isyieldable": isyieldable, "wrap": wrapLuaJIT})
}

func createLuaJIT(L *lua.LState) int { return arg.Return(L, vm.NewCoroutine(L, arg.Function(L, 1))) }

func wrapLuaJIT(L *lua.LState) int {
	return arg.Return(L, L.NewClosure(resumeWrapped, vm.NewCoroutine(L, arg.Function(L, 1))))
}

func isyieldable(L *lua.LState) int { return arg.Return(L, lua.LBool(vm.CanYield(L))) }
