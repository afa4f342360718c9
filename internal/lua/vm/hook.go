package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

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

	// lastPC has, for each frame of stock code, the instruction that it ran last.
	// A frame without an entry has just been called.
	lastPC []int
	epoch  int
}

// SetHook sets the hook of thread, or removes it if it has no Function.
func SetHook(thread *lua.LState, hook Hook) {
	t := hold(thread)
	r := t.ensureTracer()
	had := r.hook
	r.hook, r.countdown = hook, hook.Count
	t.chooseAlarm()
	if had.Function != nil {
		t.release()
	} else {
		r.epoch = -1
	}
	if hook.Function == nil {
		t.release()
		return
	}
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

func (t *thread) ensureTracer() *tracer {
	if t.tracer == nil {
		t.tracer = &tracer{epoch: -1}
	}
	return t.tracer
}

func (t *thread) isHooked() bool { return t.tracer != nil && t.tracer.hook.Function != nil }

// isTraced reports whether any hook wants to see the instructions of a function now.
func (t *thread) isTraced(proto *lua.FunctionProto) bool {
	return (t.tracer == nil || !t.tracer.busy) && (t.isHooked() || t.state.watchesLines(proto))
}

func (t *thread) isTracedProgram(p *program, frame *mirror.Frame) bool {
	return (t.isHooked() || t.state.mayTrace(p)) && t.isTraced(frame.Function.Proto)
}

// countsQuietly counts an instruction, if that is all that is due before it.
// Sandboxes leave a count hook on for good.
func (t *thread) countsQuietly() bool {
	r := t.tracer
	if r == nil || r.countdown <= 1 || r.countdown%instructionsPerAsk == 0 || r.busy || r.hook.Lines || r.hook.Function == nil ||
		t.state.lineHook != nil || t.state.alarm.Load() != 0 {
		return false
	}
	r.countdown--
	return true
}

// announce reports the call of one of our functions, whose frame is new.
func (t *thread) announce(frame *mirror.Frame) {
	if t.tracer != nil && t.tracer.hook.Calls && !isStock(frame) {
		frame.PC++
		t.fire("call", lua.LNil)
		frame.PC--
	}
}

// trace reports the events of the instruction that the top frame is about to
// run. It ran the one at last before, or none if that is negative.
func (t *thread) trace(frame *mirror.Frame, last int) {
	r, proto, pc := t.ensureTracer(), frame.Function.Proto, frame.PC-1
	if r.hook.Count > 0 {
		if r.countdown--; r.countdown <= 0 {
			r.countdown = r.hook.Count
			t.fire("count", lua.LNil)
		}
	}
	arrived := last < 0 || pc <= last
	if line := lineAt(proto, pc); r.hook.Lines && (arrived || line != lineAt(proto, last)) {
		t.fire("line", lua.LNumber(line))
	}
	if t.state.watchesLines(proto) {
		t.traceLine(frame, last, arrived)
	}
}

// traceStock is trace for stock code, whose calls and returns we do not make.
func (t *thread) traceStock(frame *mirror.Frame) {
	r, s, pc := t.ensureTracer(), t.state, frame.PC-1
	if r.epoch != s.traceEpoch {
		r.restart(frame)
	}
	for len(r.lastPC) <= frame.Index {
		r.lastPC = append(r.lastPC, -1)
	}
	last := r.lastPC[frame.Index]
	if pc == 0 && !jumpsToStart(frame.Function.Proto, last) {
		last = -1 // the entry is that of a call which ended in an error
	}
	r.lastPC[frame.Index] = pc
	r.lastPC = r.lastPC[:frame.Index+1]

	if last < 0 && r.hook.Calls {
		t.fire("call", lua.LNil)
	}
	t.trace(frame, last)
	switch i := instructionAt(frame); i.Op() {
	case lua.OP_RETURN:
		t.reportReturn(frame, frame.LocalBase+i.A(), i.B()-1)
		r.lastPC = r.lastPC[:frame.Index]
	case lua.OP_TAILCALL:
		r.lastPC = r.lastPC[:frame.Index]
	}
	r.epoch = s.traceEpoch
}

func jumpsToStart(proto *lua.FunctionProto, pc int) bool {
	if pc < 0 || pc >= len(proto.Code) {
		return false
	}
	i := bytecode.At(proto, pc)
	return i.IsJump() && pc+1+i.Offset() == 0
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
	if !r.hook.Calls && !r.hook.Returns || r.busy || fn == trapFunction || fn == yieldFunction {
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
			// After a tail call to Go, gopher-lua skips the caller's RETURN.
			if caller := frame.Caller; caller != nil && isStock(caller) && instructionAt(caller).Op() == lua.OP_TAILCALL {
				t.raw.Frame = caller
				t.fireReturns(caller.TailCalls)
				t.raw.Frame = frame
			}
		}
		return results
	}}
}

// reportReturn is for a Lua function that is about to return count values, or
// all up to the top.
func (t *thread) reportReturn(frame *mirror.Frame, first, count int) {
	if !t.isTraced(frame.Function.Proto) {
		return
	}
	t.ensureTracer()
	t.fireReturns(frame.TailCalls)
	if count < 0 {
		count = t.registers.Top - first
	}
	t.traceReturn(frame, t.registers.Values[first:first+count])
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
	Apply(t.L, r.hook.Function, lua.LString(event), line)
}
