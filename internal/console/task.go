package console

import (
	"cmp"
	"context"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
)

// A task is one piece of work for a console: an input, a Tab, a call from the
// host. It cannot touch the state, but it can run jobs, which do.
type task struct {
	*output
	owner   *Console
	session *session // nil if the host is driving
	stop    *stop    // nil outside a stopped frame

	selected *states.State // of a pool
	executor runner        // nil if the caller has the state in hand
	target   *workspace    // where its job is running
	thread   *lua.LState   // the caller's, or nil for the usual one
	// end stops everything for os.exit. If it is nil, the code is the host's own
	// and keeps its streams and its os.exit.
	end    context.CancelCauseFunc
	cancel context.CancelCauseFunc // ends a session's task, as Ctrl-C does
	aside  bool                    // the editor is open, so all output must go through it
	// isProgram lets the code end with error() and no value, without a word.
	isProgram bool

	// What an input leaves to be done.
	pasted  []string        // the inputs of a transcript
	later   func() error    // a command's work that must not hold the state
	next    *front.Prompt   // for the next input, if this one has prepared it
	paused  <-chan struct{} // code is about to stop for .pause; closed when it has gone on
	resumes bool            // the stopped code should go on
}

// A runner has jobs run with a state in hand.
type runner interface {
	Run(ctx context.Context, job func()) error
}

// fork returns a task like t, whose errors are its own.
func (t task) fork() *task {
	t.output = new(*t.output)
	return &t
}

// run has work done with the state in hand.
func (t *task) run(work func(*job)) error { return t.runWithin(t.ctx, work) }

// runWithin gives up if work has not begun when patience ends.
func (t *task) runWithin(patience context.Context, work func(*job)) (err error) {
	if t.session == nil || t.aside || t.executor == nil {
		return t.submit(patience, func() {}, work)
	}
	t.session.await(func() { err = t.submit(patience, func() {}, work) })
	return err
}

// runTyped is run for what the user typed, who is told if it has to wait.
func (t *task) runTyped(work func(*job)) (err error) {
	if t.session == nil || t.stop != nil || !t.owner.sharesStates() {
		return t.run(work)
	}
	t.session.awaitState(t, func(begin func()) { err = t.submit(t.ctx, begin, work) })
	return err
}

func (t *task) submit(patience context.Context, begin func(), work func(*job)) (err error) {
	if t.executor == nil {
		return t.inHand(work)
	}
	refused := t.executor.Run(patience, func() {
		begin()
		err = t.inHand(work)
	})
	return cmp.Or(refused, err)
}

// inHand runs a job in the workspace that the task is meant for.
func (t *task) inHand(work func(*job)) error {
	c := t.owner
	L := c.state
	switch {
	case t.thread != nil:
		L = t.thread
	case t.stop != nil:
		L = t.stop.thread
	case t.selected != nil:
		L = t.selected.L
	}
	if L.IsClosed() {
		return c.states.ErrClosed(t.selected)
	}
	t.target = c.workspaceIn(L)
	c.preferences.restore(t.target)
	defer c.preferences.save(t.target)
	return runJob(t, work)
}

// execute runs one input, and returns those that were pasted with it.
func (t *task) execute(typed string) (more []string) {
	t.pasted = nil
	rest, ran := t.executeWithoutState(typed)
	if !ran {
		rest = t.executeInState(typed)
	}
	if strings.TrimSpace(rest) != "" {
		return []string{rest}
	}
	return t.pasted
}

// executeInState returns any lines that followed a command in the input.
func (t *task) executeInState(typed string) (rest string) {
	t.Fail(t.runTyped(func(j *job) {
		rest = j.runInput(typed)
		// A slow host might not let us in again in time for the next prompt.
		if t.session != nil && !t.session.scripted && rest == "" && t.pasted == nil && t.later == nil && !t.resumes && t.ctx.Err() == nil {
			following := job{t.fork(), j.workspace, j.L}
			t.next = new(following.preparePrompt())
		}
	}))
	t.finish()
	return rest
}

// finish does what a command has left for later.
func (t *task) finish() {
	if later := t.later; later != nil {
		t.later = nil
		t.Fail(later())
	}
}
