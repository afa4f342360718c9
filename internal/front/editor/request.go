package editor

import (
	"context"

	"github.com/gluap-lua/gluap/internal/front/editor/completion"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
)

// Request describes one input to read. Positions are byte offsets, and a nil
// callback switches its feature off.
type Request struct {
	// Prompt precedes the first line and Continuation the others. They may
	// hold colours and line breaks.
	Prompt, Continuation string
	// Text is what the input starts with.
	Text string
	// Applications are the names that an inputrc's $if can test for.
	Applications []string
	// Comment starts a comment that reaches to the end of the line.
	Comment string
	// History holds earlier inputs, oldest first. The caller adds to it.
	History []string

	// Finished reports whether Enter should accept text. Nil accepts anything.
	Finished func(text string) bool
	// Malformed reports whether text has an error that nothing added could mend.
	// It helps to read text that is pasted without brackets.
	Malformed func(text string) bool
	// Gather reports whether text, pasted without brackets, starts an input that
	// lasts until the paste ends, whatever Finished says of its first lines.
	Gather func(text string) bool
	// Highlight colours text. Its spans are in order and do not overlap.
	// The cursor is -1 when the input is drawn for the last time.
	Highlight func(text string, cursor int) []Span
	// Indent returns the columns of indentation for the line that starts at
	// lineStart, or a negative number to leave the line alone.
	Indent func(text string, lineStart int) int
	// IndentWidth is the step of Tab in leading blanks. Zero means 2.
	IndentWidth int

	// These may block. They run on goroutines of their own while typing goes
	// on, and ctx is cancelled when the answer is no longer wanted. One that
	// ignores ctx may outlive Read. Complete is also called to narrow the menu,
	// so whatever it would change belongs in Completion.Confirm. The text of
	// Help may hold colours.
	Complete func(ctx context.Context, text string, cursor int) Completion
	Hint     func(ctx context.Context, text string, cursor int) Hint
	Help     func(ctx context.Context, text string, cursor int) string

	// Edit has another program change text, with the terminal in its normal mode.
	Edit func(ctx context.Context, text string) (string, error)

	Suggest bool // offer the rest of a history entry; needs Color
	Color   bool // without it nothing is coloured, dimmed or reversed
	// HintSGR styles hints, suggestions and the menu's details. Empty is dim.
	HintSGR string
}

// Span styles text[Start:End] with SGR parameters, such as "1;31".
type Span = screen.Span

// The answer to Tab.
type (
	Completion = completion.Completion
	Candidate  = completion.Candidate
)

// Hint is a line shown under the input, with Text[MarkStart:MarkEnd] marked.
type Hint struct {
	Text               string
	MarkStart, MarkEnd int
}
