package pretty

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// forEachShape runs a benchmark on tables of a size and of ten times that.
func forEachShape(b *testing.B, size int, run func(*testing.B, *lua.LState, *lua.LTable)) {
	for _, shape := range []string{"array", "strings", "fractions"} {
		for _, size := range []int{size, 10 * size} {
			b.Run(fmt.Sprintf("%s/%d", shape, size), func(b *testing.B) {
				L := newState(b)
				t := L.NewTable()
				for i, shuffled := range rand.New(rand.NewPCG(1, 1)).Perm(size) {
					switch shape {
					case "array":
						t.Append(lua.LNumber(i))
					case "strings":
						t.RawSetString(fmt.Sprint("key", shuffled), lua.LNumber(i))
					case "fractions":
						t.RawSet(lua.LNumber(shuffled)+0.5, lua.LNumber(i))
					}
				}
				run(b, L, t)
			})
		}
	}
}

// compare times work, and reports it as a multiple of the baseline too.
func compare(b *testing.B, unit string, baseline, work func()) {
	var base time.Duration
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		start := time.Now()
		baseline()
		base += time.Since(start)
		b.StartTimer()
		work()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(base), unit)
}

func BenchmarkDescribe(b *testing.B) {
	forEachShape(b, 100_000, func(b *testing.B, L *lua.LState, t *lua.LTable) {
		compare(b, "x-sorting-keys", func() {
			var keys []lua.LValue
			t.ForEach(func(key, _ lua.LValue) { keys = append(keys, key) })
			slices.SortFunc(keys, func(a, b lua.LValue) int {
				if name, ok := a.(lua.LString); ok {
					return cmp.Compare(name, b.(lua.LString))
				}
				return cmp.Compare(a.(lua.LNumber), b.(lua.LNumber))
			})
		}, func() { format(b, L, t, Options{}) })
	})
}

func BenchmarkShowAtPrompt(b *testing.B) {
	forEachShape(b, 1_000_000, func(b *testing.B, L *lua.LState, t *lua.LTable) {
		compare(b, "x-ForEach", func() { t.ForEach(func(_, _ lua.LValue) {}) }, func() { format(b, L, t, atPrompt) })
	})
}

func BenchmarkSerializeAMillionDeep(b *testing.B) {
	deep := nested(newState(b), 1_000_000)
	for b.Loop() {
		serialize(b, deep)
	}
}

func BenchmarkFirstScreenOfAMillionTables(b *testing.B) {
	L := newState(b)
	t := eval(b, L, "local t = {} for i = 1, 1e6 do t[i] = {id = i} end return t")
	compare(b, "x-whole-text", func() { format(b, L, t, Options{}) }, func() { Write(b.Context(), L, &closedPipe{}, t, Options{}) })
}
