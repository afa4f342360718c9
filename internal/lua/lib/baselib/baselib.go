// Package baselib is Lua 5.1's basic library: the global functions.
package baselib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Open adds the library to L's globals.
func Open(L *lua.LState) {
	text, garbage, keys := newPrinter(L), newGarbage(L), new(traversal)
	next, nextPair, nextItem := L.NewFunction(keys.next), L.NewFunction(keys.next), L.NewFunction(nextIndex)
	vm.SetIterators(L, next, nextPair, nextItem)
	funcs := arg.Funcs{
		"assert":         assert,
		"collectgarbage": garbage.collectgarbage,
		"dofile":         dofile,
		"error":          raise,
		"gcinfo":         garbage.gcinfo,
		"getfenv":        getfenv,
		"getmetatable":   getmetatable,
		"ipairs":         iterate(nextItem, lua.LNumber(0)),
		"load":           load,
		"loadfile":       loadfile,
		"loadstring":     loadstring,
		"newproxy":       garbage.newproxy,
		"pairs":          iterate(nextPair, lua.LNil),
		"pcall":          pcall,
		"print":          text.print,
		"rawequal":       rawequal,
		"rawget":         rawget,
		"rawset":         rawset,
		"select":         choose,
		"setfenv":        setfenv,
		"setmetatable":   garbage.setmetatable,
		"tonumber":       tonumber,
		"type":           typeNamer(),
		"unpack":         unpack,
		"xpcall":         xpcall,
	}
	globals := L.G.Global
	table.SetString(L, globals, "_G", globals)
	table.SetString(L, globals, "_VERSION", lua.LString("Lua 5.1"))
	funcs.AddTo(L, globals)
	table.SetString(L, globals, "tostring", text.tostring)
	table.SetString(L, globals, "next", next)
	table.SetString(L, arg.Loaded(L), "_G", globals)
}

func assert(L *lua.LState) int {
	if lua.LVIsFalse(arg.Any(L, 1)) {
		return vm.Fail(L, assert, failedAssertion(L))
	}
	return L.GetTop()
}

func failedAssertion(L *lua.LState) lua.LValue {
	return lua.LString(vm.Where(L, 1) + untilZero(arg.OptString(L, 2, "assertion failed!")))
}

// untilZero returns what C would see of s.
func untilZero(s string) string {
	if end := strings.IndexByte(s, 0); end >= 0 {
		return s[:end]
	}
	return s
}

// raise is Lua's error.
func raise(L *lua.LState) int {
	value, level := L.Get(1), arg.OptInt(L, 2, 1)
	if message, ok := arg.ToString(value); ok && level > 0 {
		value = lua.LString(vm.Where(L, level) + message)
	}
	return vm.Fail(L, raise, value)
}

func pcall(L *lua.LState) int {
	arg.Any(L, 1)
	return vm.ProtectedCall(L, false)
}

func xpcall(L *lua.LState) int {
	arg.Any(L, 2)
	L.SetTop(2)
	return vm.ProtectedCall(L, true)
}

// choose is Lua's select.
func choose(L *lua.LState) int {
	count := L.GetTop() - 1
	if s, ok := L.Get(1).(lua.LString); ok && strings.HasPrefix(string(s), "#") {
		L.Push(vm.Number(L, float64(count)))
		return 1
	}
	first := arg.Int(L, 1)
	if first < 0 {
		first += count + 1
	}
	if first < 1 {
		vm.ArgError(L, 1, "index out of range")
	}
	return max(count-first+1, 0)
}

// typeNamer returns Lua's type, with the names boxed in advance.
func typeNamer() lua.LGFunction {
	var names [lua.LTChannel + 1]lua.LValue
	for kind := range names {
		names[kind] = lua.LString(lua.LValueType(kind).String())
	}
	return func(L *lua.LState) int {
		L.Push(names[arg.Any(L, 1).Type()])
		return 1
	}
}

func getfenv(L *lua.LState) int {
	if fn := functionAt(L, true); !fn.IsG {
		return arg.Return(L, fn.Env)
	}
	return arg.Return(L, L.Env)
}

func setfenv(L *lua.LState) int {
	env := arg.Table(L, 2)
	fn := functionAt(L, false)
	if level, ok := arg.ToNumber(L.Get(1)); ok && level == 0 {
		L.Env = env
		return 0
	}
	if fn.IsG {
		vm.Raise(L, "'setfenv' cannot change environment of given object")
	}
	fn.Env = env
	return arg.Return(L, fn)
}

// functionAt returns the first argument, or the function at that stack level.
func functionAt(L *lua.LState, optional bool) *lua.LFunction {
	if fn, ok := L.Get(1).(*lua.LFunction); ok {
		return fn
	}
	level := 1
	if !optional || !arg.IsNil(L, 1) {
		level = arg.Int(L, 1)
	}
	if level < 0 {
		vm.ArgError(L, 1, "level must be non-negative")
	}
	frame, ok := vm.Level(L, level)
	if !ok {
		vm.ArgError(L, 1, "invalid level")
	}
	if frame.Function == nil {
		vm.Raise(L, "no function environment for tail call at level %d", level)
	}
	return frame.Function
}
