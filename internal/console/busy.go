package console

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// busyAfter is how long an input waits for the state in silence.
const busyAfter = time.Second

// A line is what came of one Read.
type line struct {
	typed string
	err   error
}

// A wait is an input's wait for a busy host. A person can type meanwhile:
// commands that need no state run at once, and the rest after the input. Piped
// inputs keep their order, unless the very next ones are meant for busy code.
type wait struct {
	session *session
	input   *task
	later   []line

	mu       sync.Mutex
	over     bool
	withdraw func() // ends the Read in progress
}

// awaitState is await for an input, whose job must call begin first thing.
func (s *session) awaitState(t *task, submit func(begin func())) {
	w := &wait{session: s, input: t, withdraw: func() {}}
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer w.end()
		submit(w.end)
	}()
	var lines <-chan line
	endRead := func() {
		if lines != nil {
			w.mu.Lock()
			w.withdraw()
			w.mu.Unlock()
			w.keep(<-lines)
			lines = nil
		}
	}
	silence := time.NewTimer(busyAfter)
	defer silence.Stop()
	for {
		select {
		case <-done:
			endRead()
			if t.ctx.Err() == nil {
				s.typedAhead = append(s.typedAhead, w.later...)
			}
			return
		case stopped := <-s.stops:
			endRead()
			s.visit(stopped)
			silence.Reset(busyAfter)
		case <-silence.C:
			lines = w.listen(true)
		case got := <-lines:
			lines = nil
			switch visits := s.visits; {
			case !w.take(got):
			case s.visits != visits:
				silence.Reset(busyAfter)
			default:
				lines = w.listen(false)
			}
		}
	}
}

// end gives the terminal back, for the input to run.
func (w *wait) end() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.over = true
	w.withdraw()
}

// listen starts a Read, unless the wait is over or no input may go ahead.
func (w *wait) listen(explain bool) <-chan line {
	w.mu.Lock()
	defer w.mu.Unlock()
	s, t := w.session, w.input
	if w.over {
		return nil
	}
	if explain {
		io.WriteString(s.front.Stderr(), s.console.preferences.palettes(s.front).Err.Paint(theme.Comment, display.Line(t.busyNote()))+"\n")
	}
	// A local console's pipe is also the standard input of the code that waits.
	if w.isPiped() && (s.console.server == nil || s.scripted || len(s.console.pending) > 0) {
		return nil
	}
	prompt := s.prompt
	prompt.First, prompt.Continuation, prompt.Busy = "busy> ", "   >> ", true
	ctx, cancel := context.WithCancelCause(t.ctx)
	lines, done := make(chan line, 1), make(chan struct{})
	w.withdraw = func() { cancel(errWithdrawn); <-done }
	go func() {
		defer close(done)
		defer cancel(nil)
		typed, err := s.front.Read(ctx, prompt, busyAssistant{s.console})
		if err != nil && ctx.Err() != nil {
			err = errWithdrawn
		}
		lines <- line{typed, err}
	}()
	return lines
}

func (w *wait) isPiped() bool { return !w.session.front.Traits().Interactive }

func isForBusyCode(typed string) bool {
	return slices.Contains([]string{"states", "pause", "abort", "abort!"}, input.Parse(typed).Command)
}

func (t *task) busyNote() string {
	note, state := "the host is busy", t.selected
	if state != nil {
		note += " in " + state.Describe()
	} else if registry := t.owner.states; !registry.Pooled() {
		state = registry.Only()
	}
	if state != nil && state.Status().Activity == states.Stopped {
		return note + ": its code is stopped at another console; Ctrl-C drops this input"
	}
	return note + "; .pause stops its code, and Ctrl-C drops this input"
}

// take deals with a line, and reports whether to read another.
func (w *wait) take(got line) (more bool) {
	s := w.session
	if errors.Is(got.err, front.ErrInterrupted) {
		w.input.cancel(got.err)
	}
	if got.err != nil || w.isPiped() && !isForBusyCode(got.typed) {
		w.keep(got)
		return false
	}
	t, done := s.newTask(s.console.executor, nil)
	defer done()
	before := s.console.selection.get()
	rest, ran := t.executeWithoutState(got.typed)
	if !ran {
		rest = got.typed
	}
	if strings.TrimSpace(rest) != "" {
		w.keep(line{typed: rest})
	}
	if s.console.selection.get() != before {
		t.Note("(the input that waited is dropped)")
		w.input.cancel(errWithdrawn)
		return false
	}
	s.failed = s.failed || t.failed
	s.followPause(t)
	return true
}

func (w *wait) keep(got line) {
	switch c := w.session.console; {
	case got.err == nil && w.isPiped():
		c.pending = append(c.pending, got.typed) // for the next prompt, even that of a stop
	case got.err == io.EOF || got.err == nil && strings.TrimSpace(got.typed) != "":
		w.later = append(w.later, got)
	}
}
