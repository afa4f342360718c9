// Package tablib is Lua 5.1's table library. None of it uses metamethods, but
// for the comparisons of sort.
package tablib

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/operator"
	"github.com/gluap-lua/gluap/internal/lua/traverse"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// pollEvery is how many rounds a loop makes between looks for an interrupt.
const pollEvery = 1 << 10

// Open installs the table table.
func Open(L *lua.LState) {
	arg.Register(L, "table", arg.Funcs{
		"concat":   concat,
		"foreach":  foreach,
		"foreachi": foreachi,
		"getn":     getn,
		"insert":   insert,
		"maxn":     maxn,
		"remove":   remove,
		"setn":     setn,
		"sort":     sort,
	})
}

// get is RawGetInt, which looks only in the array part, for any index.
func get(t *lua.LTable, index int) lua.LValue {
	if array := mirror.TableOf(t).Array; uint(index-1) < uint(len(array)) {
		return array[index-1]
	}
	return t.RawGet(lua.LNumber(index))
}

// set is RawSetInt, but never grows the table to store a nil.
func set(t *lua.LTable, index int, value lua.LValue) {
	inside := mirror.TableOf(t)
	if uint(index-1) < uint(len(inside.Array)) {
		inside.Array[index-1] = value
	} else if value != lua.LNil || get(t, index) != lua.LNil {
		t.RawSetInt(index, value)
	}
}

func getn(L *lua.LState) int {
	return arg.ReturnNumber(L, float64(operator.Length(arg.Table(L, 1))))
}

func setn(L *lua.LState) int {
	arg.Table(L, 1)
	vm.Raise(L, "'setn' is obsolete")
	return 0
}

func maxn(L *lua.LState) int {
	t := arg.Table(L, 1)
	highest := lua.LNumber(t.MaxN())
	for key := range mirror.TableOf(t).Dict {
		if n, ok := key.(lua.LNumber); ok && n > highest {
			highest = n
		}
	}
	return arg.Return(L, highest)
}

func insert(L *lua.LState) int {
	t := arg.Table(L, 1)
	end := operator.Length(t) + 1
	switch L.GetTop() {
	case 2:
		set(t, end, L.Get(2))
	case 3:
		position := arg.Int(L, 2)
		if position < end {
			set(t, end, get(t, end-1))
			move(L, t, position, end-2, +1)
		}
		set(t, position, L.Get(3))
	default:
		vm.Raise(L, "wrong number of arguments to 'insert'")
	}
	return 0
}

func remove(L *lua.LState) int {
	t := arg.Table(L, 1)
	last := operator.Length(t)
	position := arg.OptInt(L, 2, last)
	if position < 1 || position > last {
		return 0
	}
	L.Push(get(t, position))
	move(L, t, position+1, last, -1)
	set(t, last, lua.LNil)
	// The length is found at once if the array ends in no holes.
	if inside := mirror.TableOf(t); last <= len(inside.Array) {
		inside.Array = inside.Array[:last-1]
	}
	return 1
}

// move shifts the items from first to last one place up or down.
func move(L *lua.LState, t *lua.LTable, first, last, by int) {
	if first > last {
		return
	}
	if array := mirror.TableOf(t).Array; min(first, first+by) >= 1 && max(last, last+by) <= len(array) {
		copy(array[first-1+by:], array[first-1:last])
		return
	}
	index := first
	if by > 0 {
		index = last
	}
	for ; first <= index && index <= last; index -= by {
		if index%pollEvery == 0 {
			vm.Poll(L)
		}
		set(t, index+by, get(t, index))
	}
}

func concat(L *lua.LState) int {
	separator := arg.OptString(L, 2, "")
	t := arg.Table(L, 1)
	first, last := arg.OptInt(L, 3, 1), arg.OptInt(L, 4, operator.Length(t))

	size := concatSize(L, t, first, last, len(separator))
	vm.Reserve(L, size)
	var text strings.Builder
	text.Grow(size)
	for index := first; index <= last; index++ {
		switch item := get(t, index).(type) {
		case lua.LString:
			text.WriteString(string(item))
		case lua.LNumber:
			var digits [24]byte
			text.Write(number.Append(digits[:0], float64(item)))
		}
		if index == last {
			break
		}
		text.WriteString(separator)
		if index%pollEvery == 0 {
			vm.Poll(L)
		}
	}
	return arg.Return(L, lua.LString(text.String()))
}

// concatSize checks the items, and returns about how long they are when joined.
func concatSize(L *lua.LState, t *lua.LTable, first, last, separator int) int {
	const typicalNumber = 4
	var size int64
	for index := int64(first); index <= int64(last); index++ {
		switch item := get(t, int(index)).(type) {
		case lua.LString:
			size += int64(len(item))
		case lua.LNumber:
			size += typicalNumber
		default:
			vm.Raise(L, "invalid value (%s) at index %d in table for 'concat'", item.Type(), index)
		}
	}
	return int(min(size+int64(max(last-first, 0))*int64(separator), math.MaxInt/2))
}

func foreach(L *lua.LState) int {
	t, visit := arg.Table(L, 1), arg.Function(L, 2)
	for key, guess := lua.LNil, 0; ; {
		position, ok := traverse.After(t, key, guess)
		if !ok {
			vm.Throw(L, lua.LString("invalid key to 'next'"))
		}
		var value lua.LValue
		if key, value, guess = traverse.At(L, t, position); key == nil {
			return 0
		}
		if result := call(L, visit, key, value); result != lua.LNil {
			return arg.Return(L, result)
		}
	}
}

func foreachi(L *lua.LState) int {
	t, visit := arg.Table(L, 1), arg.Function(L, 2)
	for i := range operator.Length(t) {
		if result := call(L, visit, lua.LNumber(i+1), get(t, i+1)); result != lua.LNil {
			return arg.Return(L, result)
		}
	}
	return 0
}

func call(L *lua.LState, fn, a, b lua.LValue) lua.LValue {
	L.Push(fn)
	L.Push(a)
	L.Push(b)
	vm.Invoke(L, 2, 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}
