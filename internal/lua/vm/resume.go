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
	from := mirror.ThreadOf(L).Registers
	if status := Status(L, co); status != "suspended" {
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
	raw, from, to := c.raw, t.raw.Registers, c.raw.Registers
	first, nesting := from.Top-arguments, t.nesting()+1
	if nesting > t.state.maxNesting {
		from.SetTop(first)
		return &lua.ApiError{Object: lua.LString(nestingMessage)}
	}
	if arguments > 0 {
		if !to.Grow(arguments) {
			Raise(t.L, "too many arguments to resume")
		}
		to.Top += copy(to.Values[to.Top:], from.Values[first:from.Top])
		from.SetTop(first)
	}

	if c.inLua {
		c.leaveLua()
	}
	context, wrapped := raw.Context, raw.Wrapped
	if context == nil {
		raw.Context = t.raw.Context
	}
	raw.Parent, raw.Wrapped, raw.G.CurrentThread, raw.Panic = t.L, true, c.L, throwReworded
	returned := false
	defer func() {
		raw.Parent, raw.Wrapped, raw.G.CurrentThread = nil, wrapped, t.L
		raw.Context, c.inLua = context, false
		if !returned {
			from.SetTop(first)
			failure = c.die(recover())
		}
	}()
	if own == nil {
		c.guest.runFrom(0, c.proceed)
	} else {
		if own.prepare(nesting, arguments) {
			c.proceed()
		}
		own.finish()
	}
	returned = true
	return nil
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

// nesting counts the calls from Go in t and its resumers.
func (t *thread) nesting() int {
	if o, ok := t.raw.Stack.(*ownStack); ok {
		return o.outerNesting + o.slots[o.depth].nesting
	}
	resumers := 0
	for L := t.L.Parent; L != nil; L = L.Parent {
		resumers++
	}
	return resumers
}

// prepare readies a coroutine whose arguments have been pushed, and reports
// whether it has code left to run.
func (o *ownStack) prepare(nesting, arguments int) bool {
	started := o.yielded != nil
	o.outerNesting, o.yielded = nesting, nil
	switch {
	case o.depth > 0:
		return true
	case started: // its body ended in "return coroutine.yield()"
		o.L.XMoveTo(o.L.Parent, arguments)
		o.L.Dead = true
		return false
	}
	// A call sets the first frame up; its loop must wait, or it would count as
	// a boundary that no yield may cross.
	o.inLua, o.raw.Loop = true, func(*lua.LState, *mirror.Frame) {}
	o.L.Call(arguments, lua.MultRet)
	o.inLua = false
	return true
}

// finish follows a run of the coroutine that raised no error.
func (o *ownStack) finish() {
	if o.L.Dead {
		o.recycle()
	} else {
		o.yielded = o.slots[o.depth+1].Function
	}
}

// proceed runs a coroutine whose arguments have been pushed.
func (t *thread) proceed() {
	top := t.raw.Stack.Last()
	if top != nil && top.PC > 0 {
		// They are the results of the call that yielded, which wants a number of them.
		if call := instructionAt(top); call.Op() == lua.OP_CALL && call.C() > 0 {
			end := top.LocalBase + call.A() + call.C() - 1
			t.raw.Registers.Grow(end - t.raw.Registers.Top)
			t.raw.Registers.SetTop(end)
		}
		if t.tracer != nil {
			t.fireReturns(0)
		}
	}
	t.follow(top)
	t.state.execute(t.L, nil)
}

// runResumed runs a coroutine for gopher-lua's own resume.
func (t *thread) runResumed() {
	own, _ := t.raw.Stack.(*ownStack)
	if own != nil {
		own.yielded = nil
		if resumer := threadOf(t.L.Parent); resumer != nil {
			own.outerNesting = resumer.nesting() + 1
		}
	}
	failed := true
	defer func() {
		t.follow(nil)
		if failed {
			// That resume is about to overwrite the registers, and under
			// coroutine.wrap it would leave the coroutine running.
			t.raw.CloseUpvalues(0, len(t.raw.Registers.Values))
			t.L.Dead = true
		}
	}()
	if t.nesting() > t.state.maxNesting {
		Throw(t.L, lua.LString(nestingMessage))
	}
	t.proceed()
	failed = false
	if own != nil {
		own.finish()
	}
}
