package pretty

import (
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestFieldsAgreeWithAPlainSort(t *testing.T) {
	L := newState(t)
	for seed := range 40 {
		g, table := newGenerator(L, seed, anyData), L.NewTable()
		prefix := g.string()
		for range g.IntN(3000) {
			key := g.key()
			if name, ok := key.(lua.LString); ok {
				key = prefix + name
			}
			table.RawSet(key, []lua.LValue{lua.LNil, key, key, key}[g.IntN(4)])
		}
		length, size := measure(table)
		var groups [lua.LTString + 1][]field
		table.ForEach(func(key, value lua.LValue) {
			if n, ok := key.(lua.LNumber); !ok || n < 1 || n > lua.LNumber(length) || n != lua.LNumber(int(n)) {
				groups[key.Type()] = append(groups[key.Type()], field{key, value})
			}
		})
		slices.SortFunc(groups[lua.LTNumber], compareFields)
		slices.SortFunc(groups[lua.LTString], compareFields)
		want := slices.Concat(groups[lua.LTNumber], groups[lua.LTString])
		if len(want)+len(groups[lua.LTBool]) != size-length {
			t.Fatalf("seed %d: %d entries counted", seed, size)
		}
		for _, n := range []int{min(5, len(want)), len(want) / 3, len(want)} {
			if got := fields(table, length, size-length, n, Sorted); !slices.Equal(got, want[:n]) {
				t.Fatalf("seed %d: the first %d fields differ", seed, n)
			}
		}
	}
}
