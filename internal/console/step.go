package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
)

// A hostStep is a step through the host's own code, which may end before it
// reaches another line.
type hostStep struct {
	ctx     context.Context // the code's
	session *session
	over    atomic.Bool
	stop    func() bool
	ended   chan struct{} // closed once that has been said
}

// Resume lets the stopped code go on. Steps count from the selected frame.
func (j *job) Resume(step debugger.Step) error {
	at := j.stop
	if step != debugger.Continue {
		if at.kind == afterError {
			return errors.New("code that has failed cannot be stepped; .continue or Ctrl-D leaves")
		}
		j.lastStep = step
	}
	switch {
	case at.host == nil || at.kind == afterError:
	case at.host.Err() != nil:
		j.Note("the stopped code has ended: %v", context.Cause(at.host))
		step = debugger.Continue
	case step != debugger.Continue:
		j.followStep(at.host, j.session)
		at.step = j.hostStep
	}
	j.debugger.Resume(j.L, step, at.Depth(step))
	if step == debugger.Out && len(at.Frames) > 0 {
		j.debugger.OnReturn(j.showReturn(cmp.Or(at.Frames[at.Selected].Name, "the function")))
	}
	j.resumes = true
	return nil
}

// showReturn returns what prints a function's results at this job's screen. They
// cannot wait for the next stop, since the code may end without one.
func (j *job) showReturn(name string) func(*lua.LState, []lua.LValue) {
	const maxShown = 20
	p, out := j.printer(), *j.output
	return func(thread *lua.LState, values []lua.LValue) {
		ctx, cancel := context.WithTimeout(context.Background(), hookBudget)
		defer cancel()
		out.ctx, p.output, p.L = ctx, &out, thread
		var texts []string
		for _, value := range values[:min(len(values), maxShown)] {
			texts = append(texts, p.Brief(value))
		}
		if len(values) > maxShown {
			texts = append(texts, fmt.Sprintf("and %d more", len(values)-maxShown))
		}
		stdio.Flush(thread)
		out.screen.FreshLine()
		out.Note("%s returned %s", name, cmp.Or(strings.Join(texts, ", "), "nothing"))
	}
}

// endStep calls off a step that has run past the end of its code, and would stop
// whatever ran next.
func (j *job) endStep() {
	if j.stop == nil {
		j.debugger.Resume(j.L, debugger.Continue, 0)
		j.finishStep()
	}
}

// followStep tells the user if the code ends during a step, which must not go on
// into the host's next request.
func (w *workspace) followStep(ctx context.Context, s *session) {
	w.finishStep()
	step := &hostStep{ctx: ctx, session: s, ended: make(chan struct{})}
	step.stop = context.AfterFunc(ctx, step.report)
	w.hostStep = step
	if w.known != nil {
		w.known.AtDone(func() {
			if w.hostStep == step {
				w.debugger.Resume(w.state, debugger.Continue, 0)
				step.report()
				w.finishStep()
			}
		})
	}
}

// finishStep reports whether a step was being followed whose code has ended.
func (w *workspace) finishStep() (ended bool) {
	step := w.hostStep
	if step == nil {
		return false
	}
	w.hostStep = nil
	if ended = step.ctx.Err() != nil; ended {
		step.report()
	}
	step.stop()
	return ended
}

// awaitStep returns the stop that a step from another leads to, or nil. Inputs
// that are there already are meant for it, so only a person is given a prompt
// meanwhile, if the step is slow. Only a pool says when code has ended.
func (s *session) awaitStep(from *stop) *stop {
	if from.step == nil || from.workspace.known == nil {
		return nil
	}
	var slow <-chan time.Time
	if s.front.Traits().Interactive && len(s.console.pending) == 0 {
		slow = time.After(busyAfter)
	}
	t, done := s.newTask(nil, nil)
	defer done()
	select {
	case next := <-s.stops:
		return next
	case <-from.step.ended:
	case <-slow:
	case <-t.ctx.Done():
		s.console.pending = nil
	}
	return nil
}

func (h *hostStep) report() {
	if h.over.Swap(true) {
		return
	}
	defer close(h.ended)
	// A host cancels the context of a request that went well, too.
	if why := context.Cause(h.ctx); why != nil && why != context.Canceled {
		h.session.notify("the stopped code has ended: %v", why)
	} else {
		h.session.notify("the stopped code has ended")
	}
}
