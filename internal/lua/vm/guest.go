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
	watch        *Watch     // one of the holds, or nil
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
		return newGuest(L, s).attach()
	}
	if t.guest != nil {
		t.guest.holds++
	}
	return t
}

func newGuest(L *lua.LState, s *state) *guestStack {
	g := new(guestStack)
	g.init(L, s)
	g.guest = g
	return g
}

func (g *guestStack) attach() *thread {
	raw := g.raw
	g.FrameStack, g.holds, g.loopBase, g.keptUpvalues = raw.Stack, 1, math.MaxInt, raw.KeepUpvalues
	g.level = level{}
	if raw.OpenUpvalues != nil {
		g.openTop = math.MaxInt
	}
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

func (g *guestStack) enter(base *mirror.Frame) {
	top := g.Last()
	switch {
	case g.isOnlyWatched() && g.hostContext() == nil && g.raw.Parent == nil && (top.Function.IsG || isStock(top)):
		g.watch.aside(func() { g.state.plainLoop(g.L, base) })
	case base == nil && g.raw.Parent != nil:
		g.runFrom(0, g.runResumed)
	default:
		g.runFrom(top.Index, func() { g.runCalled(top) })
	}
}

// isOnlyWatched is false in a state from NewState, all of whose code can be reached.
func (g *guestStack) isOnlyWatched() bool {
	return g.watch != nil && g.holds == 1 && g.state.lineHook == nil && g.L.Options.RegistryGrowStep != ownGrowStep
}

// runFrom runs a loop for the frames from depth on.
func (g *guestStack) runFrom(depth int, loop func()) {
	defer g.enterLoop(depth)()
	loop()
}

// enterLoop holds the thread for a loop, which needs us until it ends.
func (g *guestStack) enterLoop(depth int) (leave func()) {
	outer := g.loopBase
	g.loopBase = min(outer, depth)
	g.holds++
	return func() {
		g.loopBase = outer
		g.release()
	}
}

// runAlone is runFrom for a thread that nothing else holds. gopher-lua counts
// on an error to close the upvalues of the frames that it ends.
func (g *guestStack) runAlone(base *mirror.Frame, loop func()) {
	first, finished := base.Base, false
	defer func() {
		if !finished {
			g.closeUpvalues(first)
		}
	}()
	g.runFrom(base.Index, loop)
	finished = true
}

// learnFrames lets the loop reuse the frames that have been pushed, unless the
// stack is of the kind that frees them.
func (g *guestStack) learnFrames() {
	for !g.L.Options.MinimizeStackMemory && len(g.frames) < g.Sp() {
		g.frames = append(g.frames, g.At(len(g.frames)))
	}
}

func (g *guestStack) setDepth(depth int) {
	if !g.L.Options.MinimizeStackMemory {
		g.FrameStack.SetSp(depth)
		return
	}
	// SetSp of gopher-lua's growing stack can lose frames; Pop is sound.
	for g.Sp() > depth {
		g.FrameStack.Pop()
	}
}

// popFrom is for our loop, which may have left frames above top.
func (g *guestStack) popFrom(top *mirror.Frame) {
	g.setDepth(top.Index + 1)
	g.Pop()
}

func (g *guestStack) Push(frame mirror.Frame) {
	g.FrameStack.Push(frame)
	top := g.Last()
	if g.pushed(top); !frame.Function.IsG {
		return
	}
	g.adopt(frame.Function, top.Index)
	if frame.Arguments > 0 {
		g.adopt(g.registers.Values[frame.LocalBase], top.Index)
	}
}

func (g *guestStack) Pop() *mirror.Frame {
	top := g.Last()
	deaf := false
	if top.Function.IsG {
		if top.ReturnBase < g.registers.Top {
			if made := g.stockCoroutine(g.registers.Values[top.ReturnBase]); made != nil {
				shedCallContext(made)
			}
		}
		g.endAdoptions(top.Index)
		deaf = g.returnsToDeafLoop(top)
	}
	g.follow(top.Caller)
	popped := g.FrameStack.Pop()
	if deaf {
		g.takeOver()
	}
	return popped
}

func (g *guestStack) IsEmpty() bool {
	g.keepLoop()
	return g.FrameStack.IsEmpty()
}

func (g *guestStack) SetSp(depth int) {
	g.endAdoptions(depth)
	g.abandonFrames(depth)
	g.setDepth(depth)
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
	a := adoption{depth: depth, coroutine: newGuest(co, t.state).attach()}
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
