// Package collector gives a state weak tables and __gc on proxies, which take
// effect when it collects: on request, and when those may hold much garbage.
//
// A pass over the Lua heap finds the objects that Lua cannot reach. Go code may
// still hold some of them, and only Go's own collector can tell. So references
// that must not keep an object alive are taken out for the length of one Go
// collection, and put back for the objects that survive it.
package collector

import (
	"context"
	"math"
	"slices"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// fewObjects is how many proxies or weak tables are not worth looking through.
const fewObjects = 1000

// Collector holds what one state needs for collecting.
type Collector struct {
	// Stopped allows only the collections that are asked for.
	Stopped bool

	proxies   []*lua.LUserData // not yet found dead, oldest first
	dying     []*lua.LUserData // waiting for their __gc, oldest first
	collectAt int              // the number of proxies that starts a collection

	weakTables []weak.Pointer[lua.LTable] // for those that only Go code can reach
	pruneAt    int

	pacer pacer
	debt  debt
}

// proxy is the Value of a userdata from NewProxy.
type proxy struct{}

// Of returns the collector of L's state, which must be from vm.NewState.
func Of(L *lua.LState) *Collector {
	c, ok := vm.CollectorOf(L).(*Collector)
	if !ok {
		c = &Collector{collectAt: fewObjects, pruneAt: fewObjects, pacer: pacer{patience: firstPatience, heap: math.MaxInt64}}
		vm.SetCollector(L, c)
		vm.PaceAt(L, leastHeap)
	}
	return c
}

// NewProxy returns an empty userdata whose __gc will run when it is collected.
// It may collect first, since proxies are freed in no other way.
func (c *Collector) NewProxy(L *lua.LState) *lua.LUserData {
	if len(c.proxies) >= c.collectAt && !c.Stopped {
		c.Collect(L)
	}
	p := L.NewUserData()
	p.Value = proxy{}
	c.proxies = append(c.proxies, p)
	return p
}

// Watch notes that t has been given a metatable.
func (c *Collector) Watch(L *lua.LState, t *lua.LTable) {
	if !vm.MayHaveWeakTables(L) {
		return
	}
	if keys, values := weakness(t); !keys && !values {
		return
	}
	if len(c.weakTables) >= c.pruneAt {
		c.pruneWeakTables()
	}
	c.weakTables = append(c.weakTables, weak.Make(t))
}

func (c *Collector) pruneWeakTables() {
	seen := make(map[weak.Pointer[lua.LTable]]bool)
	c.weakTables = slices.DeleteFunc(c.weakTables, func(p weak.Pointer[lua.LTable]) bool {
		repeated := seen[p]
		seen[p] = true
		return repeated || p.Value() == nil
	})
	c.pruneAt = 2*len(c.weakTables) + fewObjects
}

// Collect clears weak tables and calls finalizers. An error in one of those is
// raised, and the rest wait for the next collection.
func (c *Collector) Collect(L *lua.LState) {
	if !c.sweep(L) {
		c.owe(L)
	}
	c.finalize(L)
}

// Reclaim clears weak tables, and leaves the finalizers to the next Pace.
func (c *Collector) Reclaim(L *lua.LState) {
	if c.sweep(L) {
		vm.PaceAt(L, 0)
	}
}

// sweep clears weak tables and finds the dead proxies. It runs Go's collector
// only if anything is in doubt, and reports whether it did.
func (c *Collector) sweep(L *lua.LState) (ranGo bool) {
	if len(c.proxies) == 0 && !vm.MayHaveWeakTables(L) {
		return false
	}
	vm.Tables(L).NewMode = false // marking finds the weak tables that Watch missed
	trial, reachable := c.begin(L)
	if ranGo = len(trial.originals) > 0; ranGo {
		c.runGo(L)
	}
	living, dying := trial.end()
	c.proxies, c.dying = living, append(dying, c.dying...)
	c.collectAt = 2*len(living) + reachable + fewObjects
	c.rest(L)
	return ranGo
}

func (c *Collector) finalize(L *lua.LState) {
	for len(c.dying) > 0 {
		if p, finalizer := c.nextDying(); finalizer != lua.LNil {
			vm.Apply(L, finalizer, p)
		}
	}
}

// begin puts on trial whatever Lua cannot reach, and counts what it can.
//
//go:noinline
func (c *Collector) begin(L *lua.LState) (_ *trial, reachable int) {
	m := newMarker()
	m.markRoots(L)
	for _, p := range c.dying {
		m.mark(p)
	}
	for _, t := range m.weakTables {
		c.weakTables = append(c.weakTables, weak.Make(t))
	}
	c.pruneWeakTables()
	m.forgetDeletedKeys()
	trial := beginTrial(m, c.proxies, c.weakTables)
	c.proxies = nil
	return trial, len(m.marked)
}

func (c *Collector) nextDying() (p *lua.LUserData, finalizer lua.LValue) {
	last := len(c.dying) - 1
	p, c.dying[last], c.dying = c.dying[last], nil, c.dying[:last]
	return p, finalizerOf(p)
}

func finalizerOf(p *lua.LUserData) lua.LValue {
	if metatable, ok := p.Metatable.(*lua.LTable); ok {
		return table.GetString(metatable, "__gc")
	}
	return lua.LNil
}

// Close calls the finalizers of all proxies, newest first. As in 5.1, their
// errors are ignored.
func (c *Collector) Close(L *lua.LState) {
	c.dying, c.proxies = append(c.proxies, c.dying...), nil
	for len(c.dying) > 0 {
		if p, finalizer := c.nextDying(); finalizer != lua.LNil {
			_, _ = vm.Call(context.Background(), L, finalizer, p)
		}
	}
}
