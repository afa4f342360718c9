package vm

import (
	"sync"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A Watch lets other goroutines reach the code that runs in a thread between
// Begin and End. The code keeps its speed.
type Watch struct {
	thread *lua.LState
	held   *thread     // nil unless it has begun, and while it stands aside
	spare  *guestStack // so that holding again allocates nothing
	begun  bool

	state atomic.Pointer[state]
	round atomic.Uint64 // counts the calls of DropAsks
	deaf  atomic.Bool
}

// An ask waits for the running code to look up, during one round of its watch.
type ask struct {
	watch *Watch
	round uint64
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
	return w
}

// Thread returns the thread that w is on.
func (w *Watch) Thread() *lua.LState { return w.thread }

// Begin may be called again at no harm. It and End need the state in hand.
func (w *Watch) Begin() {
	w.begun = true
	w.hold()
}

// End leaves the thread as it was found, even after a panic that nothing of
// Lua's has caught.
func (w *Watch) End() {
	w.begun = false
	w.release()
	w.DropAsks()
}

// AtRest reports whether L has no call in progress, and none that a panic has left.
func AtRest(L *lua.LState) bool { return mirror.ThreadOf(L).Frame == nil }

// DropAsks sees to it that what has been asked, and has not run, never does.
func (w *Watch) DropAsks() { w.round.Add(1) }

func (w *Watch) hold() {
	L := w.thread
	if w.held != nil || L.IsClosed() { // a hold would make it seem open
		return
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
	if w.held.guest != nil && w.held.guest.watch == nil {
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
	if w.held.guest != nil && w.held.guest.watch == w {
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
		if w.deaf.Store(false); w.begun {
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
// It reports false if the code is deaf, or has never been watched. Any goroutine
// may call it.
func (w *Watch) Ask(run func(thread *lua.LState)) bool {
	s := w.state.Load()
	if s == nil || w.Deaf() {
		return false
	}
	s.asks.Lock()
	defer s.asks.Unlock()
	s.asks.waiting = append(s.asks.waiting, ask{w, w.round.Load(), run})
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
		if next.round == next.watch.round.Load() {
			hook := s.traceEpoch
			next.run(t.L)
			answered = answered || s.traceEpoch != hook
			Stop(t.L)
		}
	}
	return answered
}
