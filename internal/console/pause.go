package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// This file reaches into running code, for .pause and .abort.

const (
	// askPatience is how long those wait to be heard before the prompt returns.
	askPatience = 2 * time.Second
	askPoll     = 10 * time.Millisecond

	abortMessage = "aborted from the console"
)

// pause has the code that is running in a state stop at the task's session.
func (t *task) pause(state *states.State) error {
	over := make(chan struct{})
	heard, err := t.ask(state, "stop", func(w *workspace, thread *lua.LState, accept func(error)) {
		defer close(over)
		switch {
		case w.may.Debugger != nil:
			accept(w.may.Debugger)
		case w.shared.hub.Quiet():
			accept(errors.New("another console is looking at a value there"))
		case !w.debugger.Hold(true):
			accept(errors.New("other code is stopped already"))
		default:
			defer w.debugger.Release()
			accept(nil)
			w.pauseIn(thread)
		}
	})
	if heard && err == nil {
		t.paused = over
	}
	return err
}

// followPause serves the stop that a task's .pause has brought about, before
// anything more is read.
func (s *session) followPause(t *task) {
	if t.paused == nil {
		return
	}
	select {
	case stopped := <-s.stops:
		s.visit(stopped)
	case <-t.paused:
	}
}

// abort raises an error in the code that is running in a state.
func (t *task) abort(state *states.State, insist bool) error {
	var report string
	heard, err := t.ask(state, "be aborted", func(_ *workspace, thread *lua.LState, accept func(error)) {
		// A session hears at once, ahead of any input that has waited for the state.
		if report = describeAbort(thread, insist); t.session != nil {
			t.session.notify("%s", report)
		}
		accept(nil)
		raiseAbort(state, thread, insist)
	})
	if heard && t.session == nil && err == nil {
		t.Note("%s", report)
	}
	return err
}

func describeAbort(thread *lua.LState, insist bool) string {
	report := "raised an error"
	if frames := debugger.NewStop(thread).Frames; len(frames) > 0 {
		report += " at " + frames[0].String()
	}
	if !insist && isProtected(thread) {
		report += "\n(the code will catch it; .abort! raises it again until nothing does)"
	}
	return report
}

func raiseAbort(state *states.State, thread *lua.LState, insist bool) {
	if insist && state != nil && isProtected(thread) {
		state.Ask(func(thread *lua.LState) { raiseAbort(state, thread, true) })
	}
	message := abortMessage
	if frames := debugger.NewStop(thread).Frames; len(frames) > 0 {
		message = fmt.Sprintf("%s:%d: %s", frames[0].Function.Proto.SourceName, frames[0].Line, message)
	}
	vm.Throw(thread, lua.LString(message))
}

// isProtected reports whether Lua code would catch an error in thread.
func isProtected(thread *lua.LState) bool {
	catchers := []lua.LValue{
		sandbox.Global(thread, "pcall"), sandbox.Global(thread, "xpcall"),
		sandbox.Field(sandbox.Library(thread, "coroutine"), "resume"),
	}
	frames := vm.Stack(thread)
	// The outermost is the host's own protection.
	return len(frames) > 1 && slices.ContainsFunc(frames[:len(frames)-1], func(frame vm.Frame) bool {
		return slices.Contains(catchers, lua.LValue(frame.Function))
	})
}

// ask has act run in the frame of a state's running code, and waits until act
// accepts or refuses. Code that is slow to hear gets the request later, unless
// the console has made another by then, or has ended.
func (t *task) ask(state *states.State, fate string, act func(w *workspace, thread *lua.LState, accept func(error))) (heard bool, err error) {
	c, before := t.owner, state.Status()
	if before.Activity == states.Stopped {
		if t.session != nil && t.session.depth.Load() > 0 {
			return false, fmt.Errorf("%s is stopped already", state)
		}
		return false, fmt.Errorf("%s is stopped already, at another console", state)
	}
	taken, answer := new(atomic.Bool), make(chan error, 1)
	if earlier := c.asked.Swap(taken); earlier != nil {
		earlier.Store(true)
	}
	err = state.Ask(func(thread *lua.LState) {
		if taken.Swap(true) {
			return
		}
		w := c.workspaceIn(thread)
		if j := w.shared.current; j != nil && j.owner == c {
			answer <- states.ErrIdle // this is the console's own next input
			return
		}
		act(w, thread, func(refusal error) { answer <- refusal })
	})
	patience, cancel := context.WithTimeout(t.ctx, askPatience)
	defer cancel()
	free := c.probe(patience)
	for err == nil {
		select {
		case err = <-answer:
			return true, err
		case <-time.After(askPoll):
		}
		switch now := state.Status(); {
		case t.ctx.Err() != nil:
			err = context.Cause(t.ctx)
		case now.Use != before.Use || now.Activity == states.Idle || now.Activity == states.Closed:
			err = errors.New("its code ended first")
		case state.Deaf():
			err = states.ErrDeaf
		case patience.Err() == nil:
		case free.Load():
			err = states.ErrIdle
		default:
			t.Note("%s is inside a Go function; its code will %s when that returns\n(or it is in a thread that only Go holds: the host must pass that to Server.Use, or load its code with lua51.Load)", state.Describe(), fate)
			return false, nil
		}
	}
	if taken.Swap(true) {
		return true, <-answer
	}
	if c.states.Pooled() {
		err = fmt.Errorf("%s: %w", state, err)
	}
	return false, err
}

// probe finds out whether a host that does not say what it is doing takes a job.
func (c *Console) probe(ctx context.Context) (free *atomic.Bool) {
	free = new(atomic.Bool)
	if !c.states.Pooled() && !c.states.Only().Deaf() {
		go c.executor.Run(ctx, func() { free.Store(true) })
	}
	return free
}
