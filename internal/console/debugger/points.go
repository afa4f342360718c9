package debugger

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// Points are one console's breakpoints, watches and displays, which hold in all
// the states that it has a Debugger in. They also keep those states from
// stopping at once. Any goroutine may use them.
type Points struct {
	changed func()
	version atomic.Uint64 // counts changes
	resets  atomic.Uint64 // counts calls of Abandon

	mu     sync.Mutex
	list   []*Point
	lastID int

	stopped  *Debugger // whose code waits at the prompt
	depth    int       // of stops within stops there
	stepping *Debugger // whose code is about to
	passes   []Passes  // not yet reported
}

// Passes counts the code that went on at a point, because other code was stopped.
type Passes struct {
	Where string
	Count int
}

func (p Passes) String() string {
	if p.Count == 1 {
		return fmt.Sprintf("1 other request passed %s meanwhile", p.Where)
	}
	return fmt.Sprintf("%d other requests passed %s meanwhile", p.Count, p.Where)
}

// NewPoints returns an empty list that calls changed after each change.
func NewPoints(changed func()) *Points { return &Points{changed: changed} }

// All lists the points in order of creation.
func (ps *Points) All() []*Point {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	return slices.Clone(ps.list)
}

// Armed reports whether any point could stop code.
func (ps *Points) Armed() bool { return slices.ContainsFunc(ps.All(), (*Point).canStop) }

// Abandon drops every point, and every step in progress. Each Debugger follows
// at its next Sync, since a console can end at a time when it has no state.
func (ps *Points) Abandon() {
	ps.change(func() {
		ps.list, ps.stepping = nil, nil
		ps.resets.Add(1)
	})
}

func (ps *Points) change(edit func()) {
	ps.mu.Lock()
	edit()
	ps.version.Add(1)
	ps.mu.Unlock()
	ps.changed()
}

func (ps *Points) remove(p *Point) {
	ps.list = slices.DeleteFunc(ps.list, func(other *Point) bool { return other == p })
}

// TakePasses returns those since the last call.
func (ps *Points) TakePasses() []Passes {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	passes := ps.passes
	ps.passes = nil
	return passes
}

// Pass notes that code went on, which would have stopped somewhere.
func (ps *Points) Pass(where string) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	i := slices.IndexFunc(ps.passes, func(p Passes) bool { return p.Where == where })
	if i < 0 {
		i, ps.passes = len(ps.passes), append(ps.passes, Passes{Where: where})
	}
	ps.passes[i].Count++
}

// Hold takes the prompt for d's code, until Release. It fails while another
// state has it, or is taking a step, unless overStep is set.
func (d *Debugger) Hold(overStep bool) bool {
	ps := d.points
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if holder := ps.stopped; holder != d && (holder != nil || !overStep && ps.stepping != nil && ps.stepping != d) {
		return false
	}
	ps.stopped = d
	ps.depth++
	return true
}

// Release ends a Hold.
func (d *Debugger) Release() {
	ps := d.points
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if ps.depth--; ps.depth == 0 {
		ps.stopped = nil
	}
}

func (ps *Points) setStepping(d *Debugger, stepping bool) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if stepping {
		ps.stepping = d
	} else if ps.stepping == d {
		ps.stepping = nil
	}
}
