package vm

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// gopher-lua's loop meets a function of ours when stock code calls it, and in any
// thread that we do not hold. It may do so at any pc, after a resume. So every
// word of such a prototype's Code is a trap: a comparison, which touches no
// register, of a constant whose __lt is ours.
//
// A metamethod cannot yield, so the trap only sends that loop through a stub
// that calls takeFrame, which can. Those two frames are on a detour, to keep
// them out of every traceback.

var (
	trapWord     = uint32(bytecode.ABC(lua.OP_LT, 0, bytecode.ConstantBit+1, bytecode.ConstantBit+1))
	trapOperand  = new(lua.LUserData)
	trapFunction = &lua.LFunction{IsG: true}
	frameTaker   = &lua.LFunction{IsG: true}

	callStub   = stub(frameTaker, bytecode.ABx(lua.OP_LOADK, 0, 1), bytecode.ABC(lua.OP_CALL, 0, 1, 1))
	returnStub = stub(nil, bytecode.ABC(lua.OP_RETURN, 0, 0, 0))
)

func init() {
	metatable := &lua.LTable{Metatable: lua.LNil}
	metatable.RawSetString("__lt", trapFunction)
	trapOperand.Metatable, trapFunction.GFunction, frameTaker.GFunction = metatable, trap, takeFrame
}

// A detour stands in for a thread's stack, and shows gopher-lua other frames.
type detour struct {
	mirror.FrameStack // the real one
	raw               *mirror.Thread
	context           context.Context // the real one

	frames [2]mirror.Frame
	top    int
	ending bool   // the next Pop puts the real stack back
	then   func() // follows that, or is nil
}

func (d *detour) Push(frame mirror.Frame) { d.top, d.frames[1] = 1, frame }
func (d *detour) Last() *mirror.Frame     { return &d.frames[d.top] }
func (d *detour) IsFull() bool            { return false }

func (d *detour) Pop() *mirror.Frame {
	if d.ending {
		if d.raw.SetStack(d.FrameStack); d.then != nil {
			d.then()
		}
	}
	return nil
}

func trap(L *lua.LState) int {
	raw := mirror.ThreadOf(L)
	top := raw.Frame.ReturnBase
	raw.Stack.Pop()
	d := &detour{FrameStack: raw.Stack, raw: raw, context: raw.Context}
	d.frames[0] = mirror.Frame{Function: callStub, Base: top, LocalBase: top}
	raw.SetStack(d)
	raw.Context = context.Background() // nothing may fail on the way
	return 0
}

// takeFrame runs the frame that sprang the trap in our loop.
func takeFrame(L *lua.LState) int {
	raw := mirror.ThreadOf(L)
	d := raw.Stack.(*detour)
	raw.SetStack(d.FrameStack)
	raw.Context, raw.Registers.Top, raw.Frame = d.context, d.frames[0].Base, d.FrameStack.Last()
	raw.Frame.PC--
	called := *raw.Frame

	switch runTrapped(L) {
	case suspended:
		return -1
	case returned:
		if t := threadOf(L); t != nil && t.guest != nil && t.guest.returnsToDeafLoop(&called) {
			d.then = t.guest.takeOver
			break
		}
		// Only a RETURN of its own can tell that loop whether it is done.
		results := called.ReturnBase
		raw.Stack.Push(mirror.Frame{Function: returnStub, Caller: called.Caller, Base: results, LocalBase: results, ReturnBase: results, Results: lua.MultRet})
	}
	d.FrameStack, d.ending = raw.Stack, true
	d.frames[1].ReturnBase = raw.Registers.Top
	raw.SetStack(d)
	return 0
}

func runTrapped(L *lua.LState) (result outcome) {
	t := hold(L)
	defer t.release()
	frame := t.raw.Frame
	base, run := frame, func() {
		defer t.restoreLevel(t.level)
		t.useOwnLoop(true)
		t.announce(frame)
		result = t.execute(frame.Index)
	}
	if frame.PC > 0 { // only a resume leads into the middle of a function
		base, run, result = t.raw.Stack.At(0), t.resumeForStock, suspended
	}
	switch g := t.guest; {
	case g == nil:
		run()
	case g.holds > 1:
		g.runFrom(base.Index, run)
	default:
		t.reportingToHost(func() { g.runAlone(base, run) })
	}
	return result
}
