package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
)

// promptPatience is how long a new prompt waits for a busy host before it makes
// do with the look of the last one.
const promptPatience = 100 * time.Millisecond

// errWithdrawn ends a prompt that gives way to that of a stop, or whose stop is over.
var errWithdrawn = errors.New("the prompt was withdrawn")

// An exit is the cause that ends a console whose user asked for it.
type exit struct{ code int }

func (e exit) Error() string { return fmt.Sprintf("exit with status %d", e.code) }

// A session is a console's conversation with one front. Its goroutine never has
// the state, so it is free to serve code that stops, whoever is running it.
type session struct {
	console *Console
	front   front.Front
	given   context.Context // the host's
	ctx     context.Context
	end     context.CancelCauseFunc
	stops   chan *stop
	opened  time.Time
	depth   atomic.Int32 // of stops being served

	scripted   bool // it runs a client's scripts, so nobody waits at it for the host's code
	afterError bool // it was opened only to look at a failure

	prompt        front.Prompt // the latest outside a stop
	scripts       []string     // those yet to run
	typedAhead    []line       // while an input waited for the host
	visits        int          // stops served so far
	failed        bool         // some input had an error
	transcribed   bool         // a transcript is coming down a pipe, line by line
	stopListening func()

	mu        sync.Mutex
	interrupt context.CancelCauseFunc // ends the innermost read or input
	missed    bool                    // Ctrl-C came before the first of those
}

func (c *Console) openSession(ctx context.Context, f front.Front) (*session, error) {
	s := &session{console: c, front: f, given: ctx, stops: make(chan *stop), opened: time.Now(), prompt: c.config.Settings.Prompt(f.Traits(), c.config.Prompts)}
	s.ctx, s.end = context.WithCancelCause(ctx)
	if !c.session.CompareAndSwap(nil, s) {
		s.end(nil)
		return nil, errors.New("repl: the console is already running")
	}
	s.stopListening = f.Listen(func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.missed = s.interrupt == nil; !s.missed {
			s.interrupt(front.ErrInterrupted)
		}
	})
	return s, nil
}

// close returns what ended the session, unless that was its user.
func (s *session) close() error {
	if s.ctx.Err() != nil {
		s.console.pending = nil
	}
	s.end(io.EOF)
	s.stopListening()
	s.console.session.Store(nil)
	cause := context.Cause(s.ctx)
	if asked, ok := errors.AsType[exit](cause); ok {
		if onExit := s.console.config.OnExit; onExit != nil {
			onExit(asked.code)
		}
		return nil
	}
	switch cause {
	case context.Cause(s.given):
		return s.given.Err()
	case io.EOF:
		return nil
	}
	return cause
}

// newTask starts one round of reading and running, which Ctrl-C ends.
func (s *session) newTask(via *executor.Executor, at *stop) (t *task, done func()) {
	ctx, cancel := context.WithCancelCause(s.ctx)
	t = &task{output: s.output(ctx), owner: s.console, session: s, stop: at, executor: via, end: s.end, cancel: cancel}
	t.route(at)
	s.mu.Lock()
	defer s.mu.Unlock()
	outer := s.interrupt
	s.interrupt = cancel
	if s.missed {
		s.missed = false
		cancel(front.ErrInterrupted)
	}
	unfollow := func() bool { return true }
	if at != nil {
		unfollow = context.AfterFunc(at.ctx, func() { cancel(errWithdrawn) })
	}
	return t, func() {
		unfollow()
		cancel(nil)
		s.mu.Lock()
		defer s.mu.Unlock()
		if outer != nil {
			s.interrupt = outer
		}
	}
}

func (s *session) output(ctx context.Context) *output {
	return &output{ctx: ctx, screen: s.front, colors: s.console.preferences.palettes(s.front), inSession: true}
}

// notify prints a remark above the prompt. Any goroutine may call it.
func (s *session) notify(format string, args ...any) {
	if s.ctx.Err() == nil {
		s.output(s.ctx).Note(format, args...)
	}
}

// converse runs inputs, through via, until they end or the stop is resumed.
func (s *session) converse(via *executor.Executor, at *stop) {
	var prepared *front.Prompt
	var preparedFor *states.State
	for more := true; more && s.ctx.Err() == nil; {
		t, done := s.newTask(via, at)
		if at != nil && at.ctx.Err() != nil {
			t.Note("the stopped code has been cancelled")
			more = false
		} else {
			if t.selected != preparedFor {
				prepared = nil
			}
			more = s.round(t, prepared)
			prepared, preparedFor = t.next, t.selected
		}
		done()
		s.followPause(t)
	}
}

// round reads and runs one input. The last may have prepared its prompt.
func (s *session) round(t *task, prepared *front.Prompt) (more bool) {
	typed, err := s.nextInput(t, prepared)
	switch {
	case errors.Is(err, front.ErrInterrupted), errors.Is(err, errWithdrawn):
		return true
	case err == io.EOF:
		if !s.front.Traits().Interactive {
			// No more input will come, so later stops could only pile up.
			s.console.stopDebugging()
		}
		return false
	case err != nil:
		s.end(err)
		return false
	}
	if strings.TrimSpace(typed) == "" && t.stop == nil {
		return true
	}
	if t.selected == nil {
		t.route(nil) // the host may have made a state by now
	}
	if s.transcribed && input.IsResult(typed) {
		return true
	}
	pasted := t.execute(typed)
	if s.console.pending = slices.Concat(pasted, s.console.pending); errors.Is(context.Cause(t.ctx), front.ErrInterrupted) {
		s.console.pending = nil
	}
	s.transcribed = s.transcribed || t.pasted != nil && !s.front.Traits().Interactive
	s.failed = s.failed || t.failed
	return !t.resumes
}

func (s *session) nextInput(t *task, prepared *front.Prompt) (string, error) {
	if pending := s.console.pending; len(pending) > 0 {
		s.console.pending = pending[1:]
		return pending[0], nil
	}
	if len(s.typedAhead) > 0 && t.stop == nil {
		next := s.typedAhead[0]
		s.typedAhead = s.typedAhead[1:]
		return next.typed, next.err
	}
	visits, prompt := s.visits, s.prompt
	if prepared != nil {
		prompt = *prepared
	} else {
		patience, cancel := context.WithTimeout(t.ctx, promptPatience)
		defer cancel()
		if t.stop != nil || !s.console.sharesStates() {
			patience = t.ctx // the state is ours already
		}
		t.runWithin(patience, func(j *job) { prompt = j.preparePrompt() })
	}
	switch {
	case s.visits != visits:
		return "", errWithdrawn
	case t.ctx.Err() != nil:
		return "", context.Cause(t.ctx)
	case t.stop == nil:
		s.prompt = prompt
	}
	return s.read(t, withState(prompt, t.selected))
}

func (s *session) read(t *task, prompt front.Prompt) (typed string, err error) {
	ctx, withdraw := context.WithCancelCause(t.ctx)
	defer withdraw(nil)
	done := make(chan struct{})
	go func() {
		defer close(done)
		typed, err = s.front.Read(ctx, prompt, assistant{t.fork()})
	}()
	select {
	case <-done:
		if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		return typed, err
	case stopped := <-s.stops:
		withdraw(errWithdrawn)
		<-done
		s.visit(stopped)
		if err != nil {
			return "", errWithdrawn
		}
		return typed, nil
	}
}

// await runs work, which may wait for the state, and serves stops meanwhile.
func (s *session) await(work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	for {
		select {
		case <-done:
			return
		case stopped := <-s.stops:
			s.visit(stopped)
		}
	}
}

// visit opens a prompt at a stop, and at those that steps lead to from there.
func (s *session) visit(at *stop) {
	for ; at != nil; at = s.awaitStep(at) {
		s.visits++
		s.depth.Add(1)
		if state := at.workspace.known; state != nil {
			s.console.selection.set(state, false)
		}
		if s.scripted && at.kind == atPause {
			s.runScripts(at.executor, at)
		} else {
			s.converse(at.executor, at)
		}
		s.depth.Add(-1)
		for _, passes := range s.console.points.TakePasses() {
			s.notify("(%s)", passes)
		}
		at.loop.Close()
	}
}
