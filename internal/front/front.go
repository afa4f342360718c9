// Package front declares what a console needs of the place where a person
// sits: a terminal, a socket or a host's own window. Only plain values pass.
package front

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// ErrInterrupted is Ctrl-C. As the cause of a cancelled Read it discards what
// was typed; any other cause keeps that for the next Read.
var ErrInterrupted = editor.ErrInterrupted

// A Front reads inputs and shows output.
type Front interface {
	Screen
	// Read returns one finished input, io.EOF, or ErrInterrupted.
	Read(ctx context.Context, prompt Prompt, assistant Assistant) (string, error)
	// Listen calls interrupt for each Ctrl-C that Read does not see, until stop.
	Listen(interrupt func()) (stop func())
}

// A Screen is the part of a Front that running an input needs.
type Screen interface {
	Stdout() io.Writer
	Stderr() io.Writer
	// Streams returns those for code that runs until ctx ends.
	Streams(ctx context.Context) Streams
	Traits() Traits
	// FreshLine ends a line that running code left open.
	FreshLine()

	// Edit opens a document in the user's editor and returns its new text.
	Edit(ctx context.Context, document Document) (string, error)
	// Page shows text in the user's pager.
	Page(ctx context.Context, text string) error
	// ListHistory prints the last count entries.
	ListHistory(count int)
	// ListKeys prints the key bindings, and the lines of the inputrc that were skipped.
	ListKeys()
}

// A StreamPager is a Screen whose pager can open before the text is whole.
type StreamPager interface {
	PageFrom(ctx context.Context, text io.Reader) error
}

// Streams are the standard streams of running code.
type Streams struct {
	Stdin          io.Reader
	StdinFile      *os.File  // what Stdin reads, if that is a file
	Stdout, Stderr io.Writer // nil for the process's own
}

// OutputOnly returns streams with an empty input.
func OutputOnly(stdout, stderr io.Writer) Streams {
	return Streams{Stdin: strings.NewReader(""), Stdout: stdout, Stderr: stderr}
}

// Traits say what a screen can show.
type Traits struct {
	Width       int  `json:"width,omitempty"`
	Color       bool `json:"color,omitempty"`       // standard output understands colours
	ErrorColor  bool `json:"errorColor,omitempty"`  // standard error does
	PagerColor  bool `json:"pagerColor,omitempty"`  // the pager does
	NoColor     bool `json:"noColor,omitempty"`     // the user prefers none
	IgnoreCase  bool `json:"ignoreCase,omitempty"`  // the user completes in any case
	Interactive bool `json:"interactive,omitempty"` // the end of input is Ctrl-D, and more may follow
}

// A Prompt says how to read one input.
type Prompt struct {
	First, Continuation string
	Name                string   // for an inputrc's $if
	History             string   // the file's path; empty keeps it in memory
	CodeCommands        []string // those whose argument is Lua
	Busy                bool     // an input is waiting for the host, and Ctrl-C is meant for that
	Palette             theme.Palette
	Dialect             string // of the code; empty for Lua 5.1
	Features
}

// Features switch parts of the editor on.
type Features struct {
	Color          bool `json:"color,omitempty"`
	Highlight      bool `json:"highlight,omitempty"`
	Suggestions    bool `json:"suggestions,omitempty"`
	Hints          bool `json:"hints,omitempty"`
	AutoIndent     bool `json:"autoIndent,omitempty"`
	ExternalEditor bool `json:"externalEditor,omitempty"`
}

// A Language is what a front is told of the text that is typed, since it knows no
// Lua itself. Unlike an Assistant's, these answers come at once.
type Language struct {
	Comment string // starts a comment that reaches to the end of the line

	Finished  func(text string) bool // Enter may run it
	Malformed func(text string) bool // nothing added could mend it
	Gather    func(text string) bool // it starts a paste that is one input as a whole
	Spans     func(text string, cursor int) []Span
	Depth     func(text string, lineStart int) int // of that line's indentation, or negative to leave it
}

// A Span colours a piece of text.
type Span = editor.Span

// An Assistant answers questions about the text being typed. Its methods may
// block, and are called from any goroutine.
type Assistant interface {
	Complete(ctx context.Context, text string, cursor int) Completion
	Hint(ctx context.Context, text string, cursor int) Hint
	Help(ctx context.Context, text string, cursor int) string
}

// An Assistant's answers.
type (
	Completion = editor.Completion
	Candidate  = editor.Candidate
	Hint       = editor.Hint
)

// A Document is a file to edit in place or, without a Path, just text.
type Document struct {
	Path string
	Text string // what the file holds now
	Line int    // where to start; 0 for anywhere
}

// Withdrawn reports whether a Read under ctx was cancelled for a reason other
// than Ctrl-C.
func Withdrawn(ctx context.Context) bool {
	return ctx.Err() != nil && !errors.Is(context.Cause(ctx), ErrInterrupted)
}
