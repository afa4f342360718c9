package collector

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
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
// when the state has doubled the heap and its weak tables have gained entries,
// lest they fill the memory, and after much garbage, since a loop may be making
// garbage until a weak entry goes or a finalizer runs.
//
// Only what the state itself allocates counts, so a host's own growth never
// forces a collection.
type pacer struct {
	// At the last collection:
	activity, heap int64
	entries        int // in weak tables

	patience int64
}

// Pace does whatever has come due.
func (c *Collector) Pace(thread *lua.LState) {
	p, heap := &c.pacer, vm.LiveHeapSize()
	p.heap = min(p.heap, heap)
	activity := vm.Activity(thread)
	vm.PaceAt(thread, activity+max(heap/4, leastHeap))

	made := activity - p.activity
	grown := made >= p.heap+leastGrowth && heap >= 2*p.heap+leastGrowth
	overdue := made >= p.patience*max(heap, leastHeap)
	if (grown || overdue) && !c.Stopped {
		if overdue {
			p.patience *= 2
		}
		if entries := c.weakEntries(); entries > p.entries || overdue && entries > 0 || vm.Tables(thread).NewMode {
			c.sweep(thread)
		} else {
			c.rest(thread)
		}
	}
	c.finalize(thread)
}

// rest starts the count anew.
func (c *Collector) rest(L *lua.LState) {
	p, entries := &c.pacer, c.weakEntries()
	if entries < p.entries {
		p.patience = min(p.patience, cheapPatience)
	} else if entries == 0 {
		p.patience = firstPatience
	}
	p.activity, p.heap, p.entries = vm.Activity(L), vm.LiveHeapSize(), entries
}

// weakEntries counts what a collection might free, proxies included.
func (c *Collector) weakEntries() int {
	count := len(c.proxies)
	for _, pointer := range c.weakTables {
		if t := pointer.Value(); t != nil {
			count += table.HashedCount(t)
			for _, item := range table.Array(t) {
				if item != lua.LNil {
					count++
				}
			}
		}
	}
	return count
}
