package collector

import (
	"runtime"
	"sync/atomic"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	// leastGrowth is how much the heap must grow before a collection starts unasked.
	leastGrowth = 16 << 20

	// Garbage alone starts one when it amounts to so many times the live heap.
	// The first comes soon, and each waits twice as long as the last, unless
	// that one freed something and had waited long enough to cost little.
	firstPatience, cheapPatience = 4, 128
	leastHeap                    = 2 << 20
)

// A pacer collects for a program that never calls collectgarbage. It does so
// when the heap has doubled and weak tables have gained entries, lest they fill
// the memory, and after much garbage, since a loop may be making garbage until
// a weak entry goes or a finalizer runs.
type pacer struct {
	dueAtSize      atomic.Int64 // of the live heap
	dueAtAllocated atomic.Int64
	due            func()
	entries        int // in weak tables when it last looked
	patience       int64

	// While sweeps find something, one follows each of Go's collections.
	sweeping, sweepDue atomic.Bool
}

func (c *Collector) startPacing(L *lua.LState) {
	p := &pacer{patience: firstPatience}
	p.rest(0)
	p.due = vm.SetChore(L, c.attend)
	c.pacer = p
	followGoCollections(weak.Make(p))
}

// attend does whatever has come due.
func (c *Collector) attend(thread *lua.LState) {
	p := c.pacer
	grown, overdue := vm.LiveHeapSize() >= p.dueAtSize.Load(), p.overdue()
	if p.sweepDue.Swap(false) || grown {
		p.sweeping.Store(c.sweeper.start(thread))
	}
	c.sweeper.finish(p.due)
	if !grown && !overdue {
		return
	}
	entries := c.weakEntries()
	worthwhile := entries > p.entries || overdue && entries > 0
	if overdue {
		p.patience *= 2
	}
	p.rest(entries)
	if worthwhile && !c.Stopped {
		c.Collect(thread)
	}
}

func (p *pacer) rest(entries int) {
	if entries < p.entries || entries == 0 {
		p.patience = min(p.patience, cheapPatience)
	}
	live := vm.LiveHeapSize()
	p.entries = entries
	p.dueAtSize.Store(2*live + leastGrowth)
	p.dueAtAllocated.Store(vm.Allocated() + p.patience*max(live, leastHeap))
}

func (p *pacer) overdue() bool { return vm.Allocated() >= p.dueAtAllocated.Load() }

// followGoCollections looks at the heap after each of them, until the state is
// itself garbage.
func followGoCollections(pointer weak.Pointer[pacer]) {
	runtime.AddCleanup(new(*byte), func(pointer weak.Pointer[pacer]) {
		if p := pointer.Value(); p != nil {
			live, dueAt, sweeping := vm.LiveHeapSize(), p.dueAtSize.Load(), p.sweeping.Load()
			p.dueAtSize.CompareAndSwap(dueAt, min(dueAt, 2*live+leastGrowth))
			if p.sweepDue.Store(sweeping); sweeping || live >= dueAt || p.overdue() {
				p.due()
			}
			followGoCollections(pointer)
		}
	}, pointer)
}

// weakEntries counts what a collection might free, proxies included.
func (c *Collector) weakEntries() int {
	count := len(c.proxies)
	for _, pointer := range c.weakTables {
		if t := pointer.Value(); t != nil {
			inside := mirror.TableOf(t)
			count += len(inside.Strings) + len(inside.Dict)
			for _, item := range inside.Array {
				if item != lua.LNil {
					count++
				}
			}
		}
	}
	return count
}
