package editor

import (
	"context"
	"io"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

const forever = time.Duration(-1)

// memory is what the full editor keeps from one Read to the next.
type memory struct {
	input      input
	config     *config
	kills      []string // the kill ring, oldest first
	lastQuery  string   // of a history search
	lastChange viChange // what vi's dot repeats

	macroExpansions int // since the last key from the keyboard
}

// action sorts commands, for those that depend on the one before.
type action int

const (
	other action = iota
	inserted
	killed
	yanked
	yankedWord
	movedVertically
	completed
	selectedCandidate
	escaped // Esc, which makes the next key an Alt key
)

// session is one Read on a terminal. Only that Read's goroutine touches it.
type session struct {
	*memory
	ctx      context.Context
	request  Request
	streams  Config
	keyboard *tty.Keyboard
	screen   *screen.Screen
	buffer   *buffer.Buffer

	// The command being run.
	mode           inputrc.Keymap
	press          press // its last key
	count          int   // its numeric argument, or zero
	did, didBefore action
	changed        bool // the previous command changed the text

	// What commands leave for later ones.
	mark       int
	goalColumn int  // for moving up and down
	verbatim   bool // pasted text is arriving that brings its own indentation
	autoIndent bool // the previous command indented a new line
	yank       yank
	history    historyPlace
	vi         viState

	// What is shown besides the text.
	view     view
	search   *search
	menu     *menu
	question *Completion
	message  string // may hold colours
	hint     hintState

	jobs   jobs
	ended  bool
	result error // nil if the text was accepted
}

// run edits until the text is accepted or abandoned.
func (s *session) run() (string, error) {
	defer s.jobs.stop()
	defer context.AfterFunc(s.ctx, s.keyboard.Wake)()
	s.input.keyboard = s.keyboard
	s.buffer = buffer.New(s.request.Text)
	s.history.leave(s.request.History)
	if s.config.Vi {
		s.mode = inputrc.ViInsert
	}
	s.openScreen()
	defer s.screen.Close(nil, nil) // after a panic or cancellation; otherwise closed already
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

// finish leaves the input on the screen, followed by mark, and ends the Read.
func (s *session) finish(mark string, result error) {
	s.end(result)
	s.closeScreen(mark)
}

// readKey waits for a key. Meanwhile it keeps the screen up to date with the
// window's size and the answers of callbacks.
func (s *session) readKey(timeout time.Duration) (press, bool) {
	for deadline := time.Now().Add(timeout); !s.ended; {
		if err := s.ctx.Err(); err != nil {
			s.end(err)
			break
		}
		p, ok, err := s.input.next(s.ctx)
		if ok {
			s.vi.record(p)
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
	return press{}, false
}

// idle draws, and sleeps until something happens.
func (s *session) idle(timeout time.Duration, deadline time.Time) error {
	if s.keyboard.Continued() { // stopped from outside; a shell has had the terminal
		s.reclaimTerminal()
	}
	s.collectJobs()
	wait := s.updateHint()
	if err := s.draw(); err != nil || s.ended || s.ctx.Err() != nil || s.input.waiting() {
		return err
	}
	if left := max(time.Until(deadline), 0); timeout != forever && (wait == forever || left < wait) {
		wait = left
	}
	_, err := s.keyboard.Wait(wait)
	return err
}

// unread puts back keys that readKey returned.
func (s *session) unread(presses ...press) {
	s.vi.forget(len(presses))
	s.input.unread(presses...)
}

// readCharacter reads a command's argument. Any other key calls the command
// off, and an urgent one is put back.
func (s *session) readCharacter() (string, bool) {
	p, ok := s.readKey(forever)
	if ok && p.urgent() {
		s.unread(p)
	} else if key, alt := p.key.WithoutAlt(); alt { // Esc and, at once, another key
		s.input.unread(press{key: key})
	}
	return string(p.key), p.key.Printable() || p.key == keys.Tab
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
	s.openScreen()
}

func (s *session) suspend() {
	if s.keyboard.CanSuspend() {
		s.closeScreen("")
		s.lendTerminal(s.keyboard.Suspend)
	}
}

func (s *session) editExternally() {
	if s.request.Edit == nil {
		s.bell()
		return
	}
	_ = s.screen.Close(nil, nil) // the next draw reports a broken terminal
	s.screen.Hold()
	defer s.screen.Release()
	s.lendTerminal(func() {
		text, err := s.request.Edit(s.ctx, s.buffer.Text())
		if err != nil {
			s.say(err.Error())
			return
		}
		s.show(text)
	})
}

// show replaces the text, with the cursor at its end.
func (s *session) show(text string) { s.buffer.Set(buffer.State{Text: text, Cursor: len(text)}) }

func (s *session) bell() {
	switch {
	case s.config.Bell == inputrc.Audible:
		s.screen.Beep()
	case s.config.Bell == inputrc.Visible && !s.input.waiting():
		s.screen.Flash()
	}
}
