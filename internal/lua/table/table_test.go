package table_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strconv"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

var layouts = map[string]table.Layout{"dense": table.Dense, "sparse": table.Sparse, "packed": table.Packed}

func eachLayout(t *testing.T, test func(t *testing.T, L *lua.LState, layout table.Layout)) {
	for name, layout := range layouts {
		t.Run(name, func(t *testing.T) {
			L := vm.NewState(vm.Limits{})
			defer L.Close()
			vm.SetLayout(L, layout)
			test(t, L, layout)
		})
	}
}

// A model is a table beside the plain map that it must agree with.
type model struct {
	*testing.T
	*rand.Rand
	L       *lua.LState
	layout  table.Layout
	table   *lua.LTable
	entries map[lua.LValue]lua.LValue
	objects []lua.LValue
	hint    table.Hint
}

func (m *model) key() lua.LValue {
	switch n := m.IntN(1 << m.IntN(9)); m.IntN(9) {
	case 0, 1, 2:
		return lua.LNumber(n)
	case 3:
		if m.layout == table.Dense {
			return lua.LNumber(n * 9)
		}
		return lua.LNumber(n * 40000)
	case 4:
		return lua.LNumber([]float64{-float64(n), float64(n) + 0.5, math.Ldexp(1, 26+n%40), math.Inf(1)}[m.IntN(4)])
	case 5:
		return m.objects[n%len(m.objects)]
	default:
		return lua.LString("k" + strconv.Itoa(n))
	}
}

func (m *model) set(key, value lua.LValue) {
	name, isString := key.(lua.LString)
	index, isNumber := key.(lua.LNumber)
	switch other := m.IntN(2) == 0; {
	case other && isString:
		constant := table.NewName(string(name))
		constant.Set(m.L, m.table, &m.hint, value)
	case other && isNumber && index == lua.LNumber(int32(index)):
		table.SetInt(m.L, m.table, int(index), value)
	default:
		table.Set(m.L, m.table, key, value)
	}
	if m.entries[key] = value; value == lua.LNil {
		delete(m.entries, key)
	}
}

func (m *model) change() {
	value, size := lua.LValue(lua.LNumber(m.Int())), 1+m.IntN(1<<m.IntN(8))
	if m.IntN(3) == 0 {
		value = lua.LNil
	}
	switch start := m.IntN(3) * m.IntN(100); m.IntN(8) {
	case 0:
		for i := 1; i <= size; i++ {
			m.set(lua.LNumber(start+i), value)
		}
	case 1:
		for i := size; i > 0; i-- {
			m.set(lua.LNumber(start+i), value)
		}
	case 2:
		for range size {
			m.set(lua.LNumber(table.Len(m.table)+1), lua.LTrue)
		}
	case 3:
		for n := table.Len(m.table); n > 0 && size > 0; n, size = table.Len(m.table), size-1 {
			table.RemoveLast(m.L, m.table, n)
			delete(m.entries, lua.LNumber(n))
		}
	case 4: // a deleted key, which a list may grow over
		m.set(lua.LNumber(start+size), lua.LTrue)
		m.set(lua.LNumber(start+size), lua.LNil)
	case 5:
		m.set(lua.LNumber(table.Len(m.table)+size%8), value)
	default:
		for range size {
			m.set(m.key(), value)
		}
	}
}

func (m *model) checkReading() {
	for range 30 {
		key := m.key()
		got, want := table.Get(m.table, key), m.entries[key]
		if name, ok := key.(lua.LString); ok {
			constant := table.NewName(string(name))
			if constant.Get(m.table, &m.hint) != got || table.GetString(m.table, string(name)) != got {
				m.Fatalf("the ways to read %v disagree", key)
			}
		}
		if got != want && (want != nil || got != lua.LNil) {
			m.Fatalf("[%v] is %v, want %v", key, got, want)
		}
	}
	if n := lua.LNumber(table.Len(m.table)); n > 0 && m.entries[n] == nil || m.entries[n+1] != nil {
		m.Fatalf("%v is no border", n)
	}
	count, hashed := 0, 0
	for key, value := range table.All(m.table) {
		if count++; m.entries[key] != value {
			m.Fatalf("All gives [%v] = %v, want %v", key, value, m.entries[key])
		}
	}
	for range table.HashedKeys(m.table) {
		hashed++
	}
	if count != len(m.entries) || hashed != table.HashedCount(m.table) {
		m.Fatalf("%d entries, want %d; %d hashed, but the count is %d", count, len(m.entries), hashed, table.HashedCount(m.table))
	}
}

// checkHostsView checks what lua51.Options.SparseTables promises.
func (m *model) checkHostsView() {
	if m.layout == table.Packed {
		return
	}
	each, stepped := 0, 0
	m.table.ForEach(func(_, _ lua.LValue) { each++ })
	for key, _ := m.table.Next(lua.LNil); key != lua.LNil && stepped <= each; key, _ = m.table.Next(key) {
		stepped++
	}
	if each != len(m.entries) || stepped != each {
		m.Fatalf("ForEach finds %d and Next %d of %d entries", each, stepped, len(m.entries))
	}
	for key, want := range m.entries {
		if (m.layout == table.Dense || key.Type() != lua.LTNumber) && m.table.RawGet(key) != want {
			m.Fatalf("RawGet misses %v", key)
		}
	}
	for i := 1; m.entries[lua.LNumber(i)] != nil; i++ {
		if m.table.RawGetInt(i) == lua.LNil {
			m.Fatalf("RawGetInt misses item %d of a list", i)
		}
	}
}

// traverse deletes and overwrites entries on its way, as Lua allows.
func (m *model) traverse() {
	seen, deleting := map[lua.LValue]bool{}, m.Float64()*m.Float64()
	for key := lua.LValue(lua.LNil); ; {
		last := key
		if key, _ = table.Next(m.L, m.table, key, &m.hint); key == lua.LNil {
			break
		} else if key == nil || seen[key] || m.entries[key] == nil {
			m.Fatalf("after %v comes %v, which is repeated or deleted", last, key)
		}
		seen[key] = true
		for _, victim := range []lua.LValue{key, m.key()} {
			if m.Float64() < deleting {
				m.set(victim, lua.LNil)
			} else if m.entries[victim] != nil {
				m.set(victim, lua.LFalse)
			}
		}
	}
	for key := range m.entries {
		if !seen[key] {
			m.Fatalf("%v was skipped", key)
		}
	}
}

func TestTablesAgreeWithAPlainMap(t *testing.T) {
	eachLayout(t, func(t *testing.T, L *lua.LState, layout table.Layout) {
		objects := []lua.LValue{lua.LTrue, lua.LFalse, L, L.NewUserData(), L.NewTable(), L.NewTable(), L.NewFunction(nil)}
		for seed := range uint64(300) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				m := &model{T: t, Rand: rand.New(rand.NewPCG(seed, 0)), L: L, layout: layout, entries: map[lua.LValue]lua.LValue{}, objects: objects}
				m.table = table.New(L, m.IntN(2)*m.IntN(12), m.IntN(2)*m.IntN(12))
				for range 25 {
					m.change()
					m.checkReading()
					m.checkHostsView()
					if m.IntN(4) == 0 {
						m.traverse()
					}
				}
			})
		}
	})
}

func TestLenPicksTheBorderOfLua51(t *testing.T) {
	eachLayout(t, func(t *testing.T, L *lua.LState, _ table.Layout) {
		for source, want := range map[string]int{
			"t = {nil, nil, 3}":                                       3,
			"t = {1, 2, 3, nil, 5, nil}":                              3,
			"t = (function(...) return {...} end)(nil, nil, 3)":       3,
			"t = {0, (function() return nil, nil end)()} t[3] = 3":    3,
			"t = {} for i = 1, 10 do t[i] = i end t[5], t[10] = nil":  9,
			"t = {} for i = 1, 6 do t[i] = i end t[4], t[6] = nil":    3,
			"t = {} t[2] = 1":                                         0,
			"t = {} t[100], t[101] = 1, 1":                            0,
			"t = {1, 2, 3} t[10] = 1":                                 3,
			"t = {} t[1] = 1 t[2] = 2 t[4] = 4":                       4,
			"t = {[1] = 1, [2] = 2, [4] = 4}":                         4,
			"t = {} for i = 1, 10 do t[i] = i end t[1] = nil":         10,
			"t = {} for i = 1, 99 do t[i] = i end t[99], t[98] = nil": 97,
		} {
			function, err := compile.Load(L, source+" return t", "=test")
			if err != nil {
				t.Fatal(err)
			}
			if got := table.Len(vm.Apply(L, function).(*lua.LTable)); got != want {
				t.Errorf("%s: got %d, want %d", source, got, want)
			}
		}
	})
}

func TestBothZerosAreOneKey(t *testing.T) {
	eachLayout(t, func(t *testing.T, L *lua.LState, _ table.Layout) {
		large := table.New(L, 0, 100)
		table.Set(L, large, lua.LNumber(math.Copysign(0, -1)), lua.LTrue)
		if table.GetInt(large, 0) != lua.LTrue {
			t.Error("0 is not -0")
		}
	})
}

func liveHeap() int64 {
	runtime.GC()
	return vm.LiveHeapSize()
}

func TestMemoryFollowsTheNumberOfEntries(t *testing.T) {
	eachLayout(t, func(t *testing.T, L *lua.LState, layout table.Layout) {
		fillers := map[string]func(target *lua.LTable){
			"a cache that drops its keys": func(target *lua.LTable) {
				for i := range 100000 {
					table.SetString(L, target, strconv.Itoa(i), lua.LTrue)
					table.SetString(L, target, strconv.Itoa(i-100), lua.LNil)
				}
			},
		}
		if layout != table.Dense {
			fillers["a queue"] = func(target *lua.LTable) {
				for i := 1; i < 200000; i++ {
					table.SetInt(L, target, i, lua.LTrue)
					table.SetInt(L, target, i-100, lua.LNil)
				}
			}
			fillers["far keys"] = func(target *lua.LTable) {
				for i := range 200 {
					table.SetInt(L, target, i*40000, lua.LTrue)
				}
			}
		}
		for name, fill := range fillers {
			before, filled := liveHeap(), table.New(L, 0, 0)
			if fill(filled); liveHeap()-before > 500<<10 {
				t.Errorf("%s takes %d bytes", name, liveHeap()-before)
			}
			runtime.KeepAlive(filled)
		}
	})
}

// The race detector sees any write.
func TestHostsMayShareATableThatIsOnlyRead(t *testing.T) {
	shared := &lua.LTable{Metatable: lua.LNil}
	for i := range 200 {
		shared.RawSetString(strconv.Itoa(i), lua.LNumber(i))
	}
	for i := range 150 {
		shared.RawSetString(strconv.Itoa(i), lua.LNil)
	}
	function, err := compile.Load(lua.NewState(lua.Options{SkipOpenLibs: true}), `local next, t, sum = ...
		sum = t["199"] + #t
		for _, value in next, t do sum = sum + value end
		return sum`, "=test")
	if err != nil {
		t.Fatal(err)
	}
	var readers sync.WaitGroup
	for _, layout := range []table.Layout{table.Dense, table.Dense, table.Sparse, table.Sparse} {
		readers.Go(func() {
			L := vm.NewState(vm.Limits{})
			vm.SetLayout(L, layout)
			next := L.NewFunction(nil)
			vm.SetIterators(L, next, nil, nil)
			if sum := vm.Apply(L, L.NewFunctionFromProto(function.Proto), next, shared); sum != lua.LNumber(199+8725) {
				t.Errorf("the sum is %v", sum)
			}
		})
	}
	readers.Wait()
}
