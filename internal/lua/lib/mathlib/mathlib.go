// Package mathlib is Lua 5.1's math library.
package mathlib

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/libm"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const radiansPerDegree = float64(math.Pi) / 180

// Open installs the math table.
func Open(L *lua.LState) {
	random := &generator{}
	module := arg.Register(L, "math", arg.Funcs{
		"abs":        unary(math.Abs),
		"acos":       unary(libm.Acos),
		"asin":       unary(libm.Asin),
		"atan":       unary(libm.Atan),
		"atan2":      binary(libm.Atan2),
		"ceil":       unary(math.Ceil),
		"cos":        unary(libm.Cos),
		"cosh":       unary(libm.Cosh),
		"deg":        unary(func(x float64) float64 { return x / radiansPerDegree }),
		"exp":        unary(libm.Exp),
		"floor":      unary(math.Floor),
		"fmod":       binary(libm.Mod),
		"frexp":      frexp,
		"ldexp":      ldexp,
		"log":        unary(libm.Log),
		"log10":      unary(libm.Log10),
		"max":        maximum,
		"min":        minimum,
		"modf":       modf,
		"pow":        binary(libm.Pow),
		"rad":        unary(func(x float64) float64 { return x * radiansPerDegree }),
		"random":     random.random,
		"randomseed": random.randomseed,
		"sin":        unary(libm.Sin),
		"sinh":       unary(libm.Sinh),
		"sqrt":       unary(math.Sqrt),
		"tan":        unary(libm.Tan),
		"tanh":       unary(libm.Tanh),
	})
	table.SetString(L, module, "mod", table.GetString(module, "fmod"))
	table.SetString(L, module, "pi", lua.LNumber(math.Pi))
	table.SetString(L, module, "huge", lua.LNumber(math.Inf(1)))
}

func unary(f func(float64) float64) lua.LGFunction {
	return func(L *lua.LState) int { return arg.ReturnNumber(L, f(arg.Number(L, 1))) }
}

func binary(f func(x, y float64) float64) lua.LGFunction {
	return func(L *lua.LState) int {
		y := arg.Number(L, 2) // lua5.1 checks the second first
		return arg.ReturnNumber(L, f(arg.Number(L, 1), y))
	}
}

func frexp(L *lua.LState) int {
	mantissa, exponent := math.Frexp(arg.Number(L, 1))
	return arg.Return(L, vm.Number(L, mantissa), vm.Number(L, float64(exponent)))
}

func ldexp(L *lua.LState) int {
	exponent := arg.Int(L, 2)
	return arg.ReturnNumber(L, math.Ldexp(arg.Number(L, 1), exponent))
}

func modf(L *lua.LState) int {
	whole, fraction := math.Modf(arg.Number(L, 1))
	switch {
	case math.IsInf(whole, 0):
		fraction = math.Copysign(0, whole)
	case math.IsNaN(whole):
		fraction = whole
	}
	return arg.Return(L, vm.Number(L, whole), vm.Number(L, fraction))
}

// maximum and minimum pass over a NaN unless it comes first, unlike Go's.

func maximum(L *lua.LState) int {
	best := arg.Number(L, 1)
	for n := 2; n <= L.GetTop(); n++ {
		if x := arg.Number(L, n); x > best {
			best = x
		}
	}
	return arg.ReturnNumber(L, best)
}

func minimum(L *lua.LState) int {
	best := arg.Number(L, 1)
	for n := 2; n <= L.GetTop(); n++ {
		if x := arg.Number(L, n); x < best {
			best = x
		}
	}
	return arg.ReturnNumber(L, best)
}
