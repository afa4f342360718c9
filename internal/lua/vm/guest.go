package vm

import (
	"context"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// guestStack stands in front of the frame stack of a thread that gopher-lua
// made, for as long as something holds that thread.
type guestStack struct {
	mirror.FrameStack
	thread

	holds        int
	loopBase     int        // the lowest frame that a loop of ours is running
	keptUpvalues bool       // the thread's setting before we came
	adopted      []adoption // innermost last
}

// An adoption is the hold on a coroutine that a running Go function may resume.
// It is how coroutines that are older than a call come to obey it.
type adoption struct {
	depth     int // of that function's frame
	coroutine *thread
	lent      context.Context // given to a coroutine without one
}

// hold returns our side of L, which lasts until the matching release.
func hold(L *lua.LState) *thread {
	if own, ok := mirror.ThreadOf(L).Stack.(*ownStack); ok {
		return &own.thread
	}
	s := stateOf(L)
	if s == nil {
		s = newState()
	}
	return holdWith(L, s)
}

// holdWith is hold for a thread that is known to belong to s.
func holdWith(L *lua.LState, s *state) *thread {
	t := threadOf(L)
	if t == nil {
		return attach(L, s)
	}
	if t.guest != nil {
		t.guest.holds++
	}
	return t
}

func attach(L *lua.LState, s *state) *thread {
	raw := mirror.ThreadOf(L)
	g := &guestStack{FrameStack: raw.Stack, holds: 1, loopBase: math.MaxInt, keptUpvalues: raw.KeepUpvalues}
	g.thread = thread{L: L, raw: raw, state: s, alarm: &s.alarm, guest: g}
	raw.SetStack(g)
	raw.Loop, raw.KeepUpvalues = enter, true
	return &g.thread
}

func (t *thread) release() {
	if t.guest != nil {
		t.guest.drop()
	}
}

func (g *guestStack) drop() {
	if g.holds--; g.holds > 0 || g.L.IsClosed() {
		return
	}
	g.endAdoptions(0)
	g.raw.SetStack(g.FrameStack)
	g.raw.KeepUpvalues = g.keptUpvalues
	restoreContext(g.L, g.hostContext())
}

func restoreContext(L *lua.LState, ctx context.Context) {
	if ctx == nil {
		L.RemoveContext()
	} else {
		L.SetContext(ctx)
	}
}

func (g *guestStack) run(base *mirror.Frame) {
	if base == nil && g.raw.Parent != nil {
		g.runFrom(0, g.runResumed)
		return
	}
	g.runFrom(g.Sp()-1, func() {
		g.follow(g.Last())
		g.runCalled(base)
	})
}

// runFrom runs a loop for the frames from depth on. It holds the thread
// meanwhile, since the loop needs our context until it ends.
func (g *guestStack) runFrom(depth int, loop func()) {
	outer := g.loopBase
	g.loopBase = min(outer, depth)
	g.holds++
	defer func() {
		g.loopBase = outer
		g.release()
	}()
	loop()
}

func (g *guestStack) Push(frame mirror.Frame) {
	g.FrameStack.Push(frame)
	top := g.Last()
	g.follow(top)
	if !frame.Function.IsG {
		return
	}
	g.adopt(frame.Function, top.Index)
	if frame.Arguments > 0 {
		g.adopt(g.raw.Registers.Values[frame.LocalBase], top.Index)
	}
	if g.tracer != nil {
		g.traceGoCall(top)
	}
}

func (g *guestStack) Pop() *mirror.Frame {
	top := g.Last()
	if registers := g.raw.Registers; top.Function.IsG && top.ReturnBase < registers.Top {
		if made := g.stockCoroutine(registers.Values[top.ReturnBase]); made != nil {
			shedCallContext(made)
		}
	}
	g.endAdoptions(top.Index)
	deaf := g.needsTakeover(top)
	popped := g.FrameStack.Pop()
	g.follow(g.Last())
	if deaf {
		g.takeOver()
	}
	return popped
}

func (g *guestStack) SetSp(depth int) {
	g.endAdoptions(depth)
	g.abandonFrames(depth)
	// SetSp of gopher-lua's growing stack can lose frames; Pop is sound.
	for g.Sp() > depth {
		g.FrameStack.Pop()
	}
	g.follow(g.Last())
}

// stockCoroutine returns the coroutine that value is or that it wraps, if that
// is a waiting one which we do not hold.
func (g *guestStack) stockCoroutine(value lua.LValue) *lua.LState {
	if fn, ok := value.(*lua.LFunction); ok && fn.IsG && len(fn.Upvalues) > 0 && fn.Upvalues[0] != nil {
		value = fn.Upvalues[0].Value()
	}
	co, ok := value.(*lua.LState)
	if !ok || co.G != g.L.G || co == co.G.MainThread || co.Dead || co.Parent != nil || co.IsClosed() || threadOf(co) != nil {
		return nil
	}
	return co
}

func (g *guestStack) adopt(value lua.LValue, depth int) {
	if co := g.stockCoroutine(value); co != nil {
		g.adopted = append(g.adopted, g.adoption(co, depth))
	}
}

func (t *thread) adoption(co *lua.LState, depth int) adoption {
	shedCallContext(co)
	a := adoption{depth: depth, coroutine: attach(co, t.state)}
	if co.Context() == nil {
		a.lent = t.hostContext()
		a.coroutine.raw.Context = a.lent
	}
	return a
}

func (a adoption) end() {
	if mirror.SameContext(a.coroutine.hostContext(), a.lent) {
		var none context.Context
		a.coroutine.setHostContext(none)
	}
	a.coroutine.release()
}

func (g *guestStack) endAdoptions(depth int) {
	for n := len(g.adopted) - 1; n >= 0 && g.adopted[n].depth >= depth; n-- {
		a := g.adopted[n]
		g.adopted[n] = adoption{}
		g.adopted = g.adopted[:n]
		a.end()
	}
}

// shedCallContext gives a coroutine that was made during a call the context it
// would have had without that call, which it must outlive.
func shedCallContext(co *lua.LState) {
	raw := mirror.ThreadOf(co)
	if raw.Context == nil {
		return
	}
	if origin, ok := raw.Context.Value(originKey{}).(origin); ok {
		if raw.Cancel != nil {
			raw.Cancel()
			raw.Cancel = nil
		}
		restoreContext(co, origin.host)
	}
}
