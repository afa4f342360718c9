package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A thread without a context runs stock code in a loop that never asks for one,
// so a hook that is set meanwhile would not be heard. When a function returns
// into such a loop, the rest of that loop's work is therefore done in a nested
// loop that does ask, after which the outer one is made to return.

// returnsToDeafLoop reports whether frame, which is returning, goes back to a
// loop that is deaf to a hook.
func (g *guestStack) returnsToDeafLoop(frame *mirror.Frame) bool {
	return (g.state.lineHook != nil || g.isHooked()) && frame.Index <= g.loopBase && frame.Function != trapFunction &&
		g.hostContext() == nil && g.L == g.L.G.CurrentThread && !g.ownLoop &&
		frame.Caller != nil && isStock(frame.Caller) && instructionAt(frame.Caller).Op() == lua.OP_CALL &&
		!g.inTailCall(frame)
}

// inTailCall reports whether frame has just replaced that of its caller. It
// then lies above the register that the call below it named.
func (g *guestStack) inTailCall(frame *mirror.Frame) bool {
	return frame.Base != frame.Caller.LocalBase+instructionAt(frame.Caller).A()
}

func (g *guestStack) takeOver() {
	base := g.Last()
	for base.Caller != nil && calledByLua(base) {
		base = base.Caller
	}
	g.runFrom(base.Index, func() {
		g.follow(g.Last())
		g.state.contextLoop(g.L, base)
	})

	top := g.registers.Top
	frame := mirror.Frame{Function: returnStub, LocalBase: top, ReturnBase: top}
	g.raw.SetStack(&exitStack{g.raw.Stack, g.raw, frame})
}

// exitStack shows gopher-lua one frame, which returns nothing, and then puts the
// real stack back.
type exitStack struct {
	mirror.FrameStack
	thread *mirror.Thread
	frame  mirror.Frame
}

func (e *exitStack) Last() *mirror.Frame { return &e.frame }
func (e *exitStack) Pop() *mirror.Frame  { return &e.frame }
func (e *exitStack) Sp() int             { return 0 }

func (e *exitStack) IsEmpty() bool {
	e.thread.SetStack(e.FrameStack)
	return true
}
