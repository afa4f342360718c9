package pkglib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func module(L *lua.LState) int {
	name, loaded := arg.String(L, 1), arg.Loaded(L)
	table, ok := L.GetField(loaded, name).(*lua.LTable)
	if !ok {
		table = globalTable(L, name)
		L.SetField(loaded, name, table)
	}
	if L.GetField(table, "_NAME") == lua.LNil {
		L.SetField(table, "_M", table)
		L.SetField(table, "_NAME", lua.LString(name))
		L.SetField(table, "_PACKAGE", lua.LString(name[:strings.LastIndexByte(name, '.')+1]))
	}
	caller := mirror.ThreadOf(L).Frame.Caller
	if caller == nil || caller.Function.IsG {
		vm.Raise(L, "'module' not called from a Lua function")
	}
	caller.Function.Env = table
	for n := 2; n <= L.GetTop(); n++ {
		call(L, L.Get(n), table)
	}
	return 0
}

// globalTable returns the table at a dotted name, making those that are missing.
func globalTable(L *lua.LState, name string) *lua.LTable {
	table := L.Env
	for part := range strings.SplitSeq(name, ".") {
		field := table.RawGetString(part)
		if field == lua.LNil {
			field = L.CreateTable(0, 0)
			L.SetField(table, part, field)
		}
		var ok bool
		if table, ok = field.(*lua.LTable); !ok {
			vm.Raise(L, "name conflict for module '%s'", name)
		}
	}
	return table
}

func seeall(L *lua.LState) int {
	table := arg.Table(L, 1)
	if table.Metatable == lua.LNil {
		table.Metatable = L.CreateTable(0, 1)
	}
	L.SetField(table.Metatable, "__index", L.Env)
	return 0
}
