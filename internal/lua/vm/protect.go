package vm

import (
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A mark is a point in a thread's stacks that an error can unwind to.
type mark struct {
	depth, top int
	level      level
	running    *lua.LState
}

// mark returns the point below the top n values.
func (t *thread) mark(n int) mark {
	return mark{t.raw.Stack.Sp(), t.registers.Top - n, t.level, t.raw.G.CurrentThread}
}

func (t *thread) unwind(to mark) {
	if t.L.IsClosed() {
		return
	}
	t.level = to.level
	t.raw.Stack.SetSp(to.depth)
	t.raw.Frame = t.raw.Stack.Last()
	t.registers.SetTop(to.top)
	t.raw.G.CurrentThread = to.running
}

// try returns the error that run raises, or nil. Only Go's stack has unwound by
// then: the Lua frames stay until unwind, for handlers to look at.
func (t *thread) try(run func()) (failure *lua.ApiError) {
	finished := false
	defer func() {
		if finished {
			return
		}
		if thrown := recover(); thrown != nil {
			failure = t.asError(thrown)
		}
	}()
	run()
	finished = true
	return nil
}

// A goPanic is kept for the error that it may end up in, however it is passed on.
type goPanic struct{ text, stack string }

// asError is for deferred functions, below which Go's stack is still the panic's.
func (t *thread) asError(thrown any) *lua.ApiError {
	if failure, ok := thrown.(*lua.ApiError); ok && failure.Object != nil {
		return failure
	}
	_, crashed := thrown.(runtime.Error)
	// gopher-lua panics when its growing stack is full, and when it reports an
	// overflow in a tail call, whose frame has no line yet.
	if top := t.raw.Frame; thrown == "lua callstack overflow" || crashed && top != nil && !top.Function.IsG && top.PC == 0 {
		return &lua.ApiError{Type: lua.ApiErrorRun, Object: lua.LString(faultPosition(top) + overflowMessage)}
	}
	cause, ok := thrown.(error)
	if !ok {
		cause = fmt.Errorf("%v", thrown)
	}
	failure := &lua.ApiError{Type: lua.ApiErrorPanic, Object: lua.LString(callerPosition(t.L) + "Go panic: " + cause.Error()), Cause: cause}
	if t.L.Options.IncludeGoStackTrace {
		failure.StackTrace = string(debug.Stack())
		t.state.lastPanic = goPanic{cause.Error(), failure.StackTrace}
	}
	return failure
}

// passOn lets a panic go on, after noting its stack if it is Go's own.
func (t *thread) passOn(thrown any) {
	if thrown != nil {
		t.asError(thrown)
		panic(thrown)
	}
}

// reportingToHost gives gopher-lua's errors our wording during run. One that
// nothing is there to catch then goes to the thread's own LState.Panic.
func (t *thread) reportingToHost(run func()) {
	theirs, outermost, finished := t.raw.Panic, t.nesting == 0 && t.raw.Parent == nil, false
	defer func() {
		if t.raw.Panic = theirs; finished || !outermost || isCatching(theirs) {
			return
		}
		thrown := recover()
		if failure, ok := thrown.(*lua.ApiError); ok && failure.Object != nil && t.registers.Grow(1) {
			t.L.Push(failure.Object)
			theirs(t.L)
		}
		t.passOn(thrown)
	}()
	t.raw.Panic = throwReworded
	run()
	finished = true
}

// isCatching reports whether an LState.Panic is that of a protected call.
func isCatching(handler func(*lua.LState)) bool {
	address := reflect.ValueOf(handler).Pointer()
	return handler == nil || address == reflect.ValueOf(throwReworded).Pointer() ||
		strings.HasSuffix(runtime.FuncForPC(address).Name(), ".panicWithoutTraceback")
}

// PCall is Invoke in protected mode, for library functions. It leaves all the
// results on the stack and returns Go's nil, or else leaves nothing and returns
// the error value, which has passed through handler unless that is Go's nil.
// It does not catch the end of a call's context.
func PCall(L *lua.LState, arguments int, handler lua.LValue) lua.LValue {
	t := hold(L)
	defer t.release()
	start := t.mark(arguments + 1)
	if failure := t.try(func() { Invoke(L, arguments, lua.MultRet) }); failure != nil {
		return t.catch(failure, handler, start)
	}
	return nil
}

func (t *thread) catch(failure *lua.ApiError, handler lua.LValue, start mark) lua.LValue {
	if t.state.stopping() {
		panic(failure)
	}
	value := failure.Object
	if handler != nil && failure.Cause != ErrMemory {
		t.withHeadroom(func() { value = t.handle(handler, value) })
	}
	t.unwind(start)
	return value
}

// handle passes an error value through a handler, which as in 5.1 also gets
// the errors that it raises itself.
func (t *thread) handle(handler, value lua.LValue) lua.LValue {
	start := t.mark(0)
	for i := 0; i < maxNesting && handler.Type() == lua.LTFunction; i++ {
		failure := t.try(func() { value = Apply(t.L, handler, value) })
		if failure == nil {
			return value
		}
		if t.state.stopping() {
			panic(failure)
		}
		overflowed := t.raw.Stack.IsFull()
		t.unwind(start)
		if overflowed {
			break
		}
		value = failure.Object
	}
	return lua.LString("error in error handling")
}

// The frame of a ProtectedCall has the place of its callee in its PC, counted
// from its Base: 1, or 2 if a handler comes first. That is all that it takes to
// finish the call after a yield.

func isProtecting(frame *mirror.Frame) bool { return isResumable(frame) && frame.PC != relayPC }

// ProtectedCall is the body of pcall and xpcall. The running Go function's
// arguments are a callee, a handler if it says so, and the callee's arguments.
func ProtectedCall(L *lua.LState, hasHandler bool) int {
	t := hold(L)
	defer t.release()
	frame, values := t.raw.Frame, t.registers.Values
	if frame.PC = 1; hasHandler {
		frame.PC = 2
		values[frame.LocalBase], values[frame.LocalBase+1] = values[frame.LocalBase+1], values[frame.LocalBase]
	}
	start, yielded := t.markOf(frame), false
	t.hostCatches, t.catchesAt = false, t.nesting+1
	failure := t.try(func() { yielded = t.invokeFrom(frame, start.top) })
	if t.failure != nil {
		failure, yielded, t.failure = t.failure, false, nil
	}
	switch t.hostCatches, t.catchesAt = start.level.hostCatches, start.level.catchesAt; {
	case yielded:
		return -1
	case failure != nil:
		return t.protectedResults(frame, t.catch(failure, t.handlerOf(frame), start))
	}
	return t.protectedResults(frame, nil)
}

func (t *thread) markOf(protecting *mirror.Frame) mark {
	return mark{protecting.Index + 1, protecting.Base + protecting.PC, t.level, t.raw.G.CurrentThread}
}

func (t *thread) handlerOf(protecting *mirror.Frame) lua.LValue {
	if protecting.PC == 1 {
		return nil
	}
	return t.registers.Values[protecting.LocalBase]
}

// protectedResults puts the status before the results, or before an error value
// that is not Go's nil, and counts them.
func (t *thread) protectedResults(protecting *mirror.Frame, failure lua.LValue) int {
	status := protecting.Base + protecting.PC - 1
	if t.registers.Values[status], protecting.PC = lua.LBool(failure == nil), 0; failure != nil {
		t.pushValues(failure)
	}
	return t.registers.Top - status
}

// proceedProtected is finishFrames for a coroutine whose protected calls may
// have yielded, and so are no longer on Go's stack to catch an error.
func (t *thread) proceedProtected() (yielded bool) {
	for outer := t.level; ; {
		failure := t.try(func() { yielded = t.finishFrames() })
		if failure == nil {
			return yielded
		}
		frame := t.raw.Frame
		for frame != nil && !isProtecting(frame) {
			frame = frame.Caller
		}
		if frame == nil {
			panic(failure)
		}
		start := t.markOf(frame)
		start.level, start.running = outer, t.L
		t.returnFromGo(frame, t.protectedResults(frame, t.catch(failure, t.handlerOf(frame), start)))
	}
}
