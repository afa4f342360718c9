package lua51_test

import (
	"runtime"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
)

func forcedCollections() uint32 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NumForcedGC
}

func TestAHostsGrowthForcesNoCollection(t *testing.T) {
	var pool []*lua.LState
	for range 10 {
		L := newState(t)
		run(t, L, "weak = setmetatable({{}}, {__mode = 'v'})")
		pool = append(pool, L)
	}
	grown := make([]byte, 64<<20)
	runtime.GC()
	before := forcedCollections()
	for _, L := range pool {
		run(t, L, "for i = 1, 1000 do local t = {tostring(i)} end")
	}
	if forced := forcedCollections() - before; forced > 0 {
		t.Errorf("%d collections were forced", forced)
	}
	runtime.KeepAlive(grown)
}

func TestCollectingWaitsForACount(t *testing.T) {
	L := newState(t)
	before := forcedCollections()
	run(t, L, "for i = 1, 100 do collectgarbage() end")
	if forced := forcedCollections() - before; forced > 0 {
		t.Errorf("%d collections were forced", forced)
	}
	run(t, L, `local big = ("x"):rep(2^23)
		local full = collectgarbage("count")
		big = nil
		collectgarbage()
		assert(collectgarbage("count") < full - 7000)

		collectgarbage()
		for i = 1, 20 do local garbage = ("x"):rep(2^15) end
		local littered = collectgarbage("count")
		collectgarbage()
		assert(collectgarbage("count") <= littered)`)
}

func TestSparseTablesKeepWhatHostsRead(t *testing.T) {
	L := lua51.NewState(lua51.Options{SparseTables: true})
	defer L.Close()
	run(t, L, "t = {name = 'x', [9000000] = true} for i = 3, 1, -1 do t[i] = i end")
	table, count := L.GetGlobal("t").(*lua.LTable), 0
	table.ForEach(func(_, _ lua.LValue) { count++ })
	if count != 5 || table.Len() != 3 || table.RawGetInt(3) != lua.LNumber(3) || table.RawGetString("name") != lua.LString("x") {
		t.Errorf("%d entries, and a length of %d", count, table.Len())
	}
	if table.RawGetInt(9000000) != lua.LNil {
		t.Error("the far key is in the array")
	}
}
