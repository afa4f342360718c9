package mathlib

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	longLag  = 31
	shortLag = 3
	maxDraw  = math.MaxInt32
)

// A generator gives the sequence of glibc's rand, so that a seeded program
// prints what it prints under lua5.1 on Linux. Each word is the sum of those
// longLag and shortLag before it.
type generator struct {
	words  [longLag]uint32
	oldest int
	seeded bool
}

func (g *generator) seed(seed int) {
	if seed == 0 {
		seed = 1
	}
	word := int64(seed)
	for i := range g.words {
		g.words[i] = uint32(word)
		word = (word*16807%maxDraw + maxDraw) % maxDraw
	}
	g.oldest, g.seeded = shortLag, true
	for range 10 * longLag {
		g.draw()
	}
}

func (g *generator) draw() uint32 {
	if !g.seeded {
		g.seed(1)
	}
	word := g.words[g.oldest] + g.words[(g.oldest+longLag-shortLag)%longLag]
	g.words[g.oldest] = word
	g.oldest = (g.oldest + 1) % longLag
	return word >> 1
}

func (g *generator) randomseed(L *lua.LState) int {
	g.seed(arg.Int(L, 1))
	return 0
}

func (g *generator) random(L *lua.LState) int {
	fraction := float64(g.draw()%maxDraw) / maxDraw
	var low, high int
	switch L.GetTop() {
	case 0:
		return arg.ReturnNumber(L, fraction)
	case 1:
		low, high = 1, arg.Int(L, 1)
	case 2:
		low, high = arg.Int(L, 1), arg.Int(L, 2)
	default:
		vm.Raise(L, "wrong number of arguments")
	}
	if low > high {
		vm.ArgError(L, L.GetTop(), "interval is empty")
	}
	size := float64(high) - float64(low) + 1
	return arg.ReturnNumber(L, math.Floor(fraction*size)+float64(low))
}
