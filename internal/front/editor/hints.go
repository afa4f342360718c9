package editor

import (
	"context"
	"strings"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// hintState is the hint on show, and the call for the next.
type hintState struct {
	Hint
	job     *job
	subject buffer.State // what job was asked about
	expires time.Time    // when an outdated hint goes; zero if it is current
}

// updateHint asks for a hint if the text or cursor has changed, one call at a
// time. The old hint stays for a moment, which avoids flicker; the result is
// how long that is.
func (s *session) updateHint() time.Duration {
	h, state := &s.hint, s.buffer.State()
	if s.request.Hint == nil {
		return forever
	}
	if state != h.subject || h.job != nil && h.job.dropped {
		if h.expires.IsZero() {
			h.expires = time.Now().Add(hintPatience)
		}
		if h.job != nil {
			h.job.drop()
		}
		if h.job == nil || h.job.finished() {
			s.askForHint(state)
		}
	}
	if h.expires.IsZero() {
		return forever
	}
	if left := time.Until(h.expires); left > 0 && state.Text != "" {
		return left
	}
	h.Hint = Hint{}
	return forever
}

func (s *session) askForHint(state buffer.State) {
	s.hint.subject, s.hint.job = state, nil
	if state.Text == "" {
		return
	}
	s.hint.job = s.start(func(ctx context.Context) func() {
		hint := s.request.Hint(ctx, state.Text, state.Cursor)
		return func() {
			if s.buffer.State() == state {
				s.hint.Hint, s.hint.expires = hint, time.Time{}
			} else {
				s.hint.job.drop()
			}
		}
	})
}

// row draws the hint, scrolled sideways if that brings its mark into view.
func (h Hint) row(width int, theme theme) screen.Row {
	end := min(max(h.MarkEnd, 0), len(h.Text))
	start := min(max(h.MarkStart, 0), end)
	var row screen.Row
	before, marked := h.Text[:start], h.Text[start:end]
	if display.Width(before+marked) >= width {
		row.Add("…", theme.dim, width)
		for before != "" && display.Width(before+marked) >= width-1 {
			_, before, _ = strings.Cut(before, " ")
		}
	}
	row.Add(before, theme.dim, width)
	row.Add(marked, theme.marked, width)
	row.Add(h.Text[end:], theme.dim, width)
	return row
}

// help shows the documentation of what is at the cursor: under the input if it
// fits there, and otherwise above it, where it can be scrolled back to.
func (s *session) help() {
	if s.request.Help == nil {
		return
	}
	state := s.buffer.State()
	s.await(s.start(func(ctx context.Context) func() {
		text := strings.TrimRight(s.request.Help(ctx, state.Text, state.Cursor), "\n")
		return func() {
			switch {
			case text == "":
				s.bell()
			case len(screen.Wrap(text, s.view.width)) <= s.view.height/2:
				s.message = text
			default:
				_, _ = s.screen.Write([]byte(text + "\n")) // the next draw reports a broken terminal
			}
		}
	}))
}

// say shows text under the input until the next key.
func (s *session) say(text string) { s.message = display.Text(text) }
