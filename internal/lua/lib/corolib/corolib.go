// Package corolib is Lua 5.1's coroutine library.
package corolib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Open adds the library to L, which must come from vm.NewState.
func Open(L *lua.LState) {
	arg.Register(L, "coroutine", arg.Funcs{
		"create":  create,
		"resume":  resume,
		"running": running,
		"status":  status,
		"wrap":    wrap,
		"yield":   vm.Yield,
	})
}

func newCoroutine(L *lua.LState) *lua.LState {
	body, ok := L.Get(1).(*lua.LFunction)
	if !ok || body.IsG {
		vm.ArgError(L, 1, "Lua function expected")
	}
	return vm.NewCoroutine(L, body)
}

func coroutineArgument(L *lua.LState) *lua.LState {
	co, ok := L.Get(1).(*lua.LState)
	if !ok {
		vm.ArgError(L, 1, "coroutine expected")
	}
	return co
}

func create(L *lua.LState) int {
	L.Push(newCoroutine(L))
	return 1
}

func resume(L *lua.LState) int {
	if failure := vm.Resume(L, coroutineArgument(L), L.GetTop()-1); failure != nil {
		return arg.Return(L, lua.LFalse, failure)
	}
	L.Replace(1, lua.LTrue)
	return L.GetTop()
}

func running(L *lua.LState) int {
	if L == L.G.MainThread {
		return arg.Return(L, lua.LNil)
	}
	return arg.Return(L, L)
}

func status(L *lua.LState) int {
	L.Push(lua.LString(vm.Status(L, coroutineArgument(L))))
	return 1
}

// wrap keeps the coroutine in an upvalue, where the collector can see it.
func wrap(L *lua.LState) int {
	L.Push(L.NewClosure(resumeWrapped, newCoroutine(L)))
	return 1
}

func resumeWrapped(L *lua.LState) int {
	coroutine, ok := mirror.ThreadOf(L).Frame.Function.Upvalues[0].Value().(*lua.LState)
	if !ok { // LuaJIT's debug.setupvalue can replace it
		vm.Raise(L, "coroutine expected")
	}
	vm.ResumeWrapped(L, coroutine, L.GetTop())
	return L.GetTop()
}
