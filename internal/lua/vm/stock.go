package vm

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// gopher-lua's loop runs what its own compiler made, which we call stock code.
// This file has the way from our loop to that one, and trap.go the way back.

// enter is the thread's main loop: gopher-lua calls it whenever Go code, or an
// instruction other than a call, runs a function, and to resume a coroutine.
func enter(L *lua.LState, base *mirror.Frame) {
	t := threadOf(L)
	switch {
	case base != nil && base.Function == trapFunction:
		t.state.plainLoop(L, base)
	case t.guest != nil:
		t.guest.enter(base)
	case base == nil:
		t.runResumed()
	default:
		t.reportingToHost(func() { t.runCalled(base) })
	}
}

// runCalled runs the function that gopher-lua has just pushed for Go code.
func (t *thread) runCalled(frame *mirror.Frame) {
	defer t.restoreLevel(t.level)
	t.useOwnLoop(true)
	if t.nesting >= t.state.maxNesting {
		t.pop(frame) // the error is the caller's
	}
	t.descend(false)
	t.hostCatches = true
	t.run(frame)
}

// runStock runs the top frame, which is stock code, in gopher-lua's loop.
func (t *thread) runStock(frame *mirror.Frame) (yielded bool) {
	resumer, top := t.raw.Parent, 0
	if resumer != nil {
		top = mirror.ThreadOf(resumer).Registers.Top
	}
	catchesAt := t.catchesAt
	t.catchesAt = 0
	t.useOwnLoop(false)
	t.state.contextLoop(t.L, frame)
	t.useOwnLoop(true)
	t.catchesAt = catchesAt
	if t.raw.Parent == resumer {
		return false
	}

	// That loop leaves a coroutine by itself. We do it in one place, so come back.
	t.raw.Parent, t.raw.G.CurrentThread = resumer, t.L
	if yielded, t.L.Dead = !t.L.Dead, false; yielded {
		t.pushYield(t.registers.Top)
	} else {
		t.registers.Top = 0
	}
	passed, first := mirror.ThreadOf(resumer).Registers, top
	if !t.raw.Wrapped {
		first++
	}
	t.pushValues(passed.Values[first:passed.Top]...)
	passed.SetTop(top)
	if yielded {
		t.checkYield()
	}
	return yielded
}

var yieldFunction = &lua.LFunction{IsG: true, GFunction: func(*lua.LState) int { return -1 }}

// pushYield pushes the frame of a Go function that yields the values from first on.
func (t *thread) pushYield(first int) {
	t.raw.Stack.Push(mirror.Frame{Function: yieldFunction, Caller: t.raw.Frame, Base: first, LocalBase: first, ReturnBase: first})
	t.raw.Frame = t.raw.Stack.Last()
}

// While stock code is on top, the thread stands in for its own context, which
// gopher-lua's loop asks for Done before every instruction. Go functions see the
// host's context instead, so they may share it, replace it or remove it.
type stockContext struct {
	context.Context // for the methods that the loop never calls
	t               *thread
	unasked         int // instructions until the loop next gets the host's channel
}

// Asking a channel costs more than most instructions do, so the host's is asked
// only so often, and after each Go function.
const instructionsPerAsk = 64

func (c *stockContext) Done() <-chan struct{} {
	t := c.t
	if t.state.alarm.Load() != 0 || t.tracer != nil || t.state.lineHook != nil {
		t.attendStock()
	}
	if c.unasked--; c.unasked >= 0 {
		return nil
	}
	c.unasked = instructionsPerAsk
	t.state.charge(stockRunBytes)
	return t.hostDone
}

func (c *stockContext) Err() error {
	if c.t.host == nil {
		return nil
	}
	return c.t.host.Err()
}

func (t *thread) attendStock() {
	frame := t.raw.Frame
	if programOf(frame.Function.Proto) != nil {
		return // on its way to the trap
	}
	t.entering = frame.PC == 1
	if asked := t.answerAlarm(); t.isTraced(frame.Function.Proto) && !asked {
		t.traceStock(frame)
	}
}

// useOwnLoop notes which loop is the innermost from now on.
func (t *thread) useOwnLoop(own bool) {
	t.ownLoop = own
	t.follow(t.raw.Frame)
}

// follow gives the context to the side that top belongs to. On a thread of ours
// with no call in progress, top is only what a panic has left, and no loop runs it.
func (t *thread) follow(top *mirror.Frame) {
	switch inStock := !t.ownLoop && top != nil && !top.Function.IsG && (t.nesting > 0 || t.guest != nil); {
	case inStock == t.inStock():
	case inStock:
		t.noticeContext()
		t.raw.Context, t.standIn.unasked = &t.standIn, 0
	default:
		t.raw.Context = t.host
	}
}

// inStock reports whether standIn has the place of the host's context. The host
// may take that back whenever it has the thread.
func (t *thread) inStock() bool {
	standIn, _ := t.raw.Context.(*stockContext)
	return standIn == &t.standIn
}

// calledByLua reports whether gopher-lua would run record in the same loop as its caller.
func calledByLua(record *mirror.Frame) bool {
	caller := record.Caller
	if caller.Function.IsG {
		return false
	}
	op := instructionAt(caller).Op()
	return op == lua.OP_CALL || op == lua.OP_TAILCALL
}

func isStock(frame *mirror.Frame) bool {
	return !frame.Function.IsG && programOf(frame.Function.Proto) == nil
}

// stub returns a function for gopher-lua's loop that hooks do not see.
func stub(callee *lua.LFunction, code ...bytecode.Instruction) *lua.LFunction {
	source := &bytecode.Function{Source: &bytecode.Source{ChunkName: "=?"}, Code: code}
	proto := bytecode.Describe(source, "?")
	proto.Constants = []lua.LValue{&program{source: source}, callee}
	for _, i := range code {
		proto.Code = append(proto.Code, uint32(i))
	}
	return &lua.LFunction{Proto: proto}
}
