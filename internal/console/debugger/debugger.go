// Package debugger decides when running code should stop: at breakpoints, when
// a watched value changes, and after a step. What happens then is up to its
// caller. Everything but Abandon needs the state in hand.
package debugger

import (
	"fmt"
	"slices"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Step says how far code runs before it stops again.
type Step int

const (
	Continue Step = iota // to a breakpoint or a watch
	Into                 // to the next line anywhere
	Over                 // to the next line that is not inside a call
	Out                  // until the function has returned
)

// A Reason says why code has stopped.
type Reason struct {
	Point *Point // nil after a step
	// Old and New are a watch's values.
	Old, New lua.LValue
	// Err is the error of a breakpoint's condition.
	Err error
}

// A Debugger holds one console's points and its step in progress.
type Debugger struct {
	hub     *Hub
	outer   scope.Layer // the prompt's locals, which expressions see behind a frame's
	stopped func(thread *lua.LState, why []Reason)

	points []*Point
	lastID int
	active []*Point // the enabled ones that the hook must look at

	step      Step
	stepDepth int

	abandoned atomic.Bool
}

// New returns a debugger that calls stopped, and goes on when that returns.
func New(outer scope.Layer, stopped func(thread *lua.LState, why []Reason)) *Debugger {
	return &Debugger{outer: outer, stopped: stopped}
}

// Join ties the debugger to the hub of its state, before any other use.
func (d *Debugger) Join(hub *Hub) { d.hub = hub }

// Quietly runs job without stopping in it.
func (d *Debugger) Quietly(job func()) { d.hub.Quietly(job) }

// Abandon drops every point and the step. Any goroutine may call it, since a
// console can end at a time when it cannot have the state.
func (d *Debugger) Abandon() { d.abandoned.Store(true) }

// Abandoned reports whether an Abandon is yet to be carried out.
func (d *Debugger) Abandoned() bool { return d.abandoned.Load() }

// Sync carries out an earlier Abandon. A console calls it before other methods.
func (d *Debugger) Sync(L *lua.LState) {
	if d.abandoned.Swap(false) && d.hub != nil {
		d.points, d.step = nil, Continue
		d.rearm(L)
	}
}

// Resume sets the next step, which counts from a frame at the given vm.Depth.
func (d *Debugger) Resume(L *lua.LState, step Step, depth int) {
	if step != Continue || d.step != Continue {
		d.step, d.stepDepth = step, depth
		d.rearm(L)
	}
}

// Points lists the points in order of creation.
func (d *Debugger) Points() []*Point { return slices.Clone(d.points) }

// Find returns the point with a number.
func (d *Debugger) Find(id int) (*Point, error) {
	if i := slices.IndexFunc(d.points, func(p *Point) bool { return p.ID == id }); i >= 0 {
		return d.points[i], nil
	}
	return nil, fmt.Errorf("there is no point %d", id)
}

// Enable switches a point on or off, adding it if it is new.
func (d *Debugger) Enable(L *lua.LState, p *Point, enabled bool) {
	if p.ID == 0 {
		d.lastID++
		p.ID = d.lastID
		d.points = append(d.points, p)
	}
	if enabled && p.Disabled && p.watch != nil {
		p.watch.stale = true
	}
	p.Disabled = !enabled
	d.rearm(L)
}

// Delete removes a point.
func (d *Debugger) Delete(L *lua.LState, p *Point) {
	d.points = slices.DeleteFunc(d.points, func(other *Point) bool { return other == p })
	d.rearm(L)
}

func (d *Debugger) rearm(L *lua.LState) {
	d.active = nil
	for _, p := range d.points {
		if !p.Disabled && (p.Kind == Breakpoint || p.Kind == Watch) {
			d.active = append(d.active, p)
		}
	}
	d.hub.arm(L, d, d.step != Continue || len(d.active) > 0)
}

func (d *Debugger) onLine(thread *lua.LState, fn *lua.LFunction, line int) {
	if d.abandoned.Load() {
		d.Sync(thread)
		return
	}
	var reasons []Reason
	for _, p := range d.active {
		if p.Kind == Breakpoint && p.line != line {
			continue
		}
		d.hub.Quietly(func() {
			if why, hit := d.check(p, thread, fn); hit {
				p.Hits++
				reasons = append(reasons, why)
			}
		})
	}
	if len(reasons) == 0 && d.stepEnds(thread) {
		reasons = append(reasons, Reason{})
	}
	if len(reasons) > 0 {
		d.Resume(thread, Continue, 0)
		d.stopped(thread, reasons)
	}
}

func (d *Debugger) check(p *Point, thread *lua.LState, fn *lua.LFunction) (Reason, bool) {
	if p.Kind == Watch {
		old := p.watch.value
		changed := p.watch.update(thread, fn, d.outer)
		return Reason{Point: p, Old: old, New: p.watch.value}, changed
	}
	if !p.covers(thread, fn) {
		return Reason{}, false
	}
	if p.expression == nil {
		return Reason{Point: p}, true
	}
	frame, _ := vm.Level(thread, 0)
	in := scope.Scope{Layers: []scope.Layer{scope.OfFrame(frame), d.outer}, Globals: fn.Env, Varargs: frame.Varargs()}
	value, err := p.expression.Evaluate(thread, in)
	return Reason{Point: p, Err: err}, err != nil || lua.LVAsBool(value)
}

func (d *Debugger) stepEnds(thread *lua.LState) bool {
	switch d.step {
	case Over:
		return vm.Depth(thread) <= d.stepDepth
	case Out:
		return vm.Depth(thread) < d.stepDepth
	}
	return d.step == Into
}
