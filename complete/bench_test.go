package complete_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
)

// BenchmarkTab reports a Tab in a large table as a multiple of a bare ForEach
// over it. The two alternate, so that both meet the same load and garbage.
func BenchmarkTab(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	numbered := func(i int) lua.LValue { return lua.LString(fmt.Sprint("key", i)) }
	words := func(int) lua.LValue {
		word := make([]byte, 6+random.IntN(10))
		for i := range word {
			word[i] = byte('a' + random.IntN(26))
		}
		return lua.LString(word)
	}
	for _, bench := range []struct {
		name, line string
		size       int
		key        func(i int) lua.LValue
	}{
		{"narrow", "t.key9999", 100_000, numbered},
		{"empty", "t.", 100_000, numbered},
		{"shared-prefix", "t.ke", 100_000, numbered},
		{"subsequence", "t.k9999", 100_000, numbered},
		{"wide-subsequence", "t.ky", 100_000, numbered},
		{"integers", "t[", 100_000, func(i int) lua.LValue { return lua.LNumber(i + 1) }},
		{"no-match", "t.zzz", 100_000, numbered},
		{"empty-words", "t.", 100_000, words},
		{"quoted", `t["`, 100_000, numbered},
		{"narrow-million", "t.key99999", 1_000_000, numbered},
		{"empty-million", "t.", 1_000_000, numbered},
	} {
		b.Run(bench.name, func(b *testing.B) {
			L := lua.NewState()
			defer L.Close()
			table := L.NewTable()
			for i := range bench.size {
				table.RawSet(bench.key(i), lua.LNumber(i))
			}
			L.SetGlobal("t", table)
			var walk, tab time.Duration
			for b.Loop() {
				start := time.Now()
				table.ForEach(func(_, _ lua.LValue) {})
				middle := time.Now()
				complete.Line(b.Context(), L, bench.line, len(bench.line), complete.Options{})
				walk, tab = walk+middle.Sub(start), tab+time.Since(middle)
			}
			b.ReportMetric(float64(tab.Nanoseconds())/float64(b.N), "ns/op")
			b.ReportMetric(float64(tab)/float64(walk), "x-ForEach")
		})
	}
}
