package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"
)

// AddLuaJIT gives a state from NewState what LuaJIT's VM does and Lua 5.1's does not.
func AddLuaJIT(L *lua.LState) {
	YieldAnywhere(L)
	stateOf(L).dropsNaNSign = true
}

// AsWritten returns n ready to become text. LuaJIT writes every NaN as "nan".
func AsWritten(L *lua.LState, n lua.LNumber) float64 {
	if n != n {
		return nanAsWritten(L, float64(n))
	}
	return float64(n)
}

func nanAsWritten(L *lua.LState, nan float64) float64 {
	if s := stateOf(L); s != nil && s.dropsNaNSign {
		return math.Abs(nan)
	}
	return nan
}

// Vararg returns the place of the n-th value of "..." in a live frame, counted
// from 1, or nil. It is good for as long as one from Local.
func (f Frame) Vararg(n int) *lua.LValue {
	if varargs := f.varargs(); 1 <= n && n <= len(varargs) {
		return &varargs[n-1]
	}
	return nil
}
