package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A LineHook is the debugger's hook.
type LineHook = func(thread *lua.LState, fn *lua.LFunction, line int)

// A Hook is what debug.sethook sets on one thread.
type Hook struct {
	Function              lua.LValue // called with the event's name, and a line
	Calls, Returns, Lines bool
	Count                 int // of instructions between "count" events, or 0
}

// tracer turns a thread's instructions into events.
type tracer struct {
	hook      Hook
	countdown int
	busy      bool // a hook is running on this thread

	// lastPC has, for each frame, the instruction that it ran last. A frame
	// without an entry has just been called.
	lastPC []int
	epoch  int
}

// SetLineHook makes every thread of L's state call hook before each new line,
// and before a line that a loop repeats. The hook is not called from within
// itself. A nil hook removes it.
func SetLineHook(L *lua.LState, hook LineHook) {
	t := hold(L)
	defer t.release()
	s := t.state
	wasSet := s.lineHook != nil
	s.lineHook = hook
	switch {
	case hook == nil:
		s.alarm.And(^alarmTrace)
		for _, guest := range s.lineGuests {
			guest.release()
		}
		s.lineGuests = nil
	case !wasSet:
		s.traceEpoch++
		s.alarm.Or(alarmTrace)
		for thread := L; thread != nil; thread = thread.Parent {
			s.lineGuests = append(s.lineGuests, holdWith(thread, s))
		}
		if main := L.G.MainThread; main != nil {
			s.lineGuests = append(s.lineGuests, holdWith(main, s))
		}
	}
}

// SetHook sets the hook of thread, or removes it if it has no Function.
func SetHook(thread *lua.LState, hook Hook) {
	t := hold(thread)
	if t.tracer == nil {
		t.tracer = new(tracer)
	}
	had := t.tracer.hook
	t.tracer.hook, t.tracer.countdown = hook, hook.Count
	t.alarm = &t.state.alarm
	if had.Function != nil {
		t.release()
	} else if t.state.lineHook == nil {
		t.tracer.epoch = -1
	}
	if hook.Function == nil {
		t.release()
		return
	}
	t.alarm = &t.state.hooked
	// The Go function that is setting the hook returns under it.
	if top := t.raw.Frame; hook.Returns && !had.Calls && !had.Returns && top != nil && top.Function.IsG && thread == thread.G.CurrentThread {
		t.fire("return", lua.LNil)
	}
}

// HookOf returns the hook of thread.
func HookOf(thread *lua.LState) Hook {
	if t := threadOf(thread); t != nil && t.tracer != nil {
		return t.tracer.hook
	}
	return Hook{}
}

// Hooked reports whether any hook would see Lua code that ran in thread.
func Hooked(thread *lua.LState) bool {
	t := threadOf(thread)
	return t != nil && t.alarm.Load()&alarmTrace != 0
}

// trace reports the events of the instruction that is about to run.
func (t *thread) trace() {
	if t.tracer == nil {
		t.tracer = &tracer{epoch: -1}
	}
	r, s, frame := t.tracer, t.state, t.raw.Frame
	if r.busy {
		return
	}
	fn, pc := frame.Function, frame.PC-1
	if r.epoch != s.traceEpoch {
		r.restart(frame)
	}
	for len(r.lastPC) <= frame.Index {
		r.lastPC = append(r.lastPC, -1)
	}
	last := r.lastPC[frame.Index]
	r.lastPC[frame.Index] = pc
	r.lastPC = r.lastPC[:frame.Index+1]

	if last < 0 && r.hook.Calls {
		t.fire("call", lua.LNil)
	}
	if r.hook.Count > 0 {
		if r.countdown--; r.countdown <= 0 {
			r.countdown = r.hook.Count
			t.fire("count", lua.LNil)
		}
	}
	arrived := last < 0 || pc <= last
	if line := lineAt(fn.Proto, pc); r.hook.Lines && (arrived || line != lineAt(fn.Proto, last)) {
		t.fire("line", lua.LNumber(line))
	}
	if s.lineHook != nil && !s.inLineHook {
		if line := bytecode.StepLine(fn.Proto, pc); arrived || line != bytecode.StepLine(fn.Proto, last) {
			t.fireLineHook(fn, line)
		}
	}
	switch bytecode.Instruction(fn.Proto.Code[pc]).Op() {
	case lua.OP_RETURN:
		t.fireReturns(frame.TailCalls)
		r.lastPC = r.lastPC[:frame.Index]
	case lua.OP_TAILCALL:
		r.lastPC = r.lastPC[:frame.Index]
	}
	r.epoch = s.traceEpoch
}

// restart fills lastPC for frames that have been running unobserved.
func (r *tracer) restart(top *mirror.Frame) {
	r.lastPC = append(r.lastPC[:0], make([]int, top.Index+1)...)
	for frame := top; frame != nil; frame = frame.Caller {
		r.lastPC[frame.Index] = frame.PC - 1
	}
	r.lastPC[top.Index]--
}

// traceGoCall arranges the events of a Go function that has just been pushed.
// Its frame is not ready yet, so a stand-in takes its place until it is.
func (t *thread) traceGoCall(frame *mirror.Frame) {
	r, fn := t.tracer, frame.Function
	if !r.hook.Calls && !r.hook.Returns || r.busy || isHelper(frame) {
		return
	}
	frame.Function = &lua.LFunction{IsG: true, GFunction: func(L *lua.LState) int {
		frame.Function = fn
		if r.hook.Calls {
			t.fire("call", lua.LNil)
		}
		results := fn.GFunction(L)
		if results >= 0 {
			t.fireReturns(0)
			// After a tail call to Go the VM skips the caller's RETURN.
			if caller := frame.Caller; caller != nil && !caller.Function.IsG && instructionAt(caller).Op() == lua.OP_TAILCALL {
				t.raw.Frame = caller
				t.fireReturns(caller.TailCalls)
				t.raw.Frame = frame
			}
		}
		return results
	}}
}

func (t *thread) fireReturns(tailCalls int) {
	if t.tracer.hook.Returns {
		t.fire("return", lua.LNil)
	}
	for ; tailCalls > 0 && t.tracer.hook.Returns; tailCalls-- {
		t.fire("tail return", lua.LNil)
	}
}

func (t *thread) fire(event string, line lua.LValue) {
	r := t.tracer
	if r.busy {
		return
	}
	r.busy = true
	defer func() { r.busy = false }()
	t.L.Push(r.hook.Function)
	t.L.Push(lua.LString(event))
	t.L.Push(line)
	t.L.Call(2, 0)
}

func (t *thread) fireLineHook(fn *lua.LFunction, line int) {
	t.state.inLineHook, t.tracer.busy = true, true
	defer func() { t.state.inLineHook, t.tracer.busy = false, false }()
	t.state.lineHook(t.L, fn, line)
	Stop(t.L) // the hook may have ended the call; its line must not run
}
