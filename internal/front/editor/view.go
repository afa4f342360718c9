package editor

import (
	"cmp"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// view is the window onto the input.
type view struct {
	width, height int
	top           int    // the first row shown of a block that is too tall
	suggestedFor  string // the text that a suggestion was last drawn after

	highlighted buffer.State // what spans belongs to
	spans       []Span
}

// theme holds SGR parameters. Without colour they are all empty.
type theme struct{ dim, marked, selected string }

func (s *session) theme() theme {
	if !s.request.Color {
		return theme{}
	}
	return theme{dim: cmp.Or(s.request.HintSGR, "2"), marked: "1;4", selected: "7"}
}

func (s *session) openScreen() {
	s.view.width, s.view.height = tty.Size(s.streams.Out)
	s.screen.Open(s.view.width, s.view.height)
}

// measure asks for the window's size each time, since no signal tells of a
// terminal that is not the process's own.
func (s *session) measure() {
	s.view.width, s.view.height = tty.Size(s.streams.Out)
	s.screen.Resize(s.view.width, s.view.height)
}

// closeScreen leaves the whole input behind, with nothing but mark after it.
func (s *session) closeScreen(mark string) {
	s.measure()
	text := s.buffer.Text()
	spans := s.highlight(buffer.State{Text: text, Cursor: -1})
	_ = s.screen.Close(s.lay(text+mark, -1), spans) // the input counts even if it cannot be shown
}

func (s *session) draw() error {
	s.measure()
	return s.screen.Draw(s.frame())
}

func (s *session) frame() screen.Frame {
	state, v := s.buffer.State(), &s.view
	spans, ghost := s.highlight(state), s.ghost()
	if ghost != "" {
		v.suggestedFor = state.Text
		spans = append(spans[:len(spans):len(spans)], Span{Start: len(state.Text), End: len(state.Text) + len(ghost), SGR: s.theme().dim})
	}
	if s.search != nil {
		spans = screen.Overlay(spans, Span{Start: state.Cursor, End: state.Cursor + s.search.length, SGR: s.theme().selected})
	}
	layout := s.lay(state.Text+ghost, state.Cursor)
	footer := s.footer(v.height - min(layout.Height(), (v.height+1)/2))
	count := min(layout.Height(), v.height-len(footer))
	v.top = min(max(v.top, layout.CursorRow-count+1), layout.CursorRow, layout.Height()-count)
	return screen.Frame{
		Rows:      append(layout.Rows(v.top, count, spans), footer...),
		CursorRow: layout.CursorRow - v.top, CursorColumn: layout.CursorColumn,
	}
}

func (s *session) lay(text string, cursor int) *screen.Layout {
	prompt := s.request.Prompt
	if s.config.ShowMode {
		lastLine := strings.LastIndexByte(prompt, '\n') + 1
		prompt = prompt[:lastLine] + s.config.ModeStrings[s.mode] + prompt[lastLine:]
	}
	return screen.Lay(screen.Block{Prompt: prompt, Continuation: s.request.Continuation, Text: text, Cursor: cursor}, s.view.width)
}

func (s *session) highlight(state buffer.State) []Span {
	if s.request.Highlight == nil || !s.request.Color || state.Text == "" {
		return nil
	}
	if state != s.view.highlighted {
		s.view.highlighted, s.view.spans = state, s.request.Highlight(state.Text, state.Cursor)
	}
	return s.view.spans
}

// ghost returns what is drawn of the suggestion: one line, of bounded length.
func (s *session) ghost() string {
	rest := s.suggestion()
	line, _, _ := strings.Cut(rest, "\n")
	if line = line[:glyph.Fit(line, 2*s.view.width)]; line != rest {
		return line + " …"
	}
	return line
}

// footer returns at most room rows to go under the input.
func (s *session) footer(room int) []screen.Row {
	var rows []screen.Row
	switch width := s.view.width; {
	case room <= 0:
	case s.search != nil:
		rows = screen.Wrap(s.search.status(), width)
	case s.question != nil:
		rows = screen.Wrap(display.Text(s.question.Question), width)
	case s.menu != nil:
		rows = s.menu.rows(width, room, s.theme())
	case s.message != "":
		rows = screen.Wrap(s.message, width)
	case s.hint.Text != "":
		rows = []screen.Row{s.hint.row(width, s.theme())}
	}
	return rows[:min(len(rows), max(room, 0))]
}
