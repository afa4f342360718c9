package operator

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A Shape is the string keys of a constructor. gopher-lua lists and indexes a
// table's keys for the sake of next, which costs more than storing the values.
// Tables of one shape share the list and get a copy of the index.
type Shape struct {
	keys  []lua.LValue
	index map[lua.LValue]int
}

// NewShape returns the shape with the given keys, which may repeat.
func NewShape(keys []lua.LValue) *Shape {
	shape := &Shape{index: make(map[lua.LValue]int, len(keys))}
	for _, key := range keys {
		if _, seen := shape.index[key]; !seen {
			shape.index[key] = len(shape.keys)
			shape.keys = append(shape.keys, key)
		}
	}
	shape.keys = slices.Clip(shape.keys) // so a table that adds a key copies the list
	return shape
}

// A Record is a constructor with string keys.
type Record struct {
	Shape *Shape
	Items int // room for list items
	// Fields are stored at once. Ordinary instructions store any others.
	Fields []Field
}

// A Field is a key with its value: Constant or, if that is nil, a register.
type Field struct {
	Key      string
	Constant lua.LValue
	Register int
}

// NewRecord returns the helper that sets A to a new table made from records[Bx].
func NewRecord(records []Record) lua.LGFunction {
	return func(L *lua.LState) int {
		s, operands := enter(L)
		record, registers := &records[operands.Bx()], s.registers()
		table := &lua.LTable{Metatable: lua.LNil}
		inside := mirror.TableOf(table)
		inside.Keys, inside.KeyIndex = record.Shape.keys, maps.Clone(record.Shape.index)
		inside.Strings = make(map[string]lua.LValue, len(inside.Keys))
		if record.Items > 0 {
			inside.Array = make([]lua.LValue, 0, record.Items)
		}
		s.set(operands.A(), table)
		for i := range record.Fields {
			field := &record.Fields[i]
			value := field.Constant
			if value == nil {
				value = registers[field.Register]
			}
			if isNil(value) {
				delete(inside.Strings, field.Key)
			} else {
				inside.Strings[field.Key] = value
			}
		}
		return 0
	}
}

// SealList tells Length that the table in A has just come from a constructor,
// which had no way to size it exactly.
func SealList(L *lua.LState) int {
	s, operands := enter(L)
	inside := mirror.TableOf(s.get(operands.A()).(*lua.LTable))
	inside.Array = slices.Clip(inside.Array)
	return 0
}
