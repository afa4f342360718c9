package operator

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/libm"
	"github.com/gluap-lua/gluap/internal/lua/number"
)

var events = [...]string{
	lua.OP_ADD: "__add", lua.OP_SUB: "__sub", lua.OP_MUL: "__mul", lua.OP_DIV: "__div",
	lua.OP_MOD: "__mod", lua.OP_POW: "__pow", lua.OP_UNM: "__unm",
}

// The VM's own arithmetic reads strings by Go's rules, where "010" is 8, tries
// metamethods in the wrong order and loses the sign of zero. Each operator has
// its own helper here, since one for all would be a third slower.

// Add sets A to B + C.
func Add(L *lua.LState) int {
	s, i := enter(L)
	x, isNumber := s.get(i.B()).(lua.LNumber)
	if y, ok := s.get(i.C()).(lua.LNumber); ok && isNumber {
		s.set(i.A(), mirror.Number(L, float64(x+y)))
	} else {
		s.arithmetic(lua.OP_ADD, i.A(), i.B(), i.C())
	}
	return 0
}

// Subtract sets A to B - C.
func Subtract(L *lua.LState) int {
	s, i := enter(L)
	x, isNumber := s.get(i.B()).(lua.LNumber)
	if y, ok := s.get(i.C()).(lua.LNumber); ok && isNumber {
		s.set(i.A(), mirror.Number(L, float64(x-y)))
	} else {
		s.arithmetic(lua.OP_SUB, i.A(), i.B(), i.C())
	}
	return 0
}

// Multiply sets A to B * C.
func Multiply(L *lua.LState) int {
	s, i := enter(L)
	x, isNumber := s.get(i.B()).(lua.LNumber)
	if y, ok := s.get(i.C()).(lua.LNumber); ok && isNumber {
		s.set(i.A(), mirror.Number(L, float64(x*y)))
	} else {
		s.arithmetic(lua.OP_MUL, i.A(), i.B(), i.C())
	}
	return 0
}

// Divide sets A to B / C.
func Divide(L *lua.LState) int {
	s, i := enter(L)
	x, isNumber := s.get(i.B()).(lua.LNumber)
	if y, ok := s.get(i.C()).(lua.LNumber); ok && isNumber {
		s.set(i.A(), mirror.Number(L, float64(x/y)))
	} else {
		s.arithmetic(lua.OP_DIV, i.A(), i.B(), i.C())
	}
	return 0
}

// Modulo sets A to B % C.
func Modulo(L *lua.LState) int {
	s, i := enter(L)
	x, isNumber := s.get(i.B()).(lua.LNumber)
	if y, ok := s.get(i.C()).(lua.LNumber); ok && isNumber {
		s.set(i.A(), mirror.Number(L, number.Mod(float64(x), float64(y))))
	} else {
		s.arithmetic(lua.OP_MOD, i.A(), i.B(), i.C())
	}
	return 0
}

// Power sets A to B ^ C.
func Power(L *lua.LState) int {
	s, i := enter(L)
	s.arithmetic(lua.OP_POW, i.A(), i.B(), i.C())
	return 0
}

// Negate sets A to -B.
func Negate(L *lua.LState) int {
	s, i := enter(L)
	s.arithmetic(lua.OP_UNM, i.A(), i.B(), i.B())
	return 0
}

// arithmetic takes strings as numbers if it can, and else tries a metamethod.
func (s site) arithmetic(opcode, target, left, right int) {
	a, b := s.get(left), s.get(right)
	x, leftOK := toNumber(a)
	if y, ok := toNumber(b); ok && leftOK {
		s.set(target, mirror.Number(s.L, calculate(opcode, x, y)))
	} else if result := s.metamethod(events[opcode], a, b); result != nil {
		s.set(target, result)
	} else if leftOK {
		s.reject("perform arithmetic on", right, b)
	} else {
		s.reject("perform arithmetic on", left, a)
	}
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
