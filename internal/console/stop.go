package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

var errNoPrompt = errors.New("this console has no prompt to stop at")

// A stop is running code that waits while a person looks at it. Its goroutine
// keeps the state, and runs the console's jobs on top of the stopped frames.
type stop struct {
	debugger.Stop
	ctx       context.Context // of the code; the stop ends with it
	host      context.Context // its own context, if the code is the host's; else nil
	workspace *workspace
	thread    *lua.LState
	worker    *lua.LState // where inputs run
	loop      *executor.Loop
	executor  *executor.Executor

	kind    stopKind
	failure *vm.Error // to be reported, if the stop is the first to see it

	announced bool
	step      *hostStep // that it was left by, or nil
	raise     func()    // makes the code fail when it goes on, or is nil
	// declared holds the locals typed at this stop, which hide the frame's. Those
	// typed earlier do not: "x" in a frame should be that frame's x.
	declared scope.Layer
}

type stopKind int

const (
	atLine stopKind = iota
	atEntry
	atPause
	afterError
)

func newStop(thread *lua.LState, kind stopKind) *stop {
	s := &stop{Stop: debugger.NewStop(thread), thread: thread, kind: kind, declared: scope.Layer{}}
	s.loop, s.executor = executor.NewLoop()
	return s
}

// inFrame is false where Go code has opened a prompt with no Lua code running.
func (s *stop) inFrame() bool { return len(s.Frames) > 0 }

// enter stops in the frame of the Lua code that called the running Go function.
func (w *workspace) enter(ctx context.Context, L *lua.LState) error {
	if len(w.debugger.Points()) > 0 && w.entryIsOff(L) {
		return nil
	}
	at := newStop(L, atEntry)
	if len(at.Frames) > 0 {
		at.Reasons = []debugger.Reason{{Point: w.debugger.EntryAt(at.Frames[0].Frame)}}
	}
	return w.pause(ctx, at)
}

// entryIsOff looks at few frames, since the call may be in a hot loop.
func (w *workspace) entryIsOff(L *lua.LState) bool {
	for level := 1; ; level++ {
		caller, found := vm.Level(L, level)
		if !found {
			return false
		}
		if caller.Function != nil && !caller.Function.IsG {
			return w.debugger.EntryAt(caller).Disabled()
		}
	}
}

// postMortem is an error handler that stops in the frame that failed.
func (w *workspace) postMortem(ctx context.Context, L *lua.LState) int {
	value, at := L.Get(1), newStop(L, afterError)
	at.failure = &vm.Error{Value: value, Frames: vm.Stack(L)}
	w.pause(ctx, at) // the error in hand matters more than one of the prompt's
	return arg.Return(L, value)
}

// stopContext returns what ends a stop besides its user: the end of the input
// that is running. The host's own context, on thread, may be a deadline for each
// call, so it counts only where no open prompt has a context of its own.
func (w *workspace) stopContext(thread *lua.LState) context.Context {
	switch {
	case thread != nil && !w.console.Prompting():
		return callerContext(thread)
	case w.shared.current != nil:
		return w.shared.current.ctx
	}
	return context.Background()
}

// stopAtLine is what the debugger calls.
func (w *workspace) stopAtLine(thread *lua.LState, reasons []debugger.Reason) {
	if w.finishStep() && reasons[0].Point == nil {
		return // this is not the code that was being stepped
	}
	at := newStop(thread, atLine)
	at.Reasons = reasons
	w.pause(w.stopContext(nil), at)
}

// pauseIn stops code that has been interrupted between two instructions.
func (w *workspace) pauseIn(thread *lua.LState) {
	w.pause(w.stopContext(nil), newStop(thread, atPause))
}

// pause keeps code at a stop until it is resumed. If other code has the prompt,
// it lets this go on.
func (w *workspace) pause(ctx context.Context, at *stop) error {
	if w.console.config.Invalid != nil || w.shared.hub.Quiet() {
		return w.console.config.Invalid
	}
	if !w.debugger.Hold(w.known == nil) {
		if len(at.Frames) > 0 {
			w.console.points.Pass(fmt.Sprintf("%s:%d", at.Frames[0].Function.Proto.SourceName, at.Frames[0].Line))
		}
		return nil
	}
	defer w.debugger.Release()
	if w.known != nil {
		defer w.known.MarkStopped()()
		w.debugger.Barred = false // the host has shown that this console may debug
	} else if registry := w.console.states; !registry.Pooled() {
		defer registry.Only().MarkStopped()()
	}
	if w.shared.current == nil {
		at.host = hostContext(at.thread)
		w.finishStep()
	}
	w.debugger.Resume(at.thread, debugger.Continue, 0) // or a step would go on into what is typed here
	err := w.serve(ctx, at)
	if at.raise != nil {
		at.raise()
	}
	return err
}

// hostContext returns the context that the host runs the code of thread under.
func hostContext(thread *lua.LState) context.Context {
	for thread.Parent != nil && vm.Depth(thread.Parent) > 0 {
		thread = thread.Parent
	}
	return cmp.Or(vm.HostContext(thread), context.Background())
}

// serve hands a stop to the open session, or opens one for it, and runs its jobs
// until it is resumed.
func (w *workspace) serve(ctx context.Context, at *stop) error {
	c := w.console
	stdio.Flush(at.thread)
	defer vm.DetachBlockLocals(at.thread)
	worker, resume := vm.Suspend(at.thread)
	defer resume()
	at.ctx, at.workspace, at.worker = ctx, w, worker
	if s := c.session.Load(); s != nil {
		select {
		case s.stops <- at:
			at.loop.Serve()
		case <-s.ctx.Done():
		case <-ctx.Done():
		}
		return ctx.Err()
	}
	if w.debugger.Abandoned() || c.server != nil {
		return nil // its user has just left
	}
	s, err := c.openSession(ctx, c.stopTerminal())
	if err != nil {
		return err
	}
	s.afterError = at.kind == afterError
	at.loop.ServeDuring(func() { s.converse(at.executor, at) })
	if s.ctx.Err() != nil {
		c.stopDebugging()
	}
	return s.close()
}

// announce says, once, where and why code has stopped.
func (j *job) announce() {
	at := j.stop
	if at == nil || at.announced {
		return
	}
	at.announced = true
	if at.failure != nil {
		j.report(at.failure, j.diagnose(at.failure.Value, at.failure.Frames))
	} else if at.kind == afterError && j.console.errorsGoElsewhere(j.screen) {
		j.Fail(errors.New(j.lastError))
	}
	if !at.inFrame() {
		return
	}
	if j.known != nil {
		j.screen.FreshLine()
		j.Note("in %s", j.known.Describe())
	}
	command.ShowStop(j.forCommands())
	if at.kind != atLine && !j.toldOfStops && !(at.kind == atPause && j.session.scripted) {
		j.toldOfStops = true
		j.Note("(.help lists the commands; Ctrl-D goes on)")
	}
	command.ShowDisplays(j.forCommands())
}
