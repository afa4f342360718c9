package table_test

import (
	"strconv"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/collector"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func run(t testing.TB, L *lua.LState, source string) {
	t.Helper()
	function, err := lua51.Load(L, source, "=test")
	if err != nil {
		t.Fatal(err)
	}
	if _, failure := vm.Call(t.Context(), L, function); failure != nil {
		t.Error(failure)
	}
}

// states returns ways to open a state of each layout, and one with gopher-lua's own libraries.
func states() map[string]func() *lua.LState {
	all := map[string]func() *lua.LState{"stock": func() *lua.LState { return lua.NewState() }}
	for name, layout := range layouts {
		all[name] = func() *lua.LState {
			L := lua51.NewState(lua51.Options{})
			vm.SetLayout(L, layout)
			return L
		}
	}
	return all
}

// BenchmarkChurn reports how much longer a program takes at four times its size:
// about 4, and 16 if one step costs as much as the table holds.
func BenchmarkChurn(b *testing.B) {
	for name, source := range map[string]string{
		"a set that is emptied and used again": `local t = {}
			for i = 1, n do t["k" .. i] = true end
			for key in pairs(t) do t[key] = nil end
			for i = 1, n do t.k1 = true t.k1 = nil end`,
		"the key after a list with a hole": `local t = {}
			for i = 1, n do t[i] = true end
			t[1000] = nil
			for i = 1, n do t[n + 1] = true t[n + 1] = nil end`,
		"a far key that comes and goes": `local t = {a = 1, b = 2, c = 3}
			for i = 1, n do t[i] = true end
			for i = 1, n do t[8 * n] = true t[8 * n] = nil end`,
	} {
		for kind, open := range states() {
			b.Run(name+"/"+kind, func(b *testing.B) {
				L := open()
				defer L.Close()
				var took [2]time.Duration
				for b.Loop() {
					for i, size := range [...]string{"2^14", "2^16"} {
						start := time.Now()
						run(b, L, "local n = "+size+" "+source)
						took[i] += time.Since(start)
					}
				}
				b.ReportMetric(float64(took[1])/float64(took[0]), "growth")
			})
		}
	}
}

func TestAListMayGrowDuringAHostsForEach(t *testing.T) {
	for _, options := range []lua51.Options{{}, {SparseTables: true}} {
		L := lua51.NewState(options)
		defer L.Close()
		run(t, L, "list = {1, 2, 3, 4}")
		seen := ""
		L.GetGlobal("list").(*lua.LTable).ForEach(func(_, item lua.LValue) {
			seen += strconv.Itoa(int(lua.LVAsNumber(item)))
			run(t, L, "list[#list + 1] = 0")
		})
		if seen != "1234" {
			t.Errorf("ForEach saw %s", seen)
		}
	}
}

func TestStoredNumbersKeepNoOthersAlive(t *testing.T) {
	const sum = " local sum = 0 for j = 1, 16 do sum = sum + j end "
	for _, fill := range []string{
		"for i = 1, 2^13 do" + sum + "t[i] = sum end",
		"for i = 1, 2^13 do t[i] = 0 end for i = 1, #t do" + sum + "t[i] = sum end",
		"for i = 1, 2^13 do" + sum + "table.insert(t, sum) end",
	} {
		L := lua51.NewState(lua51.Options{})
		before := liveHeap()
		run(t, L, "t = {} "+fill)
		if each := (liveHeap() - before) >> 13; each > 64 {
			t.Errorf("%s: an item takes %d bytes", fill, each)
		}
		L.Close()
	}
}

func TestGrowingATableIsActivity(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	for _, store := range []string{"t[i] = true", "t[-i] = true", "table.insert(t, true)", "rawset(t, i, true)"} {
		before := vm.Activity(L)
		run(t, L, "local t = {} for i = 1, 1e4 do "+store+" end")
		if made := vm.Activity(L) - before; made < 16e4 {
			t.Errorf("%s counts as %d bytes", store, made)
		}
	}
}

func TestCollectingFreesDeletedKeys(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	vm.SetLayout(L, table.Packed)
	run(t, L, `set = {[{("x"):rep(2^23)}] = true}`)
	full := collector.Of(L).Count(L)
	run(t, L, "set[next(set)] = nil collectgarbage()")
	if left := collector.Of(L).Count(L); left > full-7<<20 {
		t.Errorf("the heap went from %d to %d bytes", full, left)
	}
}
