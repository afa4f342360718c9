package baselib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// maxUnpacked is 5.1's limit on the arguments and results of unpack together.
const maxUnpacked = 8000

// iterate returns pairs or ipairs.
func iterate(step *lua.LFunction, start lua.LValue) lua.LGFunction {
	return func(L *lua.LState) int {
		return arg.Return(L, step, arg.Table(L, 1), start)
	}
}

// traversal spares next a lookup by remembering where recent loops have got to.
type traversal struct {
	hints [16]table.Hint // by the register that the loop calls from
}

func (r *traversal) next(L *lua.LState) int {
	hint := &r.hints[uint(mirror.ThreadOf(L).Frame.Base)%uint(len(r.hints))]
	key, value := table.Next(L, arg.Table(L, 1), L.Get(2), hint)
	switch key {
	case nil:
		vm.Throw(L, lua.LString("invalid key to 'next'"))
	case lua.LNil:
		return arg.Return(L, key)
	}
	return arg.Return(L, key, value)
}

// nextIndex is the iterator of ipairs.
func nextIndex(L *lua.LState) int {
	index := arg.Int(L, 2) + 1
	value := table.GetInt(arg.Table(L, 1), index)
	if _, end := value.(*lua.LNilType); end {
		return 0
	}
	L.Push(mirror.Number(L, float64(index)))
	L.Push(value)
	return 2
}

func unpack(L *lua.LState) int {
	t := arg.Table(L, 1)
	first := arg.OptInt(L, 2, 1)
	var last int
	if arg.IsNil(L, 3) {
		last = table.Len(t)
	} else {
		last = arg.Int(L, 3)
	}
	count := max(int64(last)-int64(first)+1, 0)
	registers := mirror.ThreadOf(L).Registers
	if count > int64(maxUnpacked-L.GetTop()) || !registers.Grow(int(count)) {
		vm.Raise(L, "too many results to unpack")
	}
	for i := range int(count) {
		registers.Values[registers.Top+i] = table.GetInt(t, first+i)
	}
	registers.Top += int(count)
	return int(count)
}

func getmetatable(L *lua.LState) int {
	metatable := table.Metatable(L, arg.Any(L, 1))
	if metatable == nil {
		return arg.Return(L, lua.LNil)
	}
	if shown := table.GetString(metatable, "__metatable"); shown != lua.LNil {
		return arg.Return(L, shown)
	}
	return arg.Return(L, metatable)
}

func rawequal(L *lua.LState) int {
	L.Push(lua.LBool(arg.Any(L, 1) == arg.Any(L, 2)))
	return 1
}

func rawget(L *lua.LState) int {
	L.Push(table.Get(arg.Table(L, 1), arg.Any(L, 2)))
	return 1
}

func rawset(L *lua.LState) int {
	t, key, value := arg.Table(L, 1), arg.Any(L, 2), arg.Any(L, 3)
	vm.CheckKey(L, key)
	vm.RawSet(L, t, key, value)
	L.Push(t)
	return 1
}
