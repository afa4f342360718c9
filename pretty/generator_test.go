package pretty

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

// A dataKind is what a text can carry without loss.
type dataKind int

const (
	roundNumbers dataKind = iota // trees with numbers of few digits
	jsonData
	anyData
)

// A generator makes seeded random Lua data.
type generator struct {
	*rand.Rand
	L      *lua.LState
	kind   dataKind
	tables []*lua.LTable
}

func newGenerator(L *lua.LState, seed int, kind dataKind) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), L: L, kind: kind}
}

func (g *generator) value(depth int) lua.LValue {
	switch choice := g.IntN(5 + 3*depth); {
	case choice < 2:
		return g.number()
	case choice < 4:
		return g.string()
	case choice == 4:
		return lua.LBool(g.IntN(2) == 0)
	case choice == 5 && g.kind == anyData && len(g.tables) > 0:
		return g.tables[g.IntN(len(g.tables))]
	}
	t := g.L.CreateTable(0, 0)
	g.tables = append(g.tables, t)
	items := g.IntN(5)
	for i := range items {
		t.RawSetInt(i+1, g.value(depth-1))
	}
	for range g.IntN(4) {
		if g.kind != jsonData {
			t.RawSet(g.key(), g.value(depth-1))
		} else if items == 0 {
			t.RawSet(g.string(), g.value(depth-1))
		}
	}
	return t
}

func (g *generator) key() lua.LValue {
	key := g.value(0)
	if n, ok := key.(lua.LNumber); ok && (n != n || n == 0 || n > 1e3 && n < 1e8) {
		return lua.LNumber(g.IntN(9))
	}
	return key
}

func (g *generator) number() lua.LNumber {
	if g.kind == roundNumbers || g.IntN(3) == 0 {
		return lua.LNumber(g.IntN(400)-100) / 4
	}
	n := math.Float64frombits(g.Uint64())
	if g.IntN(2) == 0 {
		edges := []float64{0, 0.1, 1.0 / 3, 1e15, 1<<53 + 2, 1 << 63, 5e-324, math.MaxFloat64, math.Inf(1), math.NaN()}
		n = edges[g.IntN(len(edges))] * float64(1-2*g.IntN(2))
	}
	if g.kind == jsonData && (math.IsNaN(n) || math.IsInf(n, 0)) {
		return 0
	}
	return lua.LNumber(n)
}

func (g *generator) string() lua.LString {
	pieces := []string{"a", "end", "goto", "1", " ", `"`, `\`, "]]", "\n", "\r", "\x00", "\x1b", "\x7f", "é", "漢", "😀", "\u009b", "\u202e"}
	var s []byte
	for range g.IntN(5) {
		if g.kind != jsonData && g.IntN(4) == 0 {
			s = append(s, byte(g.IntN(256)))
		} else {
			s = append(s, pieces[g.IntN(len(pieces))]...)
		}
	}
	return lua.LString(s)
}

// fingerprint returns a text that is equal only for equal data. The same Lua
// code runs under lua5.1.
func fingerprint(t testing.TB, L *lua.LState, value lua.LValue) string {
	t.Helper()
	if L.GetGlobal("fingerprint") == lua.LNil {
		source, err := os.ReadFile("testdata/fingerprint.lua")
		if err != nil {
			t.Fatal(err)
		}
		L.SetGlobal("fingerprint", eval(t, L, string(source)))
	}
	if err := L.CallByParam(lua.P{Fn: L.GetGlobal("fingerprint"), NRet: 1, Protect: true}, value); err != nil {
		t.Fatal(err)
	}
	defer L.Pop(1)
	return L.ToString(-1)
}
