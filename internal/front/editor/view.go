package editor

import (
	"cmp"
	"io"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// view is the window onto the input.
type view struct {
	screen      *screen.Screen
	out         io.Writer // for its size
	request     *Request
	settings    *inputrc.Settings
	keysWaiting func() bool

	width, height int
	top           int    // the first row shown of a block that is too tall
	message       string // shown until the next key; may hold colours
	suggestedFor  string // the text that a suggestion was last drawn after

	highlighted buffer.State // what spans belongs to
	spans       []Span
}

// A scene is what there is to show.
type scene struct {
	buffer.State
	keymap     inputrc.Keymap
	suggestion string
	marked     int // how many bytes after the cursor stand out
	footer     footer
}

// A footer draws the rows under the input, of which room can be shown.
type footer func(width, room int, theme screen.Theme) []screen.Row

func wrapped(text string) footer {
	return func(width, _ int, _ screen.Theme) []screen.Row { return screen.Wrap(text, width) }
}

func (v *view) theme() screen.Theme {
	if !v.request.Color {
		return screen.Theme{}
	}
	return screen.Theme{Dim: cmp.Or(v.request.HintSGR, "2"), Marked: "1;4", Selected: "7"}
}

func (v *view) open() {
	v.width, v.height = tty.Size(v.out)
	v.screen.Open(v.width, v.height, v.settings.BracketedPaste)
}

// measure asks for the window's size each time, since no signal tells of a
// terminal that is not the process's own.
func (v *view) measure() {
	v.width, v.height = tty.Size(v.out)
	v.screen.Resize(v.width, v.height)
}

// close leaves the whole input behind, with nothing but mark after it.
func (v *view) close(text, mark string, keymap inputrc.Keymap) {
	v.measure()
	spans := v.highlight(buffer.State{Text: text, Cursor: -1})
	_ = v.screen.Close(v.lay(text+mark, -1, keymap), spans) // the input counts even if it cannot be shown
}

// withdraw leaves nothing behind.
func (v *view) withdraw() {
	_ = v.screen.Close(nil, nil) // the next draw reports a broken terminal
}

func (v *view) draw(s scene) error {
	v.measure()
	theme, spans, ghost := v.theme(), v.highlight(s.State), v.ghost(s.suggestion)
	if ghost != "" {
		v.suggestedFor = s.Text
		spans = append(spans[:len(spans):len(spans)], Span{Start: len(s.Text), End: len(s.Text) + len(ghost), SGR: theme.Dim})
	}
	if s.marked > 0 {
		spans = screen.Overlay(spans, Span{Start: s.Cursor, End: s.Cursor + s.marked, SGR: theme.Selected})
	}
	layout := v.lay(s.Text+ghost, s.Cursor, s.keymap)
	var below []screen.Row
	if room := v.height - min(layout.Height(), (v.height+1)/2); room > 0 {
		below = s.footer(v.width, room, theme)
		below = below[:min(len(below), room)]
	}
	count := min(layout.Height(), v.height-len(below))
	v.top = min(max(v.top, layout.CursorRow-count+1), layout.CursorRow, layout.Height()-count)
	return v.screen.Draw(screen.Frame{
		Rows:      append(layout.Rows(v.top, count, spans), below...),
		CursorRow: layout.CursorRow - v.top, CursorColumn: layout.CursorColumn,
	})
}

func (v *view) lay(text string, cursor int, keymap inputrc.Keymap) *screen.Layout {
	prompt := v.request.Prompt
	if v.settings.ShowMode {
		lastLine := strings.LastIndexByte(prompt, '\n') + 1
		prompt = prompt[:lastLine] + v.settings.ModeStrings[keymap] + prompt[lastLine:]
	}
	return screen.Lay(screen.Block{Prompt: prompt, Continuation: v.request.Continuation, Text: text, Cursor: cursor}, v.width)
}

func (v *view) highlight(state buffer.State) []Span {
	if v.request.Highlight == nil || !v.request.Color || state.Text == "" {
		return nil
	}
	if state != v.highlighted {
		v.highlighted, v.spans = state, v.request.Highlight(state.Text, state.Cursor)
	}
	return v.spans
}

// ghost returns what is drawn of a suggestion: one line, of bounded length.
func (v *view) ghost(suggestion string) string {
	line, _, _ := strings.Cut(suggestion, "\n")
	if line = line[:glyph.Fit(line, 2*v.width)]; line != suggestion {
		return line + " …"
	}
	return line
}

// printAbove prints lines that stay, and can be scrolled back to.
func (v *view) printAbove(lines string) {
	_, _ = io.WriteString(v.screen, lines) // the next draw reports a broken terminal
}

// Say shows text under the input until the next key.
func (v *view) Say(text string) { v.message = display.Text(text) }

// Bell tells the user that a key could do nothing.
func (v *view) Bell() {
	switch {
	case v.settings.Bell == inputrc.Audible:
		v.screen.Beep()
	case v.settings.Bell == inputrc.Visible && !v.keysWaiting():
		v.screen.Flash()
	}
}

// bellUnless rings if a command did not succeed, and passes that on.
func (v *view) bellUnless(succeeded bool) bool {
	if !succeeded {
		v.Bell()
	}
	return succeeded
}
