// Package terminal is the front for a person at this process's streams. It
// joins the editor to the history file and to the language that it is handed.
package terminal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/editor"
	"github.com/gluap-lua/gluap/internal/front/program"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

const indentWidth = 2

// Terminal implements front.Front on a terminal, a pipe or any other streams.
type Terminal struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	traits         front.Traits
	language       func(front.Prompt) front.Language

	editor  *editor.Editor
	draft   string // typed at a prompt that was withdrawn
	last    front.Prompt
	history keptHistory

	// These are nil unless listening for Ctrl-C.
	interrupt func()
	signals   chan os.Signal
}

// New returns a Terminal on the streams. A nil one is the process's own, except
// that errors follow a stdout that is given.
func New(stdin io.Reader, stdout, stderr io.Writer, language func(front.Prompt) front.Language) *Terminal {
	if stdin == nil {
		stdin = os.Stdin
	}
	if stdout == nil {
		stdout = os.Stdout
		if stderr == nil {
			stderr = os.Stderr
		}
	}
	t := &Terminal{stdin: stdin, stdout: stdout, stderr: stderr, language: language}
	t.editor = editor.New(editor.Config{In: stdin, Out: stdout})
	// Only files are safe to write to from several goroutines; the editor locks.
	if _, isFile := stdout.(*os.File); !isFile {
		t.stdout = t.editor
	}
	if stderr == nil || sameWriter(stderr, stdout) {
		t.stderr = t.stdout
	}
	forced, declined := colorPreference()
	capable := !tty.IsDumb()
	t.traits = front.Traits{
		Color:       forced || capable && tty.IsTerminal(t.stdout),
		ErrorColor:  forced || capable && tty.IsTerminal(t.stderr),
		PagerColor:  program.PagerShowsColor(),
		NoColor:     declined,
		Interactive: tty.IsTerminal(stdin),
	}
	return t
}

func sameWriter(a, b io.Writer) bool { return reflect.ValueOf(a).Comparable() && a == b }

// colorPreference reads the conventional variables, of which NO_COLOR is the strongest.
func colorPreference() (forced, declined bool) {
	if os.Getenv("NO_COLOR") != "" {
		return false, true
	}
	force := os.Getenv("CLICOLOR_FORCE")
	forced = force != "" && force != "0"
	return forced, !forced && os.Getenv("CLICOLOR") == "0"
}

// Stdout prints above the input while one is being edited.
func (t *Terminal) Stdout() io.Writer { return t.editor }

func (t *Terminal) Stderr() io.Writer { return t.stderr }

func (t *Terminal) Streams(ctx context.Context) front.Streams {
	streams := front.Streams{Stdin: t.editor.Input(ctx)}
	if streams.StdinFile, _ = t.stdin.(*os.File); tty.IsProcessInput(t.stdin) {
		streams.StdinFile = os.Stdin
	}
	if t.stdout != os.Stdout {
		streams.Stdout = t.stdout
	}
	if t.stderr != os.Stderr {
		streams.Stderr = t.stderr
	}
	return streams
}

func (t *Terminal) Traits() front.Traits {
	traits := t.traits
	traits.Width, traits.IgnoreCase = t.editor.Width(), t.editor.IgnoreCase()
	return traits
}

func (t *Terminal) FreshLine() { t.editor.FreshLine() }

func (t *Terminal) Read(ctx context.Context, prompt front.Prompt, assistant front.Assistant) (string, error) {
	t.last = prompt
	language := t.language(prompt)
	t.warn(t.history.open(prompt.History, language.Finished))
	defer t.pauseListening()()

	text, err := t.editor.Read(ctx, t.request(prompt, language, assistant))
	t.draft = ""
	switch {
	case err == nil:
		if t.editor.KeepsHistory() {
			t.warn(t.history.add(text))
		}
		t.editor.WatchTypeAhead(t.interrupt)
		return text, nil
	case front.Withdrawn(ctx):
		t.draft = text
	case ctx.Err() != nil:
		err = front.ErrInterrupted
	}
	// The line reader leaves the cursor after its prompt.
	if !t.editor.Interactive() && (prompt.First != "" || !errors.Is(err, io.EOF)) {
		fmt.Fprintln(t.editor)
	}
	return "", err
}

func (t *Terminal) request(prompt front.Prompt, language front.Language, assistant front.Assistant) editor.Request {
	request := editor.Request{
		Prompt:       prompt.Palette.Paint(theme.Prompt, prompt.First),
		Continuation: prompt.Palette.Paint(theme.Prompt, prompt.Continuation),
		Applications: applications(prompt),
		History:      t.history.file.Entries(),
		Comment:      language.Comment,
		IndentWidth:  indentWidth,
		Text:         t.draft,

		Finished:  language.Finished,
		Malformed: language.Malformed,
		Gather:    language.Gather,
		Complete:  assistant.Complete,
		Help:      assistant.Help,

		Suggest: prompt.Suggestions,
		Color:   prompt.Color,
		HintSGR: prompt.Palette.SGR(theme.Hint),
	}
	if prompt.ExternalEditor {
		request.Edit = func(ctx context.Context, text string) (string, error) { return t.Edit(ctx, front.Document{Text: text}) }
	}
	if prompt.Hints {
		request.Hint = assistant.Hint
	}
	if prompt.Highlight && prompt.Color {
		request.Highlight = language.Spans
	}
	if prompt.AutoIndent {
		request.Indent = func(text string, lineStart int) int {
			return indentWidth * language.Depth(text, lineStart)
		}
	}
	return request
}

// ListKeys goes by the last prompt, whose name the inputrc may test.
func (t *Terminal) ListKeys() {
	listing := t.editor.DescribeKeys(editor.Request{Applications: applications(t.last), Comment: t.language(t.last).Comment})
	if !t.editor.Interactive() {
		listing += "None of this applies here, where lines are read as they come.\n"
	}
	fmt.Fprint(t.editor, listing)
}

// applications are the names that an inputrc's $if can test for.
func applications(prompt front.Prompt) []string { return []string{"lua", "gluap", prompt.Name} }

func (t *Terminal) warn(err error) {
	if err != nil {
		fmt.Fprintln(t.stderr, "warning:", err)
	}
}
