package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// AddLuaJIT gives a state from NewState what LuaJIT's VM does and Lua 5.1's does not.
func AddLuaJIT(L *lua.LState) {
	YieldAnywhere(L)
	stateOf(L).followsLuaJIT = true
}

// AsWritten returns what package number should turn into the text of n.
func AsWritten(L *lua.LState, n lua.LNumber) float64 {
	if n == lua.LNumber(int32(n)) {
		return float64(n)
	}
	if s := stateOf(L); s != nil && s.followsLuaJIT {
		return number.AsLuaJITWrites(float64(n))
	}
	return float64(n)
}

// startLoopAsLuaJIT runs a numeric for's first turn with the start itself, where
// 5.1 subtracts the step and adds it again. A step of 0 counts upwards.
func (s *site) startLoopAsLuaJIT(start, limit, step float64) {
	isZero := step == 0 && !math.Signbit(step)
	if isZero && !(start <= limit) || !isZero && !isWithin(start, limit, step) {
		s.frame.PC += s.Offset() + 1
		return
	}
	if isZero {
		s.setNumber(s.A()+1, start) // which later turns then never pass
	}
	s.set(s.A()+3, s.get(s.A()))
}

// Vararg returns the place of the n-th value of "..." in a live frame, counted
// from 1, or nil. It is good for as long as one from Local.
func (f Frame) Vararg(n int) *lua.LValue {
	if varargs := f.varargs(); 1 <= n && n <= len(varargs) {
		return &varargs[n-1]
	}
	return nil
}
