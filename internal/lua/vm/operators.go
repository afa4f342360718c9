package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/libm"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

var arithmeticEvents = [...]string{
	lua.OP_ADD: "__add", lua.OP_SUB: "__sub", lua.OP_MUL: "__mul", lua.OP_DIV: "__div",
	lua.OP_MOD: "__mod", lua.OP_POW: "__pow", lua.OP_UNM: "__unm",
}

// Number returns n as a value, at a fraction of the cost of a conversion.
func Number(L *lua.LState, n float64) lua.LValue { return mirror.Number(L, n) }

func asNumber(value lua.LValue) (float64, bool) {
	if text, ok := value.(lua.LString); ok {
		return number.Parse(string(text))
	}
	n, ok := value.(lua.LNumber)
	return float64(n), ok
}

// arithmetic takes strings as numbers if it can, and else tries a metamethod.
func (s *site) arithmetic(left, right int) outcome {
	a, b := s.get(left), s.get(right)
	x, leftOK := asNumber(a)
	if y, ok := asNumber(b); ok && leftOK {
		return s.setNumber(s.A(), calculate(s.Op(), x, y))
	}
	if handler := eitherHandler(s.L, a, b, arithmeticEvents[s.Op()]); !isNil(handler) {
		return s.callHandler(handler, a, b)
	}
	if leftOK {
		return s.reject("perform arithmetic on", right, b)
	}
	return s.reject("perform arithmetic on", left, a)
}

func calculate(op int, x, y float64) float64 {
	switch op {
	case lua.OP_ADD:
		return x + y
	case lua.OP_SUB:
		return x - y
	case lua.OP_MUL:
		return x * y
	case lua.OP_DIV:
		return x / y
	case lua.OP_MOD:
		return number.Mod(x, y)
	case lua.OP_POW:
		return libm.Pow(x, y)
	}
	return -x
}

func (s *site) length(operand int) outcome {
	switch value := s.get(operand).(type) {
	case *lua.LTable:
		return s.setNumber(s.A(), float64(table.Len(value)))
	case lua.LString:
		return s.setNumber(s.A(), float64(len(value)))
	default:
		if handler := eitherHandler(s.L, value, lua.LNil, "__len"); !isNil(handler) {
			return s.callHandler(handler, value, lua.LNil)
		}
		return s.reject("get length of", operand, value)
	}
}

// eitherHandler returns the metamethod that a, or else b, has for an event.
func eitherHandler(L *lua.LState, a, b lua.LValue, event string) lua.LValue {
	if handler := table.Metafield(L, a, event); !isNil(handler) {
		return handler
	}
	return table.Metafield(L, b, event)
}

// sharedHandler returns the metamethod that both a and b have for an event.
func sharedHandler(L *lua.LState, a, b lua.LValue, event string) lua.LValue {
	handler := table.Metafield(L, a, event)
	if isNil(handler) || table.Metatable(L, a) == table.Metatable(L, b) || handler == table.Metafield(L, b, event) {
		return handler
	}
	return lua.LNil
}

// quickEqual compares two values, and is sure unless an __eq may have a say.
func quickEqual(a, b lua.LValue) (equal, sure bool) {
	switch x := a.(type) {
	case lua.LNumber:
		y, ok := b.(lua.LNumber)
		return ok && x == y, true
	case lua.LString:
		y, ok := b.(lua.LString)
		return ok && len(x) == len(y) && (len(x) == 0 || x[0] == y[0] && x == y), true
	case *lua.LTable:
		y, ok := b.(*lua.LTable)
		return x == y, x == y || !ok || !hasEq(x.Metatable)
	case *lua.LUserData:
		y, ok := b.(*lua.LUserData)
		return x == y, x == y || !ok || !hasEq(x.Metatable)
	}
	return mirror.Identical(a, b) || a == b, true
}

func hasEq(metatable lua.LValue) bool {
	t, ok := metatable.(*lua.LTable)
	return ok && !isNil(table.GetString(t, "__eq"))
}

func (s *site) equal(a, b lua.LValue) outcome {
	equal, sure := quickEqual(a, b)
	if !sure {
		if handler := sharedHandler(s.L, a, b, "__eq"); !isNil(handler) {
			return s.callHandler(handler, a, b)
		}
	}
	return s.branch(equal == (s.A() != 0))
}

// order does < and <=. Without an __le, a <= b is "not (b < a)".
func (s *site) order(a, b lua.LValue) outcome {
	orEqual := s.Op() == lua.OP_LE
	if less, ok := quickLess(a, b, orEqual); ok {
		return s.branch(less == (s.A() != 0))
	}
	if !orEqual {
		return s.callHandler(lessHandler(s.L, a, b), a, b)
	}
	if handler := sharedHandler(s.L, a, b, "__le"); !isNil(handler) && a.Type() == b.Type() {
		s.set(s.scratch(), lua.LFalse)
		return s.callHandler(handler, a, b)
	}
	s.set(s.scratch(), lua.LTrue)
	return s.callHandler(lessHandler(s.L, a, b), b, a)
}

// Less returns a < b as Lua code would.
func Less(L *lua.LState, a, b lua.LValue) bool {
	if less, ok := quickLess(a, b, false); ok {
		return less
	}
	return isTrue(Apply(L, lessHandler(L, a, b), a, b))
}

func quickLess(a, b lua.LValue, orEqual bool) (less, ok bool) {
	if isNumber(a) && isNumber(b) {
		return numberOf(a) < numberOf(b) || orEqual && numberOf(a) == numberOf(b), true
	}
	x, y, ok := texts(a, b)
	return x < y || orEqual && x == y, ok
}

// lessHandler returns the __lt of a and b, which must have one.
func lessHandler(L *lua.LState, a, b lua.LValue) lua.LValue {
	if a.Type() != b.Type() {
		runtimeError(L, "attempt to compare "+a.Type().String()+" with "+b.Type().String())
	}
	handler := sharedHandler(L, a, b, "__lt")
	if isNil(handler) {
		runtimeError(L, "attempt to compare two "+a.Type().String()+" values")
	}
	return handler
}
