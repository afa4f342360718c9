package lower

import (
	"encoding/binary"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/operator"
)

const (
	// Precompiled chunks round larger counts of keys up, and larger constructors
	// mostly run only once.
	maxShapeKeys = 16
	// lookAhead bounds the search for a constructor's keys, to keep time linear.
	lookAhead      = 400
	fieldLookAhead = 32
	// firstItems is the room in a list of unknown size. Left to itself the VM
	// makes room for 32 items, and for 32 string keys.
	firstItems = 4
)

// newTable lowers NEWTABLE, and with it the stores that a record can take over.
func (l *lowering) newTable(pc int) (next int) {
	i := l.from.Code[pc]
	table, items, keyed := i.A(), i.B(), i.C()
	var space [maxShapeKeys]lua.LValue
	var keys []lua.LValue
	if keyed <= maxShapeKeys && len(l.records) <= bytecode.MaxBx {
		keys = l.appendKeys(space[:0], pc)
	}
	if len(keys) == 0 {
		if items == 0 {
			items, keyed = firstItems, max(keyed, 1)
		} else if keyed == 0 && l.gainsField(pc) {
			keyed = 1
		}
		l.emit(bytecode.ABC(lua.OP_NEWTABLE, table, items, keyed))
		return pc + 1
	}

	if l.hasFarConstants() {
		// The record takes over loads into these. Only a damaged chunk would read
		// them afterwards, but even then they must hold a value.
		l.emit(bytecode.ABC(lua.OP_LOADNIL, table+1, min(table+2, l.spare), 0))
	}
	l.callHelper(newRecord, bytecode.ABx(0, table, len(l.records)))
	record := operator.Record{Shape: l.shape(keys), Items: items, Fields: make([]operator.Field, 0, len(keys))}
	for next = pc + 1; len(record.Fields) < len(keys); {
		field, width := l.simpleField(next, table)
		if width == 0 {
			break
		}
		record.Fields = append(record.Fields, field)
		for range width {
			line := l.line
			if l.begin(next); l.line != line {
				l.emit(bytecode.Jump(lua.OP_JMP, 0, 0)) // for line hooks to see
			}
			next++
		}
	}
	l.records = append(l.records, record)
	return next
}

// gainsField guesses whether the list made at pc is soon given a string key, as
// in "local node = {a, b} node.tag = c".
func (l *lowering) gainsField(pc int) bool {
	code := l.from.Code
	table := code[pc].A()
	for end := min(pc+fieldLookAhead, len(code)); pc < end; pc += l.from.Width(pc) {
		if i := code[pc]; i.Op() == lua.OP_SETTABLE && i.A() == table {
			if _, ok := l.stringOperand(i.B()); ok {
				return true
			}
		}
	}
	return false
}

// hasFarConstants reports whether some constants are out of an operand's reach,
// and so are loaded into registers first.
func (l *lowering) hasFarConstants() bool { return len(l.from.Constants) > bytecode.ConstantBit }

// appendKeys finds the string keys that the constructor at pc stores. A wrong
// or missing one costs a little time and does no harm.
func (l *lowering) appendKeys(keys []lua.LValue, pc int) []lua.LValue {
	code := l.from.Code
	table, stores := code[pc].A(), code[pc].C()
	var loaded lua.LValue // a key that is a far constant
	for end := min(pc+lookAhead, len(code)); stores > 0 && pc < end; pc += l.from.Width(pc) {
		switch i := code[pc]; {
		case i.Op() == lua.OP_LOADK && i.A() == table+1 && loaded == nil:
			loaded = l.from.Constants[i.Bx()]
		case i.Op() == lua.OP_SETTABLE && i.A() == table:
			if i.B() >= bytecode.ConstantBit {
				loaded = l.from.Constants[i.B()-bytecode.ConstantBit]
			}
			if _, ok := loaded.(lua.LString); ok {
				keys = append(keys, loaded)
			}
			loaded = nil
			stores--
		}
	}
	return keys
}

// simpleField matches a store of a register or constant under a constant string,
// with the loads of those constants. The width is 0 for anything else.
func (l *lowering) simpleField(pc, table int) (field operator.Field, width int) {
	code := l.from.Code[pc:]
	for l.hasFarConstants() && width < 2 && code[width].Op() == lua.OP_LOADK && code[width].A() == table+1+width {
		width++
	}
	store := code[width]
	if store.Op() != lua.OP_SETTABLE || store.A() != table {
		return field, 0
	}
	used := 0
	constant := func(operand int) lua.LValue {
		if operand >= bytecode.ConstantBit {
			return l.from.Constants[operand-bytecode.ConstantBit]
		}
		if used < width && operand == code[used].A() {
			used++
			return l.from.Constants[code[used-1].Bx()]
		}
		return nil
	}
	key, isString := constant(store.B()).(lua.LString)
	field = operator.Field{Key: string(key), Constant: constant(store.C()), Register: store.C()}
	for i := range width + 1 {
		isString = isString && !l.isTarget[pc+i]
	}
	if !isString || used < width {
		return field, 0
	}
	return field, width + 1
}

// shape returns the one shape that the chunk's constructors with these keys share.
func (u *unit) shape(keys []lua.LValue) *operator.Shape {
	id := make([]byte, 0, 128)
	for _, key := range keys {
		text := key.(lua.LString)
		id = append(binary.AppendUvarint(id, uint64(len(text))), text...)
	}
	shape := u.shapes[string(id)]
	if shape == nil {
		if u.shapes == nil {
			u.shapes = map[string]*operator.Shape{}
		}
		shape = operator.NewShape(keys)
		u.shapes[string(id)] = shape
	}
	return shape
}
