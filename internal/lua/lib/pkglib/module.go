package pkglib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func module(L *lua.LState) int {
	name, loaded := arg.String(L, 1), arg.Loaded(L)
	t, ok := vm.Index(L, loaded, lua.LString(name)).(*lua.LTable)
	if !ok {
		t = globalTable(L, name)
		vm.SetIndex(L, loaded, lua.LString(name), t)
	}
	if vm.Index(L, t, lua.LString("_NAME")) == lua.LNil {
		vm.SetIndex(L, t, lua.LString("_M"), t)
		vm.SetIndex(L, t, lua.LString("_NAME"), lua.LString(name))
		vm.SetIndex(L, t, lua.LString("_PACKAGE"), lua.LString(name[:strings.LastIndexByte(name, '.')+1]))
	}
	caller := mirror.ThreadOf(L).Frame.Caller
	if caller == nil || caller.Function.IsG {
		vm.Raise(L, "'module' not called from a Lua function")
	}
	caller.Function.Env = t
	for n := 2; n <= L.GetTop(); n++ {
		vm.Apply(L, L.Get(n), t)
	}
	return 0
}

// globalTable returns the table at a dotted name, making those that are missing.
func globalTable(L *lua.LState, name string) *lua.LTable {
	t := L.Env
	for part := range strings.SplitSeq(name, ".") {
		field := table.GetString(t, part)
		if field == lua.LNil {
			field = table.New(L, 0, 0)
			vm.SetIndex(L, t, lua.LString(part), field)
		}
		var ok bool
		if t, ok = field.(*lua.LTable); !ok {
			vm.Raise(L, "name conflict for module '%s'", name)
		}
	}
	return t
}

func seeall(L *lua.LState) int {
	t := arg.Table(L, 1)
	if t.Metatable == lua.LNil {
		t.Metatable = table.New(L, 0, 1)
	}
	vm.SetIndex(L, t.Metatable, lua.LString("__index"), L.Env)
	return 0
}
