package console

import (
	"context"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

var errNoPrompt = errors.New("this console has no prompt to stop at")

// A stop is running code that waits while a person looks at it. Its goroutine
// keeps the state, and runs the console's jobs on top of the stopped frames.
type stop struct {
	ctx    context.Context // of the code; the stop ends with it
	thread *lua.LState
	worker *lua.LState // where inputs run
	frames []frame     // of Lua functions, innermost first
	holder *executor.Holder
	door   *executor.Door

	kind    stopKind
	reasons []debugger.Stop
	failure *vm.Error // to be reported, if the stop is the first to see it

	announced bool
	selected  int
	// declared holds the locals typed at this stop, which hide the frame's. Those
	// typed earlier do not: "x" in a frame should be that frame's x.
	declared scope.Layer
}

type stopKind int

const (
	atLine stopKind = iota
	atEntry
	afterError
)

type frame struct {
	vm.Frame
	depth int // as vm.Depth counts
}

func newStop(thread *lua.LState, kind stopKind) *stop {
	s := &stop{thread: thread, kind: kind, declared: scope.Layer{}}
	s.holder, s.door = executor.NewHolder()
	depth := vm.Depth(thread)
	for _, f := range vm.Stack(thread) {
		if !f.Function.IsG {
			f.Line = bytecode.StepLine(f.Function.Proto, f.PC)
			s.frames = append(s.frames, frame{f, depth})
		}
		depth -= 1 + f.TailCalls
	}
	return s
}

// inFrame is false for a script that just opens a prompt at its top level.
func (s *stop) inFrame() bool {
	return len(s.frames) > 0 && (s.kind != atEntry || s.frames[0].Function.Proto.LineDefined != 0)
}

// Enter opens a prompt in the frame of the Lua code that called the running Go
// function, whose state is L, and returns when the user resumes. If the console
// is running, its prompt gives way meanwhile.
func (c *Console) Enter(ctx context.Context, L *lua.LState) error {
	c.join(L)
	if len(c.debugger.Points()) > 0 && c.entryIsOff(L) {
		return nil
	}
	at := newStop(L, atEntry)
	if len(at.frames) > 0 {
		at.reasons = []debugger.Stop{{Point: c.debugger.EntryAt(at.frames[0].Frame)}}
	}
	return c.pause(ctx, at)
}

// entryIsOff looks at few frames, since the call may be in a hot loop.
func (c *Console) entryIsOff(L *lua.LState) bool {
	for level := 1; ; level++ {
		caller, found := vm.Level(L, level)
		if !found {
			return false
		}
		if caller.Function != nil && !caller.Function.IsG {
			return c.debugger.EntryAt(caller).Disabled
		}
	}
}

// PostMortemHandler returns an error handler for xpcall or LState.PCall. It
// prints the error, opens a prompt in the frame that failed, and then returns
// the error unchanged.
func (c *Console) PostMortemHandler(ctx context.Context) lua.LGFunction {
	return func(L *lua.LState) int {
		c.join(L)
		value, at := L.Get(1), newStop(L, afterError)
		at.failure = &vm.Error{Value: value, Frames: vm.Stack(L)}
		c.pause(ctx, at) // the error in hand matters more than one of the prompt's
		return arg.Return(L, value)
	}
}

// stopAtLine is what the debugger calls.
func (c *Console) stopAtLine(thread *lua.LState, reasons []debugger.Stop) {
	at := newStop(thread, atLine)
	at.reasons = reasons
	c.pause(c.stopContext(nil), at)
}

// stopContext returns what ends a stop besides its user: the end of the input
// that is running. The host's own context, on thread, may be a deadline for each
// call, so it counts only where no open prompt has a context of its own.
func (c *Console) stopContext(thread *lua.LState) context.Context {
	switch {
	case thread != nil && !c.Prompting():
		return callerContext(thread)
	case c.shared.current != nil:
		return c.shared.current.ctx
	}
	return context.Background()
}

// pause hands a stop to the open session, or opens one for it, and runs its jobs
// until it is resumed.
func (c *Console) pause(ctx context.Context, at *stop) error {
	if c.invalid != nil || c.shared.hub.Quiet() {
		return c.invalid
	}
	stdio.Flush(at.thread)
	defer vm.DetachBlockLocals(at.thread)
	worker, resume := vm.Suspend(at.thread)
	defer resume()
	at.ctx, at.worker = ctx, worker
	if s := c.session.Load(); s != nil {
		select {
		case s.stops <- at:
			at.holder.Serve()
		case <-s.ctx.Done():
		case <-ctx.Done():
		}
		return ctx.Err()
	}
	if c.debugger.Abandoned() || c.attached {
		return nil // its user has just left
	}
	s, err := c.openSession(ctx, c.terminal())
	if err != nil {
		return err
	}
	s.afterError = at.kind == afterError
	at.holder.ServeDuring(func() { s.converse(at.door, at) })
	if s.ctx.Err() != nil {
		c.debugger.Abandon()
	}
	return s.close()
}

// announce says, once, where and why code has stopped.
func (t *turn) announce() {
	at := t.stop
	if at == nil || at.announced {
		return
	}
	at.announced = true
	if at.failure != nil {
		t.report(at.failure, t.diagnose(at.failure.Value, at.failure.Frames))
	}
	if !at.inFrame() {
		return
	}
	t.screen.FreshLine()
	for _, why := range at.reasons {
		t.explain(why)
	}
	t.showFrame("stopped at ")
	if at.kind != atLine && !t.toldOfStops {
		t.toldOfStops = true
		t.note("(.help lists the commands; Ctrl-D goes on)")
	}
	t.showDisplays()
}

func (t *turn) explain(why debugger.Stop) {
	switch p := why.Point; {
	case p == nil:
	case p.Kind == debugger.Watch:
		t.note("watch %d: %s changed from %s to %s", p.ID, p.Text, t.brief(why.Old), t.brief(why.New))
	case p.Kind == debugger.Breakpoint && why.Err != nil:
		t.fail(fmt.Errorf("error in the condition of breakpoint %d: %w", p.ID, why.Err))
	case p.Kind == debugger.Breakpoint:
		t.note("breakpoint %d: %s", p.ID, p.Text)
	}
}

// resume lets stopped code go on. Steps count from the selected frame.
func (t *turn) resume(step debugger.Step) error {
	at := t.stop
	if at == nil {
		return errNotStopped
	}
	depth := 0
	if step != debugger.Continue {
		if at.kind == afterError {
			return errors.New("code that has failed cannot be stepped; .continue or Ctrl-D leaves")
		}
		if len(at.frames) > 0 {
			from := at.frames[at.selected]
			if depth = from.depth; step == debugger.Out {
				depth -= from.TailCalls
			}
		}
		t.lastStep = step
	}
	t.debugger.Resume(t.L, step, depth)
	t.resumes = true
	return nil
}
