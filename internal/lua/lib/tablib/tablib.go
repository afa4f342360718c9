// Package tablib is Lua 5.1's table library. None of it uses metamethods, but
// for the comparisons of sort.
package tablib

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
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

func getn(L *lua.LState) int {
	return arg.ReturnNumber(L, float64(table.Len(arg.Table(L, 1))))
}

func setn(L *lua.LState) int {
	arg.Table(L, 1)
	vm.Raise(L, "'setn' is obsolete")
	return 0
}

func maxn(L *lua.LState) int {
	t := arg.Table(L, 1)
	array := table.Array(t)
	last := len(array)
	for last > 0 && array[last-1] == lua.LNil {
		last--
	}
	highest := lua.LNumber(last)
	for key := range table.HashedKeys(t) {
		if n, ok := key.(lua.LNumber); ok && n > highest {
			highest = n
		}
	}
	return arg.Return(L, highest)
}

func insert(L *lua.LState) int {
	t := arg.Table(L, 1)
	end := table.Len(t) + 1
	switch L.GetTop() {
	case 2:
		vm.RawSet(L, t, vm.Number(L, float64(end)), L.Get(2))
	case 3:
		position := arg.Int(L, 2)
		if position < end {
			table.SetInt(L, t, end, table.GetInt(t, end-1))
			move(L, t, position, end-2, +1)
		}
		table.SetInt(L, t, position, L.Get(3))
	default:
		vm.Raise(L, "wrong number of arguments to 'insert'")
	}
	return 0
}

func remove(L *lua.LState) int {
	t := arg.Table(L, 1)
	last := table.Len(t)
	position := arg.OptInt(L, 2, last)
	if position < 1 || position > last {
		return 0
	}
	L.Push(table.GetInt(t, position))
	move(L, t, position+1, last, -1)
	table.RemoveLast(L, t, last)
	return 1
}

// move shifts the items from first to last one place up or down.
func move(L *lua.LState, t *lua.LTable, first, last, by int) {
	if first > last {
		return
	}
	if array := table.Array(t); min(first, first+by) >= 1 && max(last, last+by) <= len(array) {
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
		table.SetInt(L, t, index+by, table.GetInt(t, index))
	}
}

func concat(L *lua.LState) int {
	separator := arg.OptString(L, 2, "")
	t := arg.Table(L, 1)
	first, last := arg.OptInt(L, 3, 1), arg.OptInt(L, 4, table.Len(t))

	size := concatSize(L, t, first, last, len(separator))
	vm.Reserve(L, size)
	var text strings.Builder
	text.Grow(size)
	for index := first; index <= last; index++ {
		switch item := table.GetInt(t, index).(type) {
		case lua.LString:
			text.WriteString(string(item))
		case lua.LNumber:
			var digits [24]byte
			text.Write(number.Append(digits[:0], vm.AsWritten(L, item)))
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
		switch item := table.GetInt(t, int(index)).(type) {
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
	var hint table.Hint
	for key := lua.LNil; ; {
		var value lua.LValue
		switch key, value = table.Next(L, t, key, &hint); key {
		case nil:
			vm.Throw(L, lua.LString("invalid key to 'next'"))
		case lua.LNil:
			return 0
		}
		if result := vm.Apply(L, visit, key, value); result != lua.LNil {
			return arg.Return(L, result)
		}
	}
}

func foreachi(L *lua.LState) int {
	t, visit := arg.Table(L, 1), arg.Function(L, 2)
	for i := range table.Len(t) {
		if result := vm.Apply(L, visit, lua.LNumber(i+1), table.GetInt(t, i+1)); result != lua.LNil {
			return arg.Return(L, result)
		}
	}
	return 0
}
