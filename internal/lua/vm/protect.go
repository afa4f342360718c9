package vm

import (
	"fmt"
	"runtime"

	lua "github.com/yuin/gopher-lua"
)

// A mark is a point in a thread's stacks that an error can unwind to.
type mark struct {
	depth, top int
	running    *lua.LState
}

// mark returns the point below the top n values.
func (t *thread) mark(n int) mark {
	return mark{t.raw.Stack.Sp(), t.raw.Registers.Top - n, t.raw.G.CurrentThread}
}

func (t *thread) unwind(to mark) {
	if t.L.IsClosed() {
		return
	}
	t.raw.Stack.SetSp(to.depth)
	t.raw.Frame = t.raw.Stack.Last()
	t.raw.Registers.SetTop(to.top)
	t.raw.G.CurrentThread = to.running
}

// try returns the error that run raises, or nil. Only Go's stack has unwound by
// then: the Lua frames stay until unwind, for handlers to look at.
func (t *thread) try(run func()) (failure *lua.ApiError) {
	defer func() {
		if thrown := recover(); thrown != nil {
			failure = t.asError(thrown)
		}
	}()
	run()
	return nil
}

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
	return &lua.ApiError{Type: lua.ApiErrorPanic, Object: lua.LString(callerPosition(t.L) + "Go panic: " + cause.Error()), Cause: cause}
}

// Invoke is LState.Call, with 5.1's error for a value that cannot be called.
func Invoke(L *lua.LState, arguments, results int) {
	callee := L.Get(-arguments - 1)
	if _, ok := callee.(*lua.LFunction); !ok && L.GetMetaField(callee, "__call").Type() != lua.LTFunction {
		runtimeError(L, "attempt to call a "+callee.Type().String()+" value")
	}
	L.Call(arguments, results)
}

// PCall is Invoke in protected mode, for library functions. It leaves all the
// results on the stack and returns Go's nil, or else leaves nothing and returns
// the error value, which has passed through handler unless that is Go's nil.
// It does not catch the end of a call's context.
func PCall(L *lua.LState, arguments int, handler lua.LValue) lua.LValue {
	t := hold(L)
	defer t.release()
	start := t.mark(arguments + 1)
	failure := t.try(func() { Invoke(L, arguments, lua.MultRet) })
	if failure == nil {
		return nil
	}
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
	L, start := t.L, t.mark(0)
	for i := 0; i < maxNesting && handler.Type() == lua.LTFunction; i++ {
		failure := t.try(func() {
			L.Push(handler)
			L.Push(value)
			L.Call(1, 1)
		})
		if failure == nil {
			return L.Get(-1)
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
