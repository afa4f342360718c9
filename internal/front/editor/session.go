package editor

import (
	"context"
	"io"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/completion"
	"github.com/gluap-lua/gluap/internal/front/editor/jobs"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/killring"
	"github.com/gluap-lua/gluap/internal/front/editor/recall"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/front/editor/vi"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

const forever = time.Duration(-1)

// memory is what the full editor keeps from one Read to the next.
type memory struct {
	input     keys.Reader
	config    config
	kills     killring.Ring
	vi        vi.Mode
	lastQuery string // of a history search
	nextEntry int    // of the history, counted from 1, for the next Read to start with
}

// session is one Read on a terminal. It reads keys, hands each to the part that
// it is meant for, and draws when none is waiting. Only that Read's goroutine
// touches it.
type session struct {
	*memory
	ctx      context.Context
	request  *Request
	keyboard *tty.Keyboard
	buffer   *buffer.Buffer
	jobs     *jobs.Runner

	view      view
	typist    typist
	hinter    hinter
	completer completion.Completer
	history   *recall.Walk
	search    *recall.Search // nil unless one is under way

	stroke stroke

	ended  bool
	result error // nil if the text was accepted
}

func newSession(ctx context.Context, request Request, m *memory, keyboard *tty.Keyboard, window *screen.Screen, out io.Writer) *session {
	b, settings := buffer.New(request.Text), &m.config.Settings
	m.input.Keyboard = keyboard
	m.vi.Begin(settings.Vi)

	s := &session{memory: m, ctx: ctx, request: &request, keyboard: keyboard, buffer: b}
	s.jobs = jobs.NewRunner(ctx, &m.input, s.draw)
	s.view = view{screen: window, out: out, request: &request, settings: settings, keysWaiting: m.input.Waiting}
	s.typist = typist{buffer: b, request: &request}
	s.hinter = hinter{buffer: b, request: &request, jobs: s.jobs, view: &s.view}
	s.completer = completion.Completer{Source: request.Complete, Buffer: b, Jobs: s.jobs, Settings: settings, Notifier: &s.view}
	s.history = recall.NewWalk(b, request.History, settings.HistorySize)
	s.history.KeepCursor = settings.PreservePoint
	if m.nextEntry > 0 && request.Text == "" {
		s.history.Jump(min(m.nextEntry, len(request.History)) - 1)
	}
	m.nextEntry = 0
	return s
}

// run edits until the text is accepted or abandoned.
func (s *session) run() (string, error) {
	defer s.jobs.Stop()
	defer context.AfterFunc(s.ctx, s.keyboard.Wake)()
	s.view.open()
	defer s.view.withdraw() // after a panic or cancellation; otherwise closed already
	for !s.ended {
		if p, ok := s.readKey(forever); ok {
			s.dispatch(p)
		}
	}
	if s.result == io.EOF || s.result == ErrInterrupted {
		return "", s.result
	}
	return s.buffer.Text(), s.result
}

func (s *session) end(result error) {
	if !s.ended {
		s.ended, s.result = true, result
	}
}

// finish leaves the input on the screen, and ends the Read.
func (s *session) finish(result error) {
	mark := ""
	if result == ErrInterrupted && s.config.EchoInterrupt {
		mark = "^C"
	}
	s.end(result)
	s.view.close(s.buffer.Text(), mark, s.vi.Keymap)
}

// readKey waits for a key. Meanwhile it keeps the screen up to date with the
// window's size and the answers of callbacks.
func (s *session) readKey(timeout time.Duration) (keys.Press, bool) {
	for deadline := time.Now().Add(timeout); !s.ended; {
		if err := s.ctx.Err(); err != nil {
			s.end(err)
			break
		}
		p, ok, err := s.input.Next(s.ctx)
		if ok {
			p = s.fromKeypad(p)
			s.vi.Record(p)
			return p, true
		}
		if err == nil {
			err = s.idle(timeout, deadline)
		}
		if err != nil {
			s.end(err)
		}
		if timeout != forever && time.Now().After(deadline) {
			break
		}
	}
	return keys.Press{}, false
}

// unread puts back keys that readKey returned.
func (s *session) unread(presses ...keys.Press) {
	s.vi.Forget(len(presses))
	s.input.Unread(presses...)
}

// idle draws, and sleeps until something happens.
func (s *session) idle(timeout time.Duration, deadline time.Time) error {
	if s.keyboard.Continued() { // stopped from outside; a shell has had the terminal
		s.reclaimTerminal()
	}
	s.jobs.Collect()
	wait := s.hinter.update()
	if err := s.draw(); err != nil || s.ended || s.ctx.Err() != nil || s.input.Waiting() {
		return err
	}
	if left := max(time.Until(deadline), 0); timeout != forever && (wait == forever || left < wait) {
		wait = left
	}
	_, err := s.keyboard.Wait(wait)
	return err
}

// draw shows the input and, under it, what the part that matters most has to say.
func (s *session) draw() error {
	shown := scene{State: s.buffer.State(), keymap: s.vi.Keymap, suggestion: s.suggestion(), footer: s.hinter.rows}
	switch {
	case s.search != nil:
		shown.marked, shown.footer = s.search.MatchLength(), wrapped(s.search.Status())
	case s.completer.Asking() || s.completer.Listing():
		shown.footer = s.completer.Rows
	case s.view.message != "":
		shown.footer = wrapped(s.view.message)
	}
	return s.view.draw(shown)
}

// suggestion returns what the history offers to add. Without colour that could
// not be told from the text, so there is none.
func (s *session) suggestion() string {
	if !s.request.Suggest || !s.request.Color || s.completer.Listing() || s.search != nil {
		return ""
	}
	return s.history.Suggestion()
}

// lendTerminal runs work with the terminal in its normal mode, below the input.
func (s *session) lendTerminal(work func()) {
	s.keyboard.Restore()
	work()
	s.reclaimTerminal()
}

func (s *session) reclaimTerminal() {
	if s.ctx.Err() != nil {
		return
	}
	if err := s.keyboard.Raw(); err != nil {
		s.end(err)
		return
	}
	s.keyboard.Continued() // dealt with here
	s.view.open()
}
