// Package profile finds the Lua functions that take the time, by sampling the
// stacks of running code.
package profile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	interval = time.Millisecond
	// restFactor spaces out the samples of a deep stack, which are slow to take.
	restFactor = 10
)

// A Target is somewhere that code may be running.
type Target interface {
	// Ask has run called in the running frame, unless the present use ends first.
	Ask(run func(thread *lua.LState)) bool
	// Use tells one use from the next.
	Use() uint64
	// Below counts the Lua frames at the bottom of the stack that are not its own.
	Below() int
}

// A Function is one line of a profile.
type Function struct {
	Name, Place string
	Self        time.Duration // in its own code, and in Go functions that it called
	Total       time.Duration // in Lua functions that it called too
}

// A Profile lists functions, the costliest first.
type Profile struct {
	Functions []Function
	Sampled   time.Duration // how long Lua code ran, in all targets together
}

// Sample looks at the targets, which may change, until ctx ends.
func Sample(ctx context.Context, targets func() []Target) Profile {
	t := &tally{byProto: map[*lua.FunctionProto]*entry{}, byID: map[debugger.FunctionID]*entry{}}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	probes := map[Target]*probe{}
	for last := time.Now(); ctx.Err() == nil; {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			continue
		}
		now, current := time.Now(), map[Target]*probe{}
		for _, target := range targets() {
			p := probes[target]
			if p == nil {
				p = &probe{}
			}
			current[target] = p
			t.ask(target, p, last)
		}
		last, probes = now, current
	}
	return t.finish()
}

// A probe is the sampling of one target. The tally's lock guards it.
type probe struct {
	use      uint64
	waiting  bool      // for an answer, during that use
	answered time.Time // the time up to here is counted
	rest     time.Duration
}

type entry struct {
	Function
	sample int // the last that counted for Total, so that recursion counts once
}

type tally struct {
	mu      sync.Mutex
	byProto map[*lua.FunctionProto]*entry
	byID    map[debugger.FunctionID]*entry // joins a function's copies in many states
	samples int
	sampled time.Duration
	over    bool
}

// ask takes a sample that stands for the time since the last tick.
func (t *tally) ask(target Target, p *probe, lastTick time.Time) {
	use := target.Use()
	t.mu.Lock()
	sameUse, from := p.use == use, lastTick
	if sameUse && (p.waiting || time.Since(p.answered) < p.rest) {
		t.mu.Unlock()
		return
	}
	if sameUse && p.rest > interval || p.answered.After(from) {
		from = p.answered
	}
	p.use, p.waiting, p.rest = use, true, 0
	t.mu.Unlock()

	asked := time.Now()
	heard := target.Ask(func(thread *lua.LState) {
		now := time.Now()
		frames := slices.DeleteFunc(vm.Stack(thread), func(frame vm.Frame) bool { return frame.Function.IsG })
		if top, _ := vm.Level(thread, 0); !top.Function.IsG && vm.JustCalled(thread) {
			frames = frames[1:] // it has taken no time yet
		}
		frames = frames[:max(len(frames)-target.Below(), 0)]
		t.mu.Lock()
		defer t.mu.Unlock()
		p.waiting = false
		if t.over || len(frames) == 0 || now.Sub(asked) > interval && isResumedByHost(thread) {
			return // no code was running when the question came
		}
		t.add(frames, now.Sub(from))
		p.answered = time.Now()
		p.rest = restFactor * p.answered.Sub(now)
	})
	if !heard {
		t.mu.Lock()
		defer t.mu.Unlock()
		p.waiting = false
	}
}

// isResumedByHost reports whether thread is a coroutine that Go code has resumed,
// which hears a question in the middle of a function that was not running.
func isResumedByHost(thread *lua.LState) bool {
	return thread.Parent != nil && vm.Depth(thread.Parent) == 0
}

func (t *tally) add(frames []vm.Frame, spent time.Duration) {
	t.samples++
	for i, frame := range frames {
		e := t.entryFor(frame.Function.Proto)
		if e.Name == "" && frame.Name != "?" {
			e.Name = frame.Name
		}
		if e.Name == "" && e.sample == 0 {
			e.Name = globalName(frame.Function)
		}
		if i == 0 {
			e.Self += spent
			t.sampled += spent
		}
		if e.sample != t.samples {
			e.sample = t.samples
			e.Total += spent
		}
	}
}

func (t *tally) entryFor(proto *lua.FunctionProto) *entry {
	if e := t.byProto[proto]; e != nil {
		return e
	}
	id := debugger.IDOf(proto)
	e := t.byID[id]
	if e == nil {
		e = &entry{Function: Function{Place: fmt.Sprintf("%s:%d", proto.SourceName, proto.LineDefined)}}
		if proto.LineDefined == 0 {
			e.Name, e.Place = "main chunk", proto.SourceName
		}
		t.byID[id] = e
	}
	t.byProto[proto] = e
	return e
}

func (t *tally) finish() Profile {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.over = true
	p := Profile{Sampled: t.sampled}
	for _, e := range t.byID {
		p.Functions = append(p.Functions, e.Function)
	}
	slices.SortFunc(p.Functions, func(a, b Function) int {
		return cmp.Or(cmp.Compare(b.Self, a.Self), cmp.Compare(b.Total, a.Total), cmp.Compare(a.Place, b.Place))
	})
	return p
}
