package operator_test

import (
	"math/rand/v2"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/operator"
)

// The other operators are compared with lua5.1's in package compile.

func TestLengthPicksTheBorderOfLua51(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	for source, want := range map[string]int{
		"t = {nil, nil, 3}":                                       3,
		"t = {1, 2, 3, nil, 5, nil}":                              3,
		"t = (function(...) return {...} end)(nil, nil, 3)":       3,
		"t = {0, unpack({}, 1, 4)} t[5] = 5":                      5,
		"t = {} for i = 1, 10 do t[i] = i end t[5], t[10] = nil":  9,
		"t = {} for i = 1, 6 do t[i] = i end t[4], t[6] = nil":    3,
		"t = {} t[2] = 1":                                         0,
		"t = {} t[100], t[101] = 1, 1":                            0,
		"t = {1, 2, 3} t[10] = 1":                                 3,
		"t = {} t[1] = 1 t[2] = 2 t[4] = 4":                       4,
		"t = {} for i = 1, 10 do t[i] = i end t[1] = nil":         10,
		"t = {} for i = 1, 99 do t[i] = i end t[99], t[98] = nil": 97,
	} {
		function, err := compile.Load(L, source, "=test")
		if err != nil {
			t.Fatal(err)
		}
		L.Push(function)
		L.Call(0, 0)
		if got := operator.Length(L.GetGlobal("t").(*lua.LTable)); got != want {
			t.Errorf("%s: got %d, want %d", source, got, want)
		}
	}
}

func TestLengthIsAlwaysABorder(t *testing.T) {
	defer func(limit int) { lua.MaxArrayIndex = limit }(lua.MaxArrayIndex)
	lua.MaxArrayIndex = 12 // so that tables go on into their hash part
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		table, holes := &lua.LTable{Metatable: lua.LNil}, 1+random.IntN(30)
		for i := range random.IntN(30) {
			if table.RawSetInt(i+1, lua.LTrue); random.IntN(holes) == 0 {
				table.RawSetInt(i+1, lua.LNil)
			}
		}
		n := lua.LNumber(operator.Length(table))
		if n > 0 && table.RawGet(n) == lua.LNil || table.RawGet(n+1) != lua.LNil {
			t.Fatalf("%v is no border", n)
		}
	}
}
