// Package debugger decides when running code should stop: at breakpoints, when
// a watched value changes, and after a step. What happens then is up to its
// caller. Everything but Points needs the state in hand.
package debugger

import (
	"fmt"
	"maps"
	"slices"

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

// A Debugger follows one console's points in one state, and has the step in
// progress there.
type Debugger struct {
	points  *Points
	hub     *Hub
	outer   scope.Layer // the prompt's locals, which expressions see behind a frame's
	stopped func(thread *lua.LState, why []Reason)

	// Barred keeps the points from stopping code in this state.
	Barred bool
	// SharesState says that the host runs code too, maybe in threads of its own.
	SharesState bool
	// SeesAll has the hook called for every function. That is slower, but any line
	// that runs then takes away a hook that is no longer wanted.
	SeesAll bool

	version, resets uint64   // of the points, at the last Sync
	active          []*Point // the enabled ones that the hook must look at
	compiled        map[*Point]*Expression

	step      Step
	stepDepth int
	returned  func(thread *lua.LState, values []lua.LValue) // for the step, or nil
}

// New returns a debugger that calls stopped, and goes on when that returns.
func New(points *Points, hub *Hub, outer scope.Layer, stopped func(thread *lua.LState, why []Reason)) *Debugger {
	return &Debugger{
		points: points, hub: hub, outer: outer, stopped: stopped,
		resets: points.resets.Load(), compiled: map[*Point]*Expression{},
	}
}

// Quietly runs job without stopping in it.
func (d *Debugger) Quietly(job func()) { d.hub.Quietly(job) }

// Abandoned reports whether an Abandon is yet to be carried out.
func (d *Debugger) Abandoned() bool { return d.resets != d.points.resets.Load() }

// Sync catches up with the points. A console calls it before other methods.
func (d *Debugger) Sync(L *lua.LState) {
	version := d.points.version.Load()
	if version == d.version {
		return
	}
	if d.version = version; d.Abandoned() {
		d.resets, d.step = d.points.resets.Load(), Continue
	}
	d.rearm(L)
}

// Close takes the debugger off its state, whose watches go with it.
func (d *Debugger) Close(L *lua.LState) {
	for _, p := range d.Points() {
		if p.watch != nil && p.home == d {
			d.points.change(func() { d.points.remove(p) })
		}
	}
	d.Barred, d.step = true, Continue
	d.points.setStepping(d, false)
	d.rearm(L)
}

// Resume sets the next step, which counts from a frame at the given vm.Depth.
func (d *Debugger) Resume(L *lua.LState, step Step, depth int) {
	if step != Continue || d.step != Continue {
		d.step, d.stepDepth, d.returned = step, depth, nil
		d.points.setStepping(d, step != Continue)
		d.rearm(L)
	}
}

// OnReturn has returned called when the function that a step Out waits for is
// about to return, which it may never do.
func (d *Debugger) OnReturn(returned func(thread *lua.LState, values []lua.LValue)) {
	d.returned = returned
}

func (d *Debugger) onReturn(thread *lua.LState, values []lua.LValue) {
	if d.step != Out || d.returned == nil {
		return
	}
	// What the function has tail-called returns in its place.
	if top, _ := vm.Level(thread, 0); vm.Depth(thread)-top.TailCalls == d.stepDepth {
		returned := d.returned
		d.returned = nil
		returned(thread, slices.Clone(values))
	}
}

// Points lists the points in order of creation.
func (d *Debugger) Points() []*Point { return d.points.All() }

// Find returns the point with a number.
func (d *Debugger) Find(id int) (*Point, error) {
	for _, p := range d.Points() {
		if p.ID == id {
			return p, nil
		}
	}
	return nil, fmt.Errorf("there is no point %d", id)
}

// Enable switches a point on or off, adding it if it is new.
func (d *Debugger) Enable(L *lua.LState, p *Point, enabled bool) {
	d.points.change(func() {
		if p.ID == 0 {
			d.points.lastID++
			p.ID, p.home = d.points.lastID, d
			d.points.list = append(d.points.list, p)
		}
		if p.disabled.Swap(!enabled) && enabled && p.watch != nil {
			p.watch.stale.Store(true)
		}
	})
	d.Sync(L)
}

// Delete removes a point.
func (d *Debugger) Delete(L *lua.LState, p *Point) {
	d.points.change(func() { d.points.remove(p) })
	d.Sync(L)
}

func (d *Debugger) rearm(L *lua.LState) {
	all := d.Points()
	maps.DeleteFunc(d.compiled, func(p *Point, _ *Expression) bool { return !slices.Contains(all, p) })
	d.active = slices.DeleteFunc(all, func(p *Point) bool {
		return d.Barred || !p.canStop() || p.Kind == Watch && p.home != d
	})
	d.hub.arm(L, d, d.step != Continue || len(d.active) > 0)
}

// wants reports whether a function's lines could stop code.
func (d *Debugger) wants(proto *lua.FunctionProto) bool {
	return d.SeesAll || d.step != Continue || slices.ContainsFunc(d.active, func(p *Point) bool {
		return p.Kind == Watch || hasLine(proto, p.line) && p.isIn(proto)
	})
}

func (d *Debugger) onLine(thread *lua.LState, fn *lua.LFunction, line int) {
	d.Sync(thread)
	var reasons []Reason
	for _, p := range d.active {
		if p.Kind == Breakpoint && p.line != line {
			continue
		}
		d.hub.Quietly(func() {
			if why, hit := d.check(p, thread, fn); hit {
				reasons = append(reasons, why)
			}
		})
	}
	if len(reasons) == 0 && d.stepEnds(thread) {
		reasons = append(reasons, Reason{})
	}
	if len(reasons) > 0 {
		d.stop(thread, reasons)
	}
}

// stop lets the code pass if another state has the prompt.
func (d *Debugger) stop(thread *lua.LState, reasons []Reason) {
	held := d.Hold(false)
	d.Resume(thread, Continue, 0)
	for _, why := range reasons {
		switch p := why.Point; {
		case p == nil:
		case held:
			p.hits.Add(1)
		default:
			p.passed.Add(1)
			d.points.Pass(fmt.Sprint(p.Kind, " ", p.ID))
		}
	}
	if held {
		defer d.Release()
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
	if p.source == "" {
		return Reason{Point: p}, true
	}
	frame, _ := vm.Level(thread, 0)
	in := scope.Scope{Layers: []scope.Layer{scope.OfFrame(frame), d.outer}, Globals: fn.Env, Varargs: frame.Varargs()}
	value, err := d.Value(thread, p, in)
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
