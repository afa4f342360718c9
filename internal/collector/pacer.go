package collector

import (
	"runtime"
	"sync/atomic"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/layout"
	"github.com/gluap-lua/gluap/internal/vm"
)

// leastGrowth is how much the heap must grow before a collection starts unasked.
const leastGrowth = 16 << 20

// A pacer keeps weak tables from filling the memory of a program that never
// calls collectgarbage. It collects when the heap has doubled and those tables
// have gained entries.
type pacer struct {
	dueAt   atomic.Int64 // the size of the live heap
	due     func()
	entries int // in weak tables when it last looked
}

func (c *Collector) startPacing(L *lua.LState) {
	c.pacer = new(pacer)
	c.pacer.dueAt.Store(leastGrowth)
	c.pacer.due = vm.SetChore(L, func(thread *lua.LState) {
		entries := c.weakEntries()
		grown := entries > c.pacer.entries
		c.pacer.rest(entries)
		if grown && !c.Stopped {
			c.Collect(thread)
		}
	})
	followGoCollections(weak.Make(c.pacer))
}

func (p *pacer) rest(entries int) {
	p.entries = entries
	p.dueAt.Store(2*vm.LiveHeapSize() + leastGrowth)
}

// followGoCollections looks at the heap after each of them, until the state is
// itself garbage.
func followGoCollections(pointer weak.Pointer[pacer]) {
	runtime.AddCleanup(new(*byte), func(pointer weak.Pointer[pacer]) {
		if p := pointer.Value(); p != nil {
			if vm.LiveHeapSize() >= p.dueAt.Load() {
				p.due()
			}
			followGoCollections(pointer)
		}
	}, pointer)
}

func (c *Collector) weakEntries() (count int) {
	for _, pointer := range c.weakTables {
		if t := pointer.Value(); t != nil {
			inside := layout.TableOf(t)
			count += len(inside.Array) + len(inside.Strings) + len(inside.Dict)
		}
	}
	return count
}
