package tablib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/operator"
)

// A plainOrder evaluates an order function without calling it, since the calls
// are most of the cost of a sort. Most such functions only look at fields and
// compare them. Nothing here has an effect, so on meeting anything else (a
// call, a store, a loop, a metamethod, an error) it can give up and leave the
// whole comparison to the VM.
type plainOrder struct {
	L         *lua.LState
	order     *lua.LFunction
	source    *bytecode.Function
	registers []lua.LValue
}

// newPlainOrder returns nil if the function is of no use to it.
func newPlainOrder(L *lua.LState, order *lua.LFunction) *plainOrder {
	if order.IsG {
		return nil
	}
	source := bytecode.Original(order.Proto)
	if source == nil || source.Parameters != 2 || source.Vararg != 0 {
		return nil
	}
	return &plainOrder{L, order, source, make([]lua.LValue, source.Registers)}
}

// less returns the truth of what the function returns, or gives up.
func (o *plainOrder) less(a, b lua.LValue) (less, ok bool) {
	code, r := o.source.Code, o.registers
	r[0], r[1] = a, b
	for n := 2; n < len(r); n++ {
		r[n] = lua.LNil
	}
	for pc := 0; ; pc++ {
		skip := false // over the next instruction
		switch i := code[pc]; i.Op() {
		case lua.OP_RETURN:
			return i.B() > 1 && lua.LVAsBool(r[i.A()]), i.B() > 0
		case lua.OP_JMP:
			if i.Offset() < 0 {
				return false, false
			}
			pc += i.Offset()
		case lua.OP_LT, lua.OP_LE, lua.OP_EQ:
			holds, ok := compare(i.Op(), o.operand(i.B()), o.operand(i.C()))
			if !ok {
				return false, false
			}
			skip = holds != (i.A() != 0)
		case lua.OP_TEST:
			skip = lua.LVAsBool(r[i.A()]) != (i.C() != 0)
		case lua.OP_TESTSET:
			if skip = lua.LVAsBool(r[i.B()]) != (i.C() != 0); !skip {
				r[i.A()] = r[i.B()]
			}
		case lua.OP_LOADBOOL:
			r[i.A()], skip = lua.LBool(i.B() != 0), i.C() != 0
		default:
			value := o.value(i)
			if value == nil {
				return false, false
			}
			r[i.A()] = value
		}
		if skip {
			pc++
		}
	}
}

func (o *plainOrder) operand(n int) lua.LValue {
	if n&bytecode.ConstantBit != 0 {
		return o.source.Constants[n&^bytecode.ConstantBit]
	}
	return o.registers[n]
}

// value returns what an instruction computes, or Go's nil to give up.
func (o *plainOrder) value(i bytecode.Instruction) lua.LValue {
	switch i.Op() {
	case lua.OP_GETTABLE:
		return field(o.operand(i.B()), o.operand(i.C()))
	case lua.OP_GETGLOBAL:
		return field(o.order.Env, o.source.Constants[i.Bx()])
	case lua.OP_GETUPVAL:
		return o.order.Upvalues[i.B()].Value()
	case lua.OP_MOVE:
		return o.registers[i.B()]
	case lua.OP_LOADK:
		return o.source.Constants[i.Bx()]
	case lua.OP_NOT:
		return lua.LBool(lua.LVIsFalse(o.registers[i.B()]))
	case lua.OP_LEN:
		switch of := o.registers[i.B()].(type) {
		case lua.LString:
			return mirror.Number(o.L, float64(len(of)))
		case *lua.LTable:
			return mirror.Number(o.L, float64(operator.Length(of)))
		}
	}
	return nil
}

// field returns Go's nil unless indexing is sure to involve no metamethod.
func field(of, key lua.LValue) lua.LValue {
	table, ok := of.(*lua.LTable)
	if !ok {
		return nil
	}
	value := table.RawGet(key)
	if _, absent := value.(*lua.LNilType); absent && table.Metatable != lua.LNil {
		return nil
	}
	return value
}

// compare applies OP_LT, OP_LE or OP_EQ, unless that could involve a metamethod
// or an error.
func compare(op int, a, b lua.LValue) (holds, ok bool) {
	switch a := a.(type) {
	case lua.LNumber:
		if b, ok := b.(lua.LNumber); ok {
			return relate(op, a, b), true
		}
	case lua.LString:
		if b, ok := b.(lua.LString); ok {
			return relate(op, a, b), true
		}
	case *lua.LTable, *lua.LUserData:
		if a.Type() == b.Type() {
			return false, false
		}
	}
	return a == b, op == lua.OP_EQ
}

func relate[T lua.LNumber | lua.LString](op int, a, b T) bool {
	switch op {
	case lua.OP_LT:
		return a < b
	case lua.OP_LE:
		return a <= b
	}
	return a == b
}
