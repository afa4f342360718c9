package collector

import (
	"runtime"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A debt is a run of Go's collector that a program has asked for, and that has
// been put off because only Count could show it.
type debt struct {
	owed            bool
	askedAt, paidAt int64 // the state's activity

	// A late run also frees what has become garbage since it was asked for. Count
	// adds that back, until Go's next run.
	early uint64
	cycle uint32
}

// owe puts a run off, unless the state has allocated enough to make it cheap.
func (c *Collector) owe(L *lua.LState) {
	c.debt.owed, c.debt.askedAt = true, vm.Activity(L)
	if made := c.debt.askedAt - c.debt.paidAt; made >= leastGrowth && made >= vm.LiveHeapSize() {
		c.runGo(L)
	}
}

func (c *Collector) runGo(L *lua.LState) {
	vm.DropStale(L)
	runtime.GC()
	c.debt = debt{paidAt: vm.Activity(L)}
}

// forgetDeletedObjects has tables let go of the objects that were once their keys.
func forgetDeletedObjects(L *lua.LState) {
	if tables := vm.Tables(L); tables.DeletedObject {
		m := newMarker()
		m.markRoots(L)
		m.forgetDeletedKeys()
		tables.DeletedObject = false
	}
}

// Count returns the size of the heap. It is exact where vm.HeapSize is quick:
// programs subtract two counts.
func (c *Collector) Count(L *lua.LState) uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if c.debt.owed {
		before, since := stats.HeapAlloc, uint64(vm.Activity(L)-c.debt.askedAt)
		forgetDeletedObjects(L)
		c.runGo(L)
		runtime.ReadMemStats(&stats)
		c.debt.early, c.debt.cycle = min(since, before-min(before, stats.HeapAlloc)), stats.NumGC
	}
	if stats.NumGC == c.debt.cycle {
		return stats.HeapAlloc + c.debt.early
	}
	return stats.HeapAlloc
}
