package baselib

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/operator"
	"github.com/gluap-lua/gluap/internal/lua/traverse"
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
	positions [16]int // by the register that the loop calls from
}

func (r *traversal) next(L *lua.LState) int {
	t := arg.Table(L, 1)
	guess := &r.positions[uint(mirror.ThreadOf(L).Frame.Base)%uint(len(r.positions))]
	position, ok := traverse.After(t, L.Get(2), *guess)
	if !ok {
		vm.Throw(L, lua.LString("invalid key to 'next'"))
	}
	key, value, next := traverse.At(L, t, position)
	if key == nil {
		L.Push(lua.LNil)
		return 1
	}
	*guess = next
	L.Push(key)
	L.Push(value)
	return 2
}

// nextIndex is the iterator of ipairs.
func nextIndex(L *lua.LState) int {
	index := arg.Int(L, 2) + 1
	value := item(arg.Table(L, 1), index)
	if _, end := value.(*lua.LNilType); end {
		return 0
	}
	L.Push(mirror.Number(L, float64(index)))
	L.Push(value)
	return 2
}

// item is LTable.RawGetInt for any index; that one looks only in the array.
func item(t *lua.LTable, index int) lua.LValue {
	if index > 0 && index < lua.MaxArrayIndex {
		return t.RawGetInt(index)
	}
	return t.RawGetH(lua.LNumber(index))
}

func unpack(L *lua.LState) int {
	t := arg.Table(L, 1)
	first := arg.OptInt(L, 2, 1)
	var last int
	if arg.IsNil(L, 3) {
		last = operator.Length(t)
	} else {
		last = arg.Int(L, 3)
	}
	count := max(int64(last)-int64(first)+1, 0)
	registers := mirror.ThreadOf(L).Registers
	if count > int64(maxUnpacked-L.GetTop()) || !registers.Grow(int(count)) {
		vm.Raise(L, "too many results to unpack")
	}
	for i := range int(count) {
		registers.Values[registers.Top+i] = item(t, first+i)
	}
	registers.Top += int(count)
	return int(count)
}

func getmetatable(L *lua.LState) int {
	L.Push(L.GetMetatable(arg.Any(L, 1)))
	return 1
}

func rawequal(L *lua.LState) int {
	L.Push(lua.LBool(arg.Any(L, 1) == arg.Any(L, 2)))
	return 1
}

func rawget(L *lua.LState) int {
	L.Push(arg.Table(L, 1).RawGet(arg.Any(L, 2)))
	return 1
}

func rawset(L *lua.LState) int {
	t, key, value := arg.Table(L, 1), arg.Any(L, 2), arg.Any(L, 3)
	if n, ok := key.(lua.LNumber); ok && math.IsNaN(float64(n)) {
		vm.Throw(L, lua.LString("table index is NaN"))
	} else if arg.IsNil(L, 2) {
		vm.Throw(L, lua.LString("table index is nil"))
	}
	t.RawSet(key, value)
	L.Push(t)
	return 1
}
