package editor

import (
	"context"
	"strings"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/jobs"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// hintPatience is how long a hint stays while the next one is awaited.
const hintPatience = 200 * time.Millisecond

// A hinter explains what is at the cursor: in a line as it is typed, or at length when asked.
type hinter struct {
	buffer  *buffer.Buffer
	request *Request
	jobs    *jobs.Runner
	view    *view

	shown   Hint
	job     *jobs.Job
	subject buffer.State // what job was asked about
	expires time.Time    // when an outdated hint goes; zero if it is current
}

// update asks for a hint if the text or cursor has changed, one call at a time.
// The old hint stays for a moment, which avoids flicker; the result is how long
// that is.
func (h *hinter) update() time.Duration {
	state := h.buffer.State()
	if h.request.Hint == nil {
		return forever
	}
	if state != h.subject || h.job != nil && h.job.Dropped() {
		if h.expires.IsZero() {
			h.expires = time.Now().Add(hintPatience)
		}
		if h.job != nil {
			h.job.Drop()
		}
		if h.job == nil || h.job.Finished() {
			h.ask(state)
		}
	}
	if h.expires.IsZero() {
		return forever
	}
	if left := time.Until(h.expires); left > 0 && state.Text != "" {
		return left
	}
	h.shown = Hint{}
	return forever
}

func (h *hinter) ask(state buffer.State) {
	h.subject, h.job = state, nil
	if state.Text == "" {
		return
	}
	h.job = h.jobs.Start(func(ctx context.Context) func() {
		hint := h.request.Hint(ctx, state.Text, state.Cursor)
		return func() {
			if h.buffer.State() == state {
				h.shown, h.expires = hint, time.Time{}
			} else {
				h.job.Drop()
			}
		}
	})
}

// rows draws the hint, scrolled sideways if that brings its mark into view.
func (h *hinter) rows(width, _ int, theme screen.Theme) []screen.Row {
	text := h.shown.Text
	if text == "" {
		return nil
	}
	end := min(max(h.shown.MarkEnd, 0), len(text))
	start := min(max(h.shown.MarkStart, 0), end)
	var row screen.Row
	before, marked := text[:start], text[start:end]
	if display.Width(before+marked) >= width {
		row.Add("…", theme.Dim, width)
		for before != "" && display.Width(before+marked) >= width-1 {
			_, before, _ = strings.Cut(before, " ")
		}
	}
	row.Add(before, theme.Dim, width)
	row.Add(marked, theme.Marked, width)
	row.Add(text[end:], theme.Dim, width)
	return []screen.Row{row}
}

// help shows the documentation of what is at the cursor: under the input if it
// fits there, and otherwise above it, where it can be scrolled back to.
func (h *hinter) help() {
	if h.request.Help == nil {
		return
	}
	state := h.buffer.State()
	h.jobs.Await(h.jobs.Start(func(ctx context.Context) func() {
		text := strings.TrimRight(h.request.Help(ctx, state.Text, state.Cursor), "\n")
		return func() {
			switch {
			case text == "":
				h.view.Bell()
			case len(screen.Wrap(text, h.view.width)) <= h.view.height/2:
				h.view.message = text
			default:
				h.view.printAbove(text + "\n")
			}
		}
	}))
}
