package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// AddLuaJIT gives a state from NewState what LuaJIT's VM does and Lua 5.1's does not.
func AddLuaJIT(L *lua.LState) {
	YieldAnywhere(L)
	stateOf(L).writesAsLuaJIT = true
}

// AsWritten returns what package number should turn into the text of n.
func AsWritten(L *lua.LState, n lua.LNumber) float64 {
	if n == lua.LNumber(int32(n)) {
		return float64(n)
	}
	if s := stateOf(L); s != nil && s.writesAsLuaJIT {
		return number.AsLuaJITWrites(float64(n))
	}
	return float64(n)
}

// Vararg returns the place of the n-th value of "..." in a live frame, counted
// from 1, or nil. It is good for as long as one from Local.
func (f Frame) Vararg(n int) *lua.LValue {
	if varargs := f.varargs(); 1 <= n && n <= len(varargs) {
		return &varargs[n-1]
	}
	return nil
}
