package mathlib

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/libm"
)

// AddLuaJIT gives the open library LuaJIT's extensions.
func AddLuaJIT(L *lua.LState) {
	random := new(tausworthe)
	random.seed(0)
	arg.Extend(L, "math", arg.Funcs{"log": log, "random": random.random, "randomseed": random.randomseed})
}

// log takes a base. It rounds where LuaJIT does, which decides whether
// log(1000, 10) is 3.
func log(L *lua.LState) int {
	x := arg.Number(L, 1)
	if L.GetTop() == 1 {
		return arg.ReturnNumber(L, libm.Log(x))
	}
	return arg.ReturnNumber(L, libm.Log2(x)*(1/libm.Log2(arg.Number(L, 2))))
}

// A tausworthe is L'Ecuyer's generator of four shift registers, with a period
// of 2^223. A seeded program prints what it prints under luajit.
type tausworthe [len(registers)]uint64

// registers holds the parameters of each: its length in bits, tap and step.
var registers = [...]struct{ bits, tap, step uint }{{63, 31, 18}, {58, 19, 28}, {55, 24, 7}, {47, 21, 8}}

func (g *tausworthe) seed(x float64) {
	for i, register := range registers {
		x = float64(x*math.Pi) + math.E // the conversion forbids a fused operation
		g[i] = math.Float64bits(x)
		if lowest := uint64(1) << (64 - register.bits); g[i] < lowest {
			g[i] += lowest // or the register would be all zeros
		}
	}
	for range 10 {
		g.draw()
	}
}

// draw returns 52 random bits as a fraction.
func (g *tausworthe) draw() float64 {
	var mixed uint64
	for i, r := range registers {
		kept := g[i] >> (64 - r.bits) << (64 - r.bits)
		g[i] = (g[i]<<r.tap^g[i])>>(r.bits-r.step) ^ kept<<r.step
		mixed ^= g[i]
	}
	return float64(mixed&(1<<52-1)) / (1 << 52)
}

func (g *tausworthe) randomseed(L *lua.LState) int {
	g.seed(arg.Number(L, 1))
	return 0
}

// random, like LuaJIT's, does not check that its interval is whole or in order.
func (g *tausworthe) random(L *lua.LState) int {
	fraction := g.draw()
	switch L.GetTop() {
	case 0:
		return arg.ReturnNumber(L, fraction)
	case 1:
		return arg.ReturnNumber(L, math.Floor(fraction*arg.Number(L, 1))+1)
	}
	low, high := arg.Number(L, 1), arg.Number(L, 2)
	return arg.ReturnNumber(L, math.Floor(fraction*(high-low+1))+low)
}
