// Package debuglib is Lua 5.1's debug library.
package debuglib

import (
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/collector"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Open adds the library to L.
func Open(L *lua.LState) {
	arg.Register(L, "debug", arg.Funcs{
		"debug":        interact,
		"getfenv":      getfenv,
		"gethook":      gethook,
		"getinfo":      getinfo,
		"getlocal":     getlocal,
		"getmetatable": getmetatable,
		"getregistry":  getregistry,
		"getupvalue":   getupvalue,
		"setfenv":      setfenv,
		"sethook":      sethook,
		"setlocal":     setlocal,
		"setmetatable": setmetatable,
		"setupvalue":   setupvalue,
		"traceback":    traceback,
	})
}

// target returns the thread that a function is to work on, which is an optional
// first argument, and the number of the argument after it.
func target(L *lua.LState) (thread *lua.LState, next int) {
	if thread, ok := L.Get(1).(*lua.LState); ok {
		return thread, 2
	}
	return L, 1
}

func getregistry(L *lua.LState) int { return arg.Return(L, L.G.Registry) }

func getfenv(L *lua.LState) int { return arg.Return(L, L.GetFEnv(arg.Any(L, 1))) }

func setfenv(L *lua.LState) int {
	object, env := L.Get(1), arg.Table(L, 2)
	if L.GetFEnv(object) == lua.LNil {
		vm.Raise(L, "'setfenv' cannot change environment of given object")
	}
	L.SetFEnv(object, env)
	return arg.Return(L, object)
}

func getmetatable(L *lua.LState) int {
	if metatable := table.Metatable(L, arg.Any(L, 1)); metatable != nil {
		return arg.Return(L, metatable)
	}
	return arg.Return(L, lua.LNil)
}

func setmetatable(L *lua.LState) int {
	object, metatable := L.Get(1), L.Get(2)
	if kind := metatable.Type(); L.GetTop() < 2 || kind != lua.LTNil && kind != lua.LTTable {
		vm.ArgError(L, 2, "nil or table expected")
	}
	L.SetMetatable(object, metatable)
	if t, ok := object.(*lua.LTable); ok {
		collector.Of(L).Watch(L, t)
	}
	return arg.Return(L, lua.LTrue)
}

func gethook(L *lua.LState) int {
	thread, _ := target(L)
	hook, mask := vm.HookOf(thread), ""
	if hook.Function == nil {
		hook.Function = lua.LNil
	}
	for i, set := range [...]bool{hook.Calls, hook.Returns, hook.Lines} {
		if set {
			mask += "crl"[i : i+1]
		}
	}
	return arg.Return(L, hook.Function, lua.LString(mask), lua.LNumber(hook.Count))
}

func sethook(L *lua.LState) int {
	thread, n := target(L)
	var hook vm.Hook
	if !arg.IsNil(L, n) {
		mask := arg.String(L, n+1)
		hook = vm.Hook{
			Function: arg.Function(L, n),
			Calls:    strings.Contains(mask, "c"),
			Returns:  strings.Contains(mask, "r"),
			Lines:    strings.Contains(mask, "l"),
			Count:    arg.OptInt(L, n+2, 0),
		}
	}
	vm.SetHook(thread, hook)
	return 0
}

// interact is debug.debug. Like 5.1's, it ignores write errors.
func interact(L *lua.LState) int {
	stderr := stdio.Open(L).Stderr
	for {
		_ = stderr.Print("lua_debug> ")
		line, ok := readLine(stdio.Stdin(L))
		vm.Poll(L)
		if !ok || line == "cont\n" {
			return 0
		}
		L.SetTop(0)
		if fn, err := compile.Load(L, line, "=(debug command)"); err != nil {
			_ = stderr.Print(err.Error() + "\n")
		} else {
			L.Push(fn)
			if failure := vm.PCall(L, 0, nil); failure != nil {
				_ = stderr.Print((&vm.Error{Value: failure}).Error() + "\n")
			}
		}
	}
}

// readLine takes no more from in than one line, whose end it keeps.
func readLine(in io.Reader) (line string, ok bool) {
	var text []byte
	for next := make([]byte, 1); next[0] != '\n'; text = append(text, next[0]) {
		if _, err := io.ReadFull(in, next); err != nil {
			break
		}
	}
	return string(text), len(text) > 0
}
