package vm

import (
	"context"
	"errors"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// Error is a Lua error that ended a call.
type Error struct {
	Value lua.LValue
	// Frames were active inside the call, innermost first. They include those
	// of a coroutine that failed under coroutine.wrap.
	Frames []Frame
	// Cause is the context's cause, ErrMemory or a Go function's panic. It is
	// nil for an ordinary error.
	Cause error
	// GoStack is that of the Go panic behind the error, if the state has
	// IncludeGoStackTrace.
	GoStack string
}

func (e *Error) Error() string {
	switch value := e.Value.(type) {
	case lua.LString:
		return string(value)
	case lua.LNumber:
		return number.Format(float64(value))
	}
	return "(error object is a " + e.Value.Type().String() + " value)"
}

func (e *Error) Unwrap() error { return e.Cause }

// Options adjust one call.
type Options struct {
	// OnError runs before an uncaught error unwinds the stack, so Stack(thread)
	// has live frames. It does not run when a context has stopped the call.
	OnError func(thread *lua.LState, value lua.LValue)
	// MemoryLimit is the size in bytes of the process's live heap past which
	// the code gets the error "not enough memory". Zero means no limit.
	MemoryLimit int64
}

// call is a CallWith in progress.
type call struct {
	outer   *call
	given   context.Context // the caller's
	host    context.Context // the thread's before the call, or nil
	ctx     context.Context // what Go functions see, or nil if that is host
	ceiling *ceiling
	aborted error // set to stop the call from within
}

// origin is kept in the context of a call, to tell what that replaced.
type (
	origin    struct{ host context.Context }
	originKey struct{}
)

// Call is CallWith without options.
func Call(ctx context.Context, L *lua.LState, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, *Error) {
	return CallWith(ctx, L, Options{}, fn, args...)
}

// CallWith calls fn in protected mode and returns its results. Go panics become
// errors, upvalues outside the call stay shared, and calls may nest. When ctx
// ends, so does the code, however many errors it catches.
func CallWith(ctx context.Context, L *lua.LState, options Options, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, *Error) {
	t := hold(L)
	defer t.release()
	c := &call{outer: t.state.call, given: ctx, host: t.hostContext()}
	t.state.call = c
	defer func() { t.state.call = c.outer }()
	if cause := t.state.stopCause(); cause != nil {
		return nil, &Error{Value: stopError(cause).Object, Cause: cause}
	}
	if ctx.Done() != nil {
		defer c.watch(t)()
	}
	if options.MemoryLimit > 0 {
		c.ceiling = newCeiling(t.state, options.MemoryLimit)
		defer c.ceiling.end(t.state)
	}
	if L.G.MainThread == nil {
		L.G.MainThread, L.G.CurrentThread = L, L
	}
	defer func(previous func(*lua.LState)) { L.Panic = previous }(L.Panic)
	L.Panic = throwReworded

	start := t.mark(0)
	defer t.unwind(start)
	failure := t.try(func() {
		L.Push(fn)
		for _, arg := range args {
			L.Push(arg)
		}
		Invoke(L, len(args), lua.MultRet)
		if t.state.stopping() {
			Stop(L) // a stock pcall has caught it last thing
		}
	})
	if failure != nil {
		return nil, t.report(failure, start.depth, options.OnError)
	}
	registers := t.raw.Registers
	return slices.Clone(registers.Values[start.top:registers.Top]), nil
}

// watch sets the alarm when the caller's context or the host's ends. Go
// functions get a context that ends then too, but not merely because the call
// is over: threads that they derive from it must be able to run later.
func (c *call) watch(t *thread) (stop func()) {
	values, from := c.given, origin{c.host}
	if c.host != nil {
		values = c.host
		if outer, ok := c.host.Value(originKey{}).(origin); ok {
			from = outer
		}
	}
	ctx, cancel := context.WithCancelCause(context.WithValue(context.WithoutCancel(values), originKey{}, from))
	s := t.state
	follow := func(source context.Context) (stop func() bool) {
		if source == nil {
			return func() bool { return true }
		}
		return context.AfterFunc(source, func() {
			s.alarm.Or(alarmCancel)
			cancel(context.Cause(source))
		})
	}
	stopGiven, stopHost := follow(c.given), follow(c.host)
	c.ctx = ctx
	t.setHostContext(ctx)
	return func() {
		stopGiven()
		stopHost()
		t.setHostContext(c.host)
	}
}

// stopCause returns why the innermost call cannot go on, or nil.
func (s *state) stopCause() error {
	for c := s.call; c != nil; c = c.outer {
		switch {
		case c.aborted != nil:
			return c.aborted
		case c.given.Err() != nil:
			return context.Cause(c.given)
		case c.ctx != nil && c.host != nil && c.host.Err() != nil:
			return context.Cause(c.host)
		}
	}
	return nil
}

// stopping reports whether the running call is being stopped, in which case no
// error may be caught.
func (s *state) stopping() bool {
	return s.alarm.Load()&alarmCancel != 0 && s.stopCause() != nil
}

// Stop is for a Go function that has just ended the context of the running
// call: it stops that call at once, where otherwise a few more instructions
// might run. L may be any thread of the state. If no call has to stop, it returns.
func Stop(L *lua.LState) {
	s := stateOf(L)
	if s == nil {
		return
	}
	if cause := s.stopCause(); cause != nil {
		s.alarm.Or(alarmCancel)
		panic(stopError(cause))
	}
}

func stopError(cause error) *lua.ApiError {
	message := interruptedMessage
	if errors.Is(cause, ErrMemory) || errors.Is(cause, context.DeadlineExceeded) {
		message = cause.Error()
	}
	return &lua.ApiError{Type: lua.ApiErrorRun, Object: lua.LString(message), Cause: cause}
}

// report describes a failure whose frames, from depth on, are still in place.
func (t *thread) report(failure *lua.ApiError, depth int, onError func(*lua.LState, lua.LValue)) *Error {
	result := &Error{Value: failure.Object, Cause: failure.Cause}
	// Put the failed coroutines back on top of their resumers for a moment.
	innermost := t.L
	for {
		inner, ok := result.Cause.(*wrapFailure)
		if !ok {
			break
		}
		inner.coroutine.Parent, innermost, result.Cause = innermost, inner.coroutine, inner.cause
		defer func() { inner.coroutine.Parent = nil }()
	}
	for thread := innermost; thread != t.L; thread = thread.Parent {
		result.Frames = appendFrames(result.Frames, thread, 0)
	}
	result.Frames = appendFrames(result.Frames, t.L, depth)
	for i := range result.Frames {
		result.Frames[i].thread, result.Frames[i].record = nil, nil
	}

	if last := t.state.lastPanic; last.stack != "" && strings.Contains(result.Error(), last.text) {
		result.GoStack, t.state.lastPanic = last.stack, goPanic{}
	}
	if cause := t.state.stopCause(); cause != nil {
		result.Value, result.Cause = stopError(cause).Object, cause
	} else if onError != nil {
		t.withHeadroom(func() { onError(innermost, failure.Object) })
	}
	return result
}
