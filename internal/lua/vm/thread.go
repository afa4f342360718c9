// Package vm runs code on gopher-lua's VM with Lua 5.1's rules for errors,
// stacks, coroutines and hooks, and lets that code be stopped and inspected.
//
// It holds a thread by two handles. The VM asks the thread's context for Done
// before every instruction, so a context of ours sees each instruction. And the
// VM keeps its frames behind an interface, so a stack of ours sees each call.
// The threads of NewState have both for life. Any other thread is a guest: it
// has them while a call or a hook needs them, and is then left as it was found.
package vm

import (
	"context"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Reasons for running code to look up before its next instruction.
const (
	alarmCancel    uint32 = 1 << iota // a call's context may have ended
	alarmInterrupt                    // Interrupt was called
	alarmMemory                       // it is time to measure the heap
	alarmChore                        // the state's chore is due
	alarmTrace                        // a hook wants to see every instruction

	alarmUrgent = alarmCancel | alarmInterrupt | alarmMemory
)

// state is what the threads of one Lua state share.
type state struct {
	alarm   atomic.Uint32 // the only field that other goroutines touch
	hooked  atomic.Uint32 // always alarmTrace: the alarm of threads with a Hook
	execute mirror.Loop   // gopher-lua's main loop
	call    *call         // the innermost CallWith

	// The limits in force, which rise while an error is being handled.
	maxFrames, maxNesting int

	chore func(*lua.LState) // see SetChore

	lineHook   LineHook
	inLineHook bool
	lineGuests []*thread // held for the line hook
	traceEpoch int       // changes when tracing starts, to outdate every tracer

	noFrames []*slot   // the frames of a thread without storage
	spare    []storage // from finished coroutines
}

func newState() *state {
	s := &state{execute: mirror.ContextLoop(), maxFrames: maxFrames, maxNesting: maxNesting}
	s.hooked.Store(alarmTrace)
	return s
}

// thread is our side of a *lua.LState. While Lua code runs, it is that state's
// context. Go functions see the host's context instead, so they may share it
// with goroutines, derive threads from it, replace it or remove it.
type thread struct {
	L     *lua.LState
	raw   *mirror.Thread
	state *state
	alarm *atomic.Uint32 // state.alarm or state.hooked
	guest *guestStack    // nil on our own threads

	inLua    bool            // the top frame is a Lua function's
	host     context.Context // the host's context while inLua, or nil
	hostDone <-chan struct{} // nil unless the VM must watch host

	tracer *tracer // nil until a hook has concerned this thread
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

// enterLua takes over the context, as a Lua function gets control.
func (t *thread) enterLua() {
	if !mirror.SameContext(t.raw.Context, t.host) {
		t.setHost(t.raw.Context)
	}
	t.inLua = true
	t.raw.Context = t
	t.raw.Loop = enter // SetContext and RemoveContext replace it
}

// leaveLua gives the context back, as Go code gets control.
func (t *thread) leaveLua() {
	t.inLua = false
	t.raw.Context = t.host
}

// follow gives the context to the side that top belongs to.
func (t *thread) follow(top *mirror.Frame) {
	switch inLua := top != nil && !top.Function.IsG; {
	case inLua && !t.inLua:
		t.enterLua()
	case !inLua && t.inLua:
		t.leaveLua()
	}
}

func (t *thread) setHost(ctx context.Context) {
	t.host, t.hostDone = ctx, nil
	if ctx != nil && !t.state.alarmCovers(ctx) {
		t.hostDone = ctx.Done()
	}
}

// alarmCovers reports whether the end of ctx sets the alarm, which is much
// cheaper to watch.
func (s *state) alarmCovers(ctx context.Context) bool {
	return s.call != nil && mirror.SameContext(ctx, s.call.ctx)
}

// hostContext returns the context that Go functions see, or nil.
func (t *thread) hostContext() context.Context {
	if t.inLua {
		return t.host
	}
	return t.raw.Context
}

func (t *thread) setHostContext(ctx context.Context) {
	t.setHost(ctx)
	if !t.inLua {
		t.raw.Context = ctx
	}
}

// Done is called by the VM before every instruction.
func (t *thread) Done() <-chan struct{} {
	if t.alarm.Load() != 0 {
		t.attend()
	}
	if frame := t.raw.Frame; isNOP(frame.Function.Proto, frame.PC-1) {
		t.runHelpers(frame)
	}
	return t.hostDone
}

func isNOP(proto *lua.FunctionProto, pc int) bool {
	return bytecode.Instruction(proto.Code[pc]).Op() == lua.OP_NOP
}

// runHelpers runs the helpers that compiled code is about to call, one after
// another as in "a * b + c". They need no frame, and making one would cost
// several times as much as most of them do.
func (t *thread) runHelpers(frame *mirror.Frame) {
	for proto := frame.Function.Proto; ; frame.PC++ {
		helper := bytecode.HelperAfter(proto, frame.PC-1)
		if helper == nil {
			return
		}
		helper.GFunction(t.L)
		if !isNOP(proto, frame.PC) || t.alarm.Load() != 0 || t.hostDone != nil {
			return
		}
	}
}

// Err is called by the VM once the host's context has ended.
func (t *thread) Err() error {
	if t.host == nil {
		return nil
	}
	return t.host.Err()
}

func (t *thread) Deadline() (time.Time, bool) { return time.Time{}, false }
func (t *thread) Value(any) any               { return nil }

func (t *thread) attend() {
	t.checkAlarm()
	if s := t.state; s.alarm.Load()&alarmChore != 0 {
		s.alarm.And(^alarmChore)
		s.chore(t.L)
	}
	if t.alarm.Load()&alarmTrace != 0 {
		t.trace()
	}
}

// checkAlarm raises an error if the running code has to stop.
func (t *thread) checkAlarm() {
	s := t.state
	if s.alarm.Load()&alarmUrgent == 0 {
		return
	}
	alarm := s.alarm.And(^alarmUrgent)
	if cause := s.stopCause(); cause != nil {
		// The alarm stays on, so that code which catches the error gets no further.
		s.alarm.Or(alarmCancel | alarm&alarmMemory)
		panic(stopError(cause))
	}
	if alarm&alarmInterrupt != 0 {
		s.alarm.Or(alarm & alarmMemory)
		Throw(t.L, lua.LString(interruptedMessage))
	}
	if alarm&alarmMemory != 0 {
		t.checkMemory(0)
	}
}

// Poll raises an error if the running code has been interrupted or has passed
// its memory ceiling. Go functions call it now and then in long loops.
func Poll(L *lua.LState) {
	host := L.Context()
	if t := threadOf(L); t != nil {
		t.checkAlarm()
		if host = t.hostContext(); t.state.alarmCovers(host) {
			return
		}
	}
	if host != nil && host.Err() != nil {
		Raise(L, "%v", host.Err())
	}
}

// Interrupt makes the code running in a state from NewState raise one error,
// "interrupted!", which it may catch. Any goroutine may call it.
func Interrupt(L *lua.LState) {
	if stack, ok := mirror.ThreadOf(L).Stack.(*ownStack); ok {
		stack.state.alarm.Or(alarmInterrupt)
	}
}

// SetChore gives a state from NewState a task that it does between two
// instructions whenever due has been called, which any goroutine may do.
func SetChore(L *lua.LState, chore func(thread *lua.LState)) (due func()) {
	s := stateOf(L)
	s.chore = chore
	return func() { s.alarm.Or(alarmChore) }
}

// enter is the thread's main loop: the VM calls it whenever Go code, or an
// instruction other than a call, runs a function.
func enter(L *lua.LState, base *mirror.Frame) {
	switch stack := mirror.ThreadOf(L).Stack.(type) {
	case *ownStack:
		stack.run(base)
	case *guestStack:
		stack.run(base)
	}
}
