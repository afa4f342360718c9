package tablib

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/layout"
	"github.com/gluap-lua/gluap/internal/operator"
)

// Most order functions only compare the same part of both items, as in
// "return a.size > b.size", and calling them is most of the cost of a sort.
// This file recognises those, so that each item's key is fetched once instead.

// maxOrderCode is the length of the longest function worth looking at.
const maxOrderCode = 24

// A term is what a register of an order function holds: a parameter, a value
// that cannot change during the sort, or a field or the length of a term.
type term struct {
	parameter int        // 1 or 2, or else 0
	value     lua.LValue // or else nil
	of, key   *term      // of[key], or #of if key is nil
}

// orderKey returns the term by which a function orders items, or nil.
func orderKey(order *lua.LFunction) (key *term, descending bool) {
	if order.IsG {
		return nil, false
	}
	f := bytecode.Original(order.Proto)
	if f == nil || f.Parameters != 2 || f.Vararg != 0 || len(f.Code) > maxOrderCode {
		return nil, false
	}
	registers := map[int]*term{0: {parameter: 1}, 1: {parameter: 2}}
	operand := func(n int) *term {
		if n&bytecode.ConstantBit != 0 {
			return &term{value: f.Constants[n&^bytecode.ConstantBit]}
		}
		return registers[n]
	}
	var fetched []*term
	for pc, i := range f.Code {
		var t *term
		switch op := i.Op(); {
		case op == lua.OP_GETUPVAL:
			t = &term{value: order.Upvalues[i.B()].Value()}
		case op == lua.OP_GETTABLE && operand(i.B()) != nil && operand(i.C()) != nil:
			t = &term{of: operand(i.B()), key: operand(i.C())}
		case op == lua.OP_LEN && operand(i.B()) != nil:
			t = &term{of: operand(i.B())}
		case op == lua.OP_LT && returnsOutcome(f.Code[pc:]):
			left, right := operand(i.B()), operand(i.C())
			// Anything fetched but not compared might have raised an error.
			if slices.ContainsFunc(fetched, func(t *term) bool { return !left.contains(t) && !right.contains(t) }) {
				return nil, false
			}
			if mirrored(left, right) {
				return left, false
			}
			if mirrored(right, left) {
				return right, true
			}
			return nil, false
		default:
			return nil, false
		}
		registers[i.A()], fetched = t, append(fetched, t)
	}
	return nil, false
}

// returnsOutcome reports whether code returns the outcome of the comparison
// that it starts with.
func returnsOutcome(code []bytecode.Instruction) bool {
	if len(code) < 5 || code[0].A() != 1 {
		return false
	}
	result := code[2].A()
	return slices.Equal(code[1:5], []bytecode.Instruction{
		bytecode.Jump(lua.OP_JMP, 0, 1),
		bytecode.ABC(lua.OP_LOADBOOL, result, 0, 1),
		bytecode.ABC(lua.OP_LOADBOOL, result, 1, 0),
		bytecode.ABC(lua.OP_RETURN, result, 2, 0),
	})
}

func (t *term) contains(part *term) bool {
	return t != nil && (t == part || t.of.contains(part) || t.key.contains(part))
}

// mirrored reports whether b is to the second parameter what a is to the first.
func mirrored(a, b *term) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.parameter != 0 || b.parameter != 0:
		return a.parameter == 1 && b.parameter == 2
	}
	return a.value == b.value && mirrored(a.of, b.of) && mirrored(a.key, b.key)
}

// evaluate returns the term's value for an item of a table being sorted, or
// lua.LNil if that involves a metamethod, an error, or the table itself.
func (t *term) evaluate(item lua.LValue, sorted *lua.LTable) lua.LValue {
	switch {
	case t.parameter != 0:
		return item
	case t.value != nil:
		return t.value
	}
	switch of := t.of.evaluate(item, sorted).(type) {
	case lua.LString:
		if t.key == nil {
			return lua.LNumber(len(of))
		}
	case *lua.LTable:
		if of == sorted {
			break
		}
		if t.key == nil {
			return lua.LNumber(operator.Length(of))
		}
		return of.RawGet(t.key.evaluate(item, sorted))
	}
	return lua.LNil
}

func isOrdered(key lua.LValue) bool {
	if n, ok := key.(lua.LNumber); ok {
		return !math.IsNaN(float64(n))
	}
	return key.Type() == lua.LTString
}

// keysOf returns a table of the keys of the first count items, or nil unless
// they are all strings or all numbers other than NaN.
func keysOf(t *lua.LTable, count int, key *term) *lua.LTable {
	items := layout.TableOf(t).Array
	if count > len(items) {
		return nil
	}
	keys := make([]lua.LValue, count)
	for i := range keys {
		keys[i] = key.evaluate(items[i], t)
		if keys[i].Type() != keys[0].Type() || !isOrdered(keys[i]) {
			return nil
		}
	}
	table := &lua.LTable{Metatable: lua.LNil}
	layout.TableOf(table).Array = keys
	return table
}
