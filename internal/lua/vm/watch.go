package vm

import (
	"sync"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A Watch lets other goroutines reach the code that runs in a thread between
// Begin and End. Those two cost a few stores, and the code keeps its speed.
type Watch struct {
	thread *lua.LState
	held   *thread     // nil between uses, and when the thread needs no hold
	spare  *guestStack // for a guest, so that a use allocates nothing

	state atomic.Pointer[state]
	use   atomic.Uint64 // odd from Begin to End
	deaf  atomic.Bool
}

// An ask waits for the running code to look up, during one use of its watch.
type ask struct {
	watch *Watch
	use   uint64
	run   func(thread *lua.LState)
}

type askList struct {
	sync.Mutex
	waiting []ask
}

// NewWatch returns a watch on L.
func NewWatch(L *lua.LState) *Watch { return &Watch{thread: L} }

// OwnWatch returns a watch that has begun and never ends, for a state from
// NewState, and otherwise nil. Any goroutine may call it.
func OwnWatch(L *lua.LState) *Watch {
	if L.Options.RegistryGrowStep != ownGrowStep {
		return nil // its stack may be changing
	}
	own, ok := mirror.ThreadOf(L.G.MainThread).Stack.(*ownStack)
	if !ok {
		return nil
	}
	w := NewWatch(L)
	w.state.Store(own.state)
	w.use.Store(1)
	return w
}

// Begin starts a use. It and End need the state in hand.
func (w *Watch) Begin() {
	w.hold()
	w.use.Add(1)
}

// End ends the use, and drops what has been asked and has not run.
func (w *Watch) End() {
	w.use.Add(1)
	w.release()
}

func (w *Watch) hold() {
	L := w.thread
	if own, ok := mirror.ThreadOf(L).Stack.(*ownStack); ok && w.state.Load() == own.state {
		return // such a thread is held for life
	}
	switch s := stateOf(L); {
	case threadOf(L) != nil:
		w.held = holdWith(L, s)
	case w.spare != nil && w.spare.holds == 0 && (s == nil || s == w.spare.state):
		w.held = w.spare.attach()
	default:
		w.held = hold(L)
		w.spare = w.held.guest
	}
	if w.held.guest != nil {
		w.held.guest.watch = w
	}
	if w.state.Load() != w.held.state {
		w.state.Store(w.held.state)
	}
}

func (w *Watch) release() {
	if w.held == nil {
		return
	}
	if w.held.guest != nil {
		w.held.guest.watch = nil
	}
	w.held.release()
	w.held = nil
}

// aside runs stock code that has no context as if there were no watch: it could
// be heard only by slowing it down.
func (w *Watch) aside(run func()) {
	w.release()
	w.deaf.Store(true)
	defer func() {
		if w.deaf.Store(false); w.use.Load()%2 == 1 && w.held == nil && !w.thread.IsClosed() {
			w.hold()
		}
	}()
	run()
}

// Deaf reports whether the running code cannot hear an Ask: it is from
// gopher-lua's compiler, in a stock thread without a context.
func (w *Watch) Deaf() bool { return w.deaf.Load() }

// Ask has run called once by the goroutine that runs Lua, in the running thread
// and frame: at its next call, return or jump back, or when a Go function polls.
// It reports false if no use is in progress, or if the code is deaf. Any
// goroutine may call it.
func (w *Watch) Ask(run func(thread *lua.LState)) bool {
	use := w.use.Load()
	if use%2 == 0 || w.Deaf() {
		return false
	}
	s := w.state.Load()
	s.asks.Lock()
	defer s.asks.Unlock()
	s.asks.waiting = append(s.asks.waiting, ask{w, use, run})
	s.alarm.Or(alarmAsk)
	return true
}

// answerAsks takes them one by one, since each may raise an error. Its result is
// that of answerAlarm.
func (t *thread) answerAsks() (answered bool) {
	for s := t.state; s.alarm.Load()&alarmAsk != 0; {
		s.asks.Lock()
		next := s.asks.waiting[0]
		if s.asks.waiting = s.asks.waiting[1:]; len(s.asks.waiting) == 0 {
			s.asks.waiting = nil
			s.alarm.And(^alarmAsk)
		}
		s.asks.Unlock()
		if next.use == next.watch.use.Load() {
			hook := s.traceEpoch
			next.run(t.L)
			answered = answered || s.traceEpoch != hook
			Stop(t.L)
		}
	}
	return answered
}
