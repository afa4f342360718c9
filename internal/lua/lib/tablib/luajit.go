package tablib

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// AddLuaJIT gives the open library LuaJIT's extensions, and OpenResty's pack
// and unpack.
func AddLuaJIT(L *lua.LState) {
	library := arg.Extend(L, "table", arg.Funcs{"clear": empty, "move": moveItems, "new": newSized, "pack": pack})
	table.SetString(L, library, "unpack", table.GetString(L.G.Global, "unpack"))

	// LuaJIT has these two only as modules.
	if pkg, ok := table.GetString(arg.Loaded(L), "package").(*lua.LTable); ok {
		preload := table.GetString(pkg, "preload").(*lua.LTable)
		for _, name := range [...]string{"clear", "new"} {
			fn := table.GetString(library, name)
			table.SetString(L, preload, "table."+name, L.NewFunction(func(L *lua.LState) int { return arg.Return(L, fn) }))
		}
	}
}

// newSized is table.new. The sizes are only advice, so huge ones cost nothing.
func newSized(L *lua.LState) int {
	const maxRoom = 1 << 16
	room := func(n int) int { return min(max(arg.Int(L, n), 0), maxRoom) }
	return arg.Return(L, table.New(L, room(1), room(2)))
}

// empty is table.clear.
func empty(L *lua.LState) int {
	t := arg.Table(L, 1)
	for _, key := range slices.Collect(table.HashedKeys(t)) {
		table.Set(L, t, key, lua.LNil)
	}
	for index := len(table.Array(t)); index > 0; index-- {
		table.RemoveLast(L, t, index)
	}
	return 0
}

// moveItems is table.move. Unlike Lua 5.3's, it uses no metamethods.
func moveItems(L *lua.LState) int {
	from, first, last, start := arg.Table(L, 1), arg.Int(L, 2), arg.Int(L, 3), arg.Int(L, 4)
	to := from
	if !arg.IsNil(L, 5) {
		to = arg.Table(L, 5)
	}
	index, step := first, 1
	if to == from && first < start && start <= last {
		index, step = last, -1
	}
	for ; first <= index && index <= last; index += step {
		if index%pollEvery == 0 {
			vm.Poll(L)
		}
		table.SetInt(L, to, index-first+start, table.GetInt(from, index))
	}
	return arg.Return(L, to)
}

func pack(L *lua.LState) int {
	values := mirror.Arguments(L)
	list := table.New(L, len(values), 1)
	table.SetList(L, list, 0, values)
	table.SetString(L, list, "n", vm.Number(L, float64(len(values))))
	return arg.Return(L, list)
}
