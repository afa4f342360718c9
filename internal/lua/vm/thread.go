// Package vm runs Lua code on gopher-lua's states, with Lua 5.1's rules for
// errors, stacks, coroutines and hooks, and lets that code be stopped and inspected.
//
// Code from our compiler runs in one loop, execute, which leaves all that is
// rare to step. Code from gopher-lua's compiler runs in gopher-lua's loop; the
// two use the same registers and frames, and call each other in any mix.
//
// gopher-lua keeps a thread's frames behind an interface, and a stack of ours
// in that place is how we hold a thread. Those of NewState are held for life.
// Any other is a guest: it is held while our code, a call, a hook or a Watch
// needs it, and is then left as it was found.
package vm

import (
	"context"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// state is what the threads of one Lua state share.
type state struct {
	// Other goroutines touch only these two.
	alarm atomic.Uint32
	asks  askList

	ringing atomic.Uint32 // never 0: the alarm of threads that must always look up
	call    *call         // the innermost CallWith
	lineTracing

	tables                            table.Settings
	indexHint, newIndexHint, callHint table.Hint
	iterators                         iterators
	activity
	numberBoxes

	limits                Limits
	maxFrames, maxNesting int // in force now; they rise while an error is being handled
	followsLuaJIT         bool
	yieldsAnywhere        bool

	plainLoop, contextLoop mirror.Loop // gopher-lua's
	onClose                func()
	lastPanic              goPanic
	spare                  []storage // from finished coroutines
}

func newState() *state {
	s := &state{limits: defaultLimits, maxFrames: defaultLimits.CallDepth, maxNesting: maxNesting}
	s.plainLoop, s.contextLoop = mirror.StockLoops()
	s.ringing.Store(1)
	s.dueAt = never
	return s
}

// thread is our side of a *lua.LState.
type thread struct {
	L         *lua.LState
	raw       *mirror.Thread
	registers *mirror.Registers
	numbers   *mirror.Numbers
	state     *state
	alarm     *atomic.Uint32 // state.alarm or state.ringing
	guest     *guestStack    // nil on our own threads

	// frames are those of the stack, in use or not, that the loop may fill in by
	// itself. Each keeps its Index and Caller from one call to the next.
	frames []*mirror.Frame
	depth  int // of our own stack
	level
	openCells

	host     context.Context // the context that Go functions see, or nil
	hostDone <-chan struct{} // nil unless the end of host must be watched for
	standIn  stockContext

	failure  *lua.ApiError // on its way out of the loop; see Fail
	entering bool          // see JustCalled
	tracer   *tracer       // nil until a hook has concerned this thread
}

// A level says what lies on Go's stack. Whatever catches an error restores it.
type level struct {
	nesting     int  // calls from Go, in the resumers too
	barriers    int  // those of this thread that no yield may cross
	catchesAt   int  // the nesting whose loop returns straight to a ProtectedCall, or 0
	ownLoop     bool // the innermost loop is ours
	hostCatches bool // the innermost protected call may be gopher-lua's
}

func (t *thread) restoreLevel(outer level) {
	t.level = outer
	t.follow(t.raw.Frame)
}

func (t *thread) init(L *lua.LState, s *state) {
	raw := mirror.ThreadOf(L)
	t.L, t.raw, t.registers, t.numbers, t.state, t.alarm = L, raw, raw.Registers, raw.Numbers, s, &s.alarm
	t.standIn = stockContext{Context: context.Background(), t: t}
}

// threadOf returns our side of L, or nil if L has none at the moment.
func threadOf(L *lua.LState) *thread {
	switch stack := mirror.ThreadOf(L).Stack.(type) {
	case *ownStack:
		return &stack.thread
	case *guestStack:
		return &stack.thread
	}
	return nil
}

// stateOf returns the state that L shares with its relatives, or nil.
func stateOf(L *lua.LState) *state {
	for relative := L; relative != nil; relative = relative.Parent {
		if t := threadOf(relative); t != nil {
			return t.state
		}
	}
	for _, relative := range [...]*lua.LState{L.G.CurrentThread, L.G.MainThread} {
		if relative != nil && threadOf(relative) != nil {
			return threadOf(relative).state
		}
	}
	return nil
}

// noticeContext catches up with a Go function that has set or removed the context.
func (t *thread) noticeContext() {
	if !mirror.SameContext(t.raw.Context, t.host) {
		t.setHost(t.raw.Context)
	}
}

func (t *thread) setHost(ctx context.Context) {
	t.host, t.hostDone = ctx, nil
	if ctx != nil && !t.state.alarmCovers(ctx) {
		t.hostDone = ctx.Done()
	}
	t.chooseAlarm()
}

func (t *thread) chooseAlarm() {
	if t.alarm = &t.state.alarm; t.hostDone != nil || t.isHooked() {
		t.alarm = &t.state.ringing
	}
}

// alarmCovers reports whether the end of ctx sets the alarm, which is much
// cheaper to watch.
func (s *state) alarmCovers(ctx context.Context) bool {
	return s.call != nil && mirror.SameContext(ctx, s.call.ctx)
}

// HostContext is LState.Context, but is right inside hooks too.
func HostContext(L *lua.LState) context.Context {
	if t := threadOf(L); t != nil {
		return t.hostContext()
	}
	return L.Context()
}

// hostContext returns the context that Go functions see, or nil.
func (t *thread) hostContext() context.Context {
	if t.inStock() {
		return t.host
	}
	return t.raw.Context
}

func (t *thread) setHostContext(ctx context.Context) {
	t.setHost(ctx)
	if !t.inStock() {
		t.raw.Context = ctx
	}
}

// Compatible returns an error unless this package can work with the gopher-lua
// in this program. Nothing that is given a state or a table may be used before.
func Compatible() error { return mirror.Check() }

// MustBeCompatible is Compatible for functions without an error result.
func MustBeCompatible() {
	if err := Compatible(); err != nil {
		panic(err)
	}
}
