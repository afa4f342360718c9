// Package arg checks the arguments of library functions, with Lua 5.1's
// conversions and messages. Arguments are numbered from 1. The Opt functions
// return their fallback for an argument that is nil or absent.
package arg

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// at is L.Get for an argument, but small enough to be inlined.
func at(L *lua.LState, n int) lua.LValue {
	if arguments := mirror.Arguments(L); n <= len(arguments) {
		return arguments[n-1]
	}
	return lua.LNil
}

// TypeError raises "bad argument #n to 'f' (want expected, got ...)".
func TypeError(L *lua.LState, n int, want string) {
	got := "no value"
	if n <= L.GetTop() {
		got = at(L, n).Type().String()
	}
	vm.ArgError(L, n, want+" expected, got "+got)
}

// Any returns argument n, which may be nil but not absent.
func Any(L *lua.LState, n int) lua.LValue {
	if n > L.GetTop() {
		vm.ArgError(L, n, "value expected")
	}
	return at(L, n)
}

// IsNil reports whether argument n is nil or absent.
func IsNil(L *lua.LState, n int) bool {
	_, isNil := at(L, n).(*lua.LNilType)
	return isNil
}

// ToString converts a string or a number to a string.
func ToString(value lua.LValue) (string, bool) {
	switch v := value.(type) {
	case lua.LString:
		return string(v), true
	case lua.LNumber:
		return number.Format(float64(v)), true
	}
	return "", false
}

// ToNumber converts a number, or a string that spells one, to a number.
func ToNumber(value lua.LValue) (float64, bool) {
	switch v := value.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		return number.Parse(string(v))
	}
	return 0, false
}

// String returns argument n, a string or a number, as a string.
func String(L *lua.LState, n int) string {
	value := at(L, n)
	if s, ok := value.(lua.LString); ok {
		return string(s)
	}
	if value.Type() != lua.LTNumber {
		TypeError(L, n, "string")
	}
	return PlainText(L, value)
}

// PlainText returns what tostring gives for a value without a metamethod.
func PlainText(L *lua.LState, value lua.LValue) string {
	if n, ok := value.(lua.LNumber); ok {
		return number.Format(vm.AsWritten(L, n))
	}
	return value.String()
}

// OptString is String with a fallback.
func OptString(L *lua.LState, n int, fallback string) string {
	if IsNil(L, n) {
		return fallback
	}
	return String(L, n)
}

// Number returns argument n, a number or a string that spells one.
func Number(L *lua.LState, n int) float64 {
	value := at(L, n)
	if x, ok := value.(lua.LNumber); ok {
		return float64(x)
	}
	x, ok := ToNumber(value)
	if !ok {
		TypeError(L, n, "number")
	}
	return x
}

// OptNumber is Number with a fallback.
func OptNumber(L *lua.LState, n int, fallback float64) float64 {
	if IsNil(L, n) {
		return fallback
	}
	return Number(L, n)
}

// Int returns argument n as a C int: without its fraction, wrapped to 32 bits.
func Int(L *lua.LState, n int) int {
	return int(int32(number.Truncate(Number(L, n))))
}

// OptInt is Int with a fallback.
func OptInt(L *lua.LState, n, fallback int) int {
	if IsNil(L, n) {
		return fallback
	}
	return Int(L, n)
}

// Long is Int without the wrapping, for positions and sizes.
func Long(L *lua.LState, n int) int {
	return int(min(max(number.Truncate(Number(L, n)), math.MinInt), math.MaxInt))
}

// OptLong is Long with a fallback.
func OptLong(L *lua.LState, n, fallback int) int {
	if IsNil(L, n) {
		return fallback
	}
	return Long(L, n)
}

// Table returns argument n, a table.
func Table(L *lua.LState, n int) *lua.LTable {
	t, ok := at(L, n).(*lua.LTable)
	if !ok {
		TypeError(L, n, "table")
	}
	return t
}

// Function returns argument n, a function.
func Function(L *lua.LState, n int) *lua.LFunction {
	fn, ok := at(L, n).(*lua.LFunction)
	if !ok {
		TypeError(L, n, "function")
	}
	return fn
}

// Option returns the index in options of argument n. An empty fallback makes
// the argument required.
func Option(L *lua.LState, n int, fallback string, options ...string) int {
	name := fallback
	if fallback == "" || !IsNil(L, n) {
		name = String(L, n)
	}
	index := slices.Index(options, name)
	if index < 0 {
		vm.ArgError(L, n, "invalid option '"+name+"'")
	}
	return index
}
