package table

import (
	lua "github.com/yuin/gopher-lua"
)

// New returns an empty table with room for a list of items and for other fields.
func New(L *lua.LState, items, fields int) *lua.LTable { return layoutOf(L).New(items, fields) }

// New is the function New, for a caller that knows its state's layout.
func (l Layout) New(items, fields int) *lua.LTable {
	if l == Packed && fields <= scanned {
		if t, room := newWithRoom(items + 2*fields); t != nil {
			inside := partsOf(t)
			inside.Metatable, inside.Array, inside.Keys = lua.LNil, room[:0:items], room[items:items:items+2*fields]
			return t
		}
	}
	t := &lua.LTable{Metatable: lua.LNil}
	inside := partsOf(t)
	if items > 0 {
		inside.Array = make([]lua.LValue, 0, items)
	}
	switch {
	case fields == 0:
	case l == Packed:
		inside.refit(fields)
	default:
		inside.Strings = make(map[string]lua.LValue, fields)
		inside.Keys, inside.KeyIndex = make([]lua.LValue, 0, fields), make(map[lua.LValue]int, fields)
	}
	return t
}

type withRoom[Room [2]lua.LValue | [4]lua.LValue | [6]lua.LValue | [8]lua.LValue | [12]lua.LValue | [16]lua.LValue] struct {
	table lua.LTable
	room  Room
}

// newWithRoom allocates a small table and its values in one piece, which halves
// its cost. It returns nil for other sizes.
func newWithRoom(values int) (*lua.LTable, []lua.LValue) {
	switch (values + 1) / 2 {
	case 1:
		t := new(withRoom[[2]lua.LValue])
		return &t.table, t.room[:]
	case 2:
		t := new(withRoom[[4]lua.LValue])
		return &t.table, t.room[:]
	case 3:
		t := new(withRoom[[6]lua.LValue])
		return &t.table, t.room[:]
	case 4:
		t := new(withRoom[[8]lua.LValue])
		return &t.table, t.room[:]
	case 5, 6:
		t := new(withRoom[[12]lua.LValue])
		return &t.table, t.room[:]
	case 7, 8:
		t := new(withRoom[[16]lua.LValue])
		return &t.table, t.room[:]
	}
	return nil, nil
}

// maxRoom is the most values that a table's own allocation holds.
const maxRoom = 16

// vacate is for values that a table has moved elsewhere. If they lie in its own
// allocation, they would otherwise be kept alive for as long as it is.
func vacate(values []lua.LValue) {
	if cap(values) <= maxRoom {
		clear(values)
	}
}

// Pack gives the form of L's layout, if that is Packed, to the tables with maps
// that root is or leads to.
func Pack(L *lua.LState, root lua.LValue) {
	if layoutOf(L) != Packed {
		return
	}
	if t, ok := root.(*lua.LTable); ok {
		inside, old := partsOf(t), *t
		if !inside.hasMaps() {
			return
		}
		*inside = parts{Metatable: inside.Metatable, Array: inside.Array}
		inside.refit(HashedCount(&old))
		for key, value := range Hashed(&old) {
			noteMode(L, key, value)
			inside.add(L, key, value)
			Pack(L, value)
		}
	}
	if metatable := Metatable(L, root); metatable != nil {
		Pack(L, metatable)
	}
}

// Move gives all of from to the blank table to, and leaves from blank. Nothing
// of the one keeps the other alive afterwards.
func Move(to, from *lua.LTable) {
	*to, *from = *from, lua.LTable{}
	inside := partsOf(to)
	inside.Array, inside.Keys = relocated(inside.Array), relocated(inside.Keys)
}

// relocated copies values that may lie in their table's own allocation.
func relocated(values []lua.LValue) []lua.LValue {
	if values == nil || cap(values) > maxRoom {
		return values
	}
	moved := append(make([]lua.LValue, 0, cap(values)), values...)
	clear(values)
	return moved
}

// Capacity returns how many values and keys t has made room for.
func Capacity(t *lua.LTable) int { return cap(partsOf(t).Array) + cap(partsOf(t).Keys) }

// Growth returns about how many bytes t would allocate at once for a key that
// it lacks, where that is much. Otherwise it returns 0.
func Growth(t *lua.LTable, key lua.LValue) int {
	const large, valueBytes = 1 << 16, 16
	switch inside := partsOf(t); {
	case cap(inside.Array) >= large && indexOf(key) == cap(inside.Array)+1:
		return 2 * valueBytes * cap(inside.Array)
	case cap(inside.Keys) >= large && inside.hashedIsFull():
		return 3 * valueBytes * cap(inside.Keys)
	}
	return 0
}
