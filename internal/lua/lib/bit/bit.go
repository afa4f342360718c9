// Package bit is the "bit" module, with the interface of LuaBitOp: operations
// on signed 32-bit integers.
package bit

import (
	"fmt"
	"math"
	"math/bits"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
)

// Load returns the module, which it also makes a global.
func Load(L *lua.LState) int {
	return arg.Return(L, arg.Register(L, "bit", arg.Funcs{
		"arshift": shift(func(x uint32, n int) uint32 { return uint32(int32(x) >> n) }),
		"band":    fold(func(x, y uint32) uint32 { return x & y }),
		"bnot":    unary(func(x uint32) uint32 { return ^x }),
		"bor":     fold(func(x, y uint32) uint32 { return x | y }),
		"bswap":   unary(bits.ReverseBytes32),
		"bxor":    fold(func(x, y uint32) uint32 { return x ^ y }),
		"lshift":  shift(func(x uint32, n int) uint32 { return x << n }),
		"rol":     shift(bits.RotateLeft32),
		"ror":     shift(func(x uint32, n int) uint32 { return bits.RotateLeft32(x, -n) }),
		"rshift":  shift(func(x uint32, n int) uint32 { return x >> n }),
		"tobit":   unary(func(x uint32) uint32 { return x }),
		"tohex":   tohex,
	}))
}

// operand returns argument n, rounded and taken modulo 2^32. Adding the offset
// leaves just that in the low bits of the float.
func operand(L *lua.LState, n int) uint32 {
	const offset = 1<<52 + 1<<51
	return uint32(math.Float64bits(arg.Number(L, n) + offset))
}

func result(L *lua.LState, x uint32) int { return arg.ReturnNumber(L, float64(int32(x))) }

func unary(f func(uint32) uint32) lua.LGFunction {
	return func(L *lua.LState) int { return result(L, f(operand(L, 1))) }
}

func shift(f func(x uint32, n int) uint32) lua.LGFunction {
	return func(L *lua.LState) int { return result(L, f(operand(L, 1), int(operand(L, 2)%32))) }
}

func fold(f func(x, y uint32) uint32) lua.LGFunction {
	return func(L *lua.LState) int {
		x := operand(L, 1)
		for n := L.GetTop(); n > 1; n-- {
			x = f(x, operand(L, n))
		}
		return result(L, x)
	}
}

// tohex takes a count of digits, which is negative for upper case.
func tohex(L *lua.LState) int {
	const allDigits = 8
	x, digits, format := operand(L, 1), int64(allDigits), "%08x"
	if L.GetTop() >= 2 {
		digits = int64(int32(operand(L, 2)))
	}
	if digits < 0 {
		digits, format = -digits, "%08X"
	}
	return arg.Return(L, lua.LString(fmt.Sprintf(format, x)[max(allDigits-digits, 0):]))
}
