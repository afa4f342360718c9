package console

import (
	"context"
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/front"
)

// A task is one piece of work for a console: an input, a Tab, a call from the
// host. It cannot touch the state, but it can run jobs, which do.
type task struct {
	*output
	session *session // nil if the host is driving
	stop    *stop    // nil outside a stopped frame

	target   *workspace         // where its jobs run
	executor *executor.Executor // nil if the caller has the state in hand
	thread   *lua.LState        // the caller's, or nil for the usual one
	// end stops everything for os.exit. If it is nil, the code is the host's own
	// and keeps its streams and its os.exit.
	end   context.CancelCauseFunc
	aside bool // the editor is open, so all output must go through it

	// What an input leaves to be done.
	later   func() error  // a command's work that must not hold the state
	next    *front.Prompt // for the next input, if this one has prepared it
	resumes bool          // the stopped code should go on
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
	if t.executor == nil {
		return runJob(t, work)
	}
	var jobErr error
	submit := func() { err = t.executor.Run(patience, func() { jobErr = runJob(t, work) }) }
	if t.session == nil || t.aside {
		submit()
	} else {
		t.session.await(submit)
	}
	return errors.Join(err, jobErr)
}

// execute runs one input, and returns any lines that followed a command in it.
func (t *task) execute(typed string) (rest string) {
	t.Fail(t.run(func(j *job) {
		rest = j.runInput(typed)
		// A slow host might not let us in again in time for the next prompt.
		if t.session != nil && !t.session.scripted && rest == "" && t.later == nil && !t.resumes && t.ctx.Err() == nil {
			following := job{t.fork(), j.workspace, j.L}
			t.next = new(following.preparePrompt())
		}
	}))
	if later := t.later; later != nil {
		t.later = nil
		t.Fail(later())
	}
	return rest
}
