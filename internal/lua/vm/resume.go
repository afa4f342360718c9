package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// wrapFailure is the Cause of an error that coroutine.wrap passed on.
type wrapFailure struct {
	coroutine *lua.LState
	cause     error
}

func (*wrapFailure) Error() string   { return "error in a coroutine" }
func (w *wrapFailure) Unwrap() error { return w.cause }

// Resume runs co with the top values of L's stack as arguments, and replaces
// them by what co yields or returns. On an error it just drops them, and
// returns the error value; otherwise Go's nil.
func Resume(L, co *lua.LState, arguments int) lua.LValue {
	if failure := resume(L, co, arguments); failure != nil {
		return failure.Object
	}
	return nil
}

// ResumeWrapped is Resume for coroutine.wrap: it raises the error in L.
func ResumeWrapped(L, co *lua.LState, arguments int) {
	wasSuspended := !co.Dead
	failure := resume(L, co, arguments)
	if failure == nil {
		return
	}
	value, cause := failure.Object, failure.Cause
	if text, ok := asText(value); ok {
		value = lua.LString(callerPosition(L) + text)
	}
	if wasSuspended && co.Dead {
		cause = &wrapFailure{co, cause}
	}
	throw(L, value, cause)
}

func resume(L, co *lua.LState, arguments int) *lua.ApiError {
	if status := Status(L, co); status != "suspended" {
		from := mirror.ThreadOf(L).Registers
		from.SetTop(from.Top - arguments)
		return &lua.ApiError{Object: lua.LString("cannot resume " + status + " coroutine")}
	}
	resumer, ours := mirror.ThreadOf(L).Stack.(*ownStack)
	if own, ok := mirror.ThreadOf(co).Stack.(*ownStack); ok && ours {
		return resumer.resume(&own.thread, own, arguments)
	}
	t := hold(L)
	defer t.release()
	c := holdWith(co, t.state)
	defer c.release()
	own, _ := c.raw.Stack.(*ownStack)
	return t.resume(c, own, arguments)
}

// resume runs the suspended coroutine c, whose stack is own if we made it.
func (t *thread) resume(c *thread, own *ownStack, arguments int) (failure *lua.ApiError) {
	raw, from := c.raw, t.registers
	first := from.Top - arguments
	if t.nesting >= t.state.maxNesting {
		from.SetTop(first)
		return &lua.ApiError{Object: lua.LString(nestingMessage)}
	}
	isNew := raw.Frame == nil && (own == nil || own.yielded == nil)
	if !move(c.registers, from, first) {
		Raise(t.L, "too many arguments to resume")
	}

	c.level = level{nesting: t.nesting + 1, ownLoop: true}
	c.follow(nil)
	context := raw.Context
	if context == nil {
		raw.Context = t.raw.Context
	}
	raw.Parent, raw.G.CurrentThread = t.L, c.L
	finished := false
	defer func() {
		c.level = level{}
		c.follow(nil)
		raw.Parent, raw.G.CurrentThread, raw.Context = nil, t.L, context
		if !finished {
			from.SetTop(first)
			failure = c.die(recover())
		}
	}()
	if own == nil {
		raw.Panic = throwReworded
		defer c.guest.enterLoop(0)()
	} else {
		own.yielded = nil
	}
	if isNew {
		c.push(c.registers.Top-arguments-1, lua.MultRet)
	}
	yielded := c.proceed()
	finished = true
	if !c.handOver(from, own, yielded) {
		Raise(t.L, "too many results to resume")
	}
	return nil
}

// move takes the values from first on off one stack, and pushes them on another.
// It reports whether that had room.
func move(to, from *mirror.Registers, first int) bool {
	count := from.Top - first
	if count > len(to.Values)-to.Top && !to.Grow(count) {
		return false
	}
	for i, value := range from.Values[first:from.Top] {
		to.Values[to.Top+i] = value
	}
	to.Top, from.Top = to.Top+count, first
	return true
}

// handOver gives a resumer what the coroutine has yielded or returned.
func (t *thread) handOver(to *mirror.Registers, own *ownStack, yielded bool) (fits bool) {
	if !yielded {
		t.kill()
		if fits = move(to, t.registers, 0); own != nil {
			own.recycle()
		}
		return fits
	}
	frame := t.raw.Frame
	if own != nil {
		own.yielded = frame.Function
	}
	fits = move(to, t.registers, frame.LocalBase)
	t.registers.Top = frame.ReturnBase
	t.pop(frame)
	return fits
}

func (t *thread) kill() {
	if t.L.Dead = true; t.raw.Cancel != nil {
		t.raw.Cancel()
	}
}

// die ends a coroutine after a panic. Its frames stay, for debug.traceback.
func (t *thread) die(thrown any) *lua.ApiError {
	t.L.Dead = true
	if thrown == nil {
		return nil // runtime.Goexit
	}
	failure := t.asError(thrown)
	if t.state.stopping() {
		failure.Cause = &wrapFailure{t.L, failure.Cause}
		panic(failure)
	}
	return failure
}

// proceed runs a coroutine whose arguments have been pushed. When it has
// returned, its results are all its values.
func (t *thread) proceed() (yielded bool) {
	if top := t.raw.Frame; t.tracer != nil && top != nil && top.PC > 0 {
		t.fireReturns(0) // of the yield
	}
	if t.state.yieldsAnywhere {
		return t.proceedProtected()
	}
	return t.finishFrames()
}

// finishFrames runs each frame to its end, since none has a loop waiting for it.
func (t *thread) finishFrames() (yielded bool) {
	for top := t.raw.Frame; top != nil && !yielded; top = t.raw.Frame {
		switch {
		case top.PC == 0:
			yielded = t.run(top)
		case isProtecting(top):
			t.returnFromGo(top, t.protectedResults(top, nil))
		case top.Function.IsG:
			t.returnFromGo(top, t.relayedResults(top))
		case isStock(top):
			// The values on top are the results of a call, which wants a number of them.
			if call := instructionAt(top); call.Op() == lua.OP_CALL && call.C() > 0 {
				t.reserve(call.C())
				t.registers.SetTop(top.LocalBase + call.A() + call.C() - 1)
			}
			yielded = t.runStock(top)
		default:
			s := t.siteOf(top)
			yielded = s.finish() == suspended || t.runLua(top)
		}
	}
	return yielded
}

// runResumed runs a coroutine for gopher-lua's own resume.
func (t *thread) runResumed() {
	t.resumeForStock()
	t.raw.Frame.Function = yieldFunction
	t.state.plainLoop(t.L, nil)
	t.follow(nil)
}

// resumeForStock runs a coroutine until it has yielded or returned, and leaves
// a Go frame with the values on top, for gopher-lua to hand over.
func (t *thread) resumeForStock() {
	own, _ := t.raw.Stack.(*ownStack)
	if own != nil {
		own.yielded = nil
	}
	outer, failed := t.level, true
	defer func() {
		t.level = outer
		t.follow(nil)
		if failed {
			// That resume is about to overwrite the registers, and under
			// coroutine.wrap it would leave the coroutine running.
			t.closeUpvalues(0)
			t.L.Dead = true
			t.passOn(recover())
		}
	}()
	t.level = level{nesting: nestingOf(t.L.Parent) + 1}
	t.useOwnLoop(true)
	if t.nesting > t.state.maxNesting {
		Throw(t.L, lua.LString(nestingMessage))
	}
	t.raw.Frame = t.raw.Stack.Last()
	if !t.proceed() {
		t.kill()
		t.pushYield(0)
	} else if own != nil {
		own.yielded = t.raw.Frame.Function
	}
	failed = false
}

// nestingOf counts the calls from Go in a thread and its resumers.
func nestingOf(L *lua.LState) (resumers int) {
	for ; L != nil; L, resumers = L.Parent, resumers+1 {
		if t := threadOf(L); t != nil {
			return resumers + t.nesting
		}
	}
	return resumers
}
