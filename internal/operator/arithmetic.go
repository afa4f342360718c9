package operator

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/layout"
	"github.com/gluap-lua/gluap/internal/libm"
	"github.com/gluap-lua/gluap/internal/number"
)

var events = [...]string{
	lua.OP_ADD: "__add", lua.OP_SUB: "__sub", lua.OP_MUL: "__mul", lua.OP_DIV: "__div",
	lua.OP_MOD: "__mod", lua.OP_POW: "__pow", lua.OP_UNM: "__unm",
}

// Arithmetic returns the helper for an opcode from ADD to UNM. It sets A from B
// and C, which for UNM must be the same.
func Arithmetic(opcode int) lua.LGFunction {
	return func(L *lua.LState) int {
		s, operands := enter(L)
		s.arithmetic(opcode, operands)
		return 0
	}
}

// Modulo is Arithmetic for MOD, which is common enough to earn a short cut.
func Modulo(L *lua.LState) int {
	s, operands := enter(L)
	x, isNumber := s.get(operands.B()).(lua.LNumber)
	if y, ok := s.get(operands.C()).(lua.LNumber); ok && isNumber {
		s.set(operands.A(), layout.Number(L, number.Mod(float64(x), float64(y))))
	} else {
		s.arithmetic(lua.OP_MOD, operands)
	}
	return 0
}

func (s site) arithmetic(opcode int, operands bytecode.Instruction) {
	s.set(operands.A(), s.coerceOrDelegate(opcode, operands, s.get(operands.B()), s.get(operands.C())))
}

func calculate(opcode int, x, y float64) float64 {
	switch opcode {
	case lua.OP_MOD:
		return number.Mod(x, y)
	case lua.OP_ADD:
		return x + y
	case lua.OP_SUB:
		return x - y
	case lua.OP_MUL:
		return x * y
	case lua.OP_DIV:
		return x / y
	case lua.OP_POW:
		return libm.Pow(x, y)
	}
	return -x
}

// coerceOrDelegate takes strings as numbers if it can, and else tries a metamethod.
func (s site) coerceOrDelegate(opcode int, operands bytecode.Instruction, b, c lua.LValue) lua.LValue {
	x, leftOK := toNumber(b)
	if y, ok := toNumber(c); ok && leftOK {
		return layout.Number(s.L, calculate(opcode, x, y))
	}
	result := s.metamethod(events[opcode], b, c)
	if result == nil && leftOK {
		s.reject("perform arithmetic on", operands.C(), c)
	} else if result == nil {
		s.reject("perform arithmetic on", operands.B(), b)
	}
	return result
}

func toNumber(value lua.LValue) (float64, bool) {
	switch value := value.(type) {
	case lua.LNumber:
		return float64(value), true
	case lua.LString:
		return number.Parse(string(value))
	}
	return 0, false
}

// CheckLoop makes numbers of the three values of a numeric for, from register A on.
func CheckLoop(L *lua.LState) int {
	s, operands := enter(L)
	for i, role := range [...]string{"initial value", "limit", "step"} {
		value := s.get(operands.A() + i)
		if _, ok := value.(lua.LNumber); ok {
			continue
		}
		n, ok := toNumber(value)
		if !ok {
			s.raise("'for' %s must be a number", role)
		}
		s.set(operands.A()+i, lua.LNumber(n))
	}
	return 0
}
