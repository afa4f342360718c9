package editor

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/testing/termtest"
	colors "github.com/gluap-lua/gluap/internal/text/theme"
)

const (
	enter, altEnter, tab, shiftTab = termtest.Enter, termtest.AltEnter, termtest.Tab, termtest.ShiftTab
	up, down, left, right          = termtest.Up, termtest.Down, termtest.Left, termtest.Right
	home, end, esc, backspace      = termtest.Home, termtest.End, termtest.Esc, termtest.Backspace
)

var ctrl = termtest.Ctrl

func alt(key string) string { return string(keys.Alt(keys.Key(key))) }

func TestMain(m *testing.M) {
	if os.Getenv(echoProgram) != "" {
		runEchoProgram()
		return
	}
	goleak.VerifyTestMain(m)
}

// luaRequest has the callbacks that a console would give.
func luaRequest(history ...string) Request {
	palette := colors.Default()
	return Request{
		Prompt: "> ", Continuation: ">> ", Applications: []string{"lua", "gluap"}, History: history, Comment: "--",
		Color: true,
		Finished: func(text string) bool {
			err := syntax.Lua51.CheckInput(text)
			return err == nil || !err.Incomplete
		},
		Malformed: func(text string) bool {
			err := syntax.Lua51.CheckInput(text)
			return err != nil && !err.Incomplete
		},
		Indent: func(text string, lineStart int) int { return 2 * highlight.Indent(text, lineStart) },
		Highlight: func(text string, cursor int) []Span {
			found := highlight.Spans(syntax.Lua51, text, cursor, palette)
			spans := make([]Span, len(found))
			for i, span := range found {
				spans[i] = Span(span)
			}
			return spans
		},
	}
}

// completing returns a request that completes the name before the cursor from names.
func completing(names ...string) Request {
	request := luaRequest()
	request.Complete = func(_ context.Context, text string, cursor int) Completion {
		answer := Completion{Start: strings.LastIndexAny(text[:cursor], " \t\n(.") + 1, End: cursor}
		for _, name := range names {
			if name, detail, _ := strings.Cut(name, "="); strings.HasPrefix(name, text[answer.Start:cursor]) {
				answer.Candidates = append(answer.Candidates, Candidate{Text: name, Detail: detail})
			}
		}
		return answer
	}
	return request
}

type outcome struct {
	text  string
	err   error
	fault any
}

// rig is an editor on an emulated terminal.
type rig struct {
	*termtest.Terminal
	t        testing.TB
	editor   *Editor
	cancel   context.CancelFunc
	outcomes chan outcome
}

// newRig makes an editor that has read inputrc.
func newRig(t testing.TB, columns, rows int, inputrc string) *rig {
	t.Helper()
	path := filepath.Join(t.TempDir(), "inputrc")
	if err := os.WriteFile(path, []byte(inputrc), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"TERM_PROGRAM", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION", "LC_TERMINAL"} {
		t.Setenv(name, "")
	}
	t.Setenv("TERM", "xterm-256color")
	t.Setenv("INPUTRC", path)
	r := &rig{Terminal: termtest.Open(t, columns, rows), t: t, outcomes: make(chan outcome, 1)}
	r.editor = New(Config{In: r.TTY(), Out: r.TTY()})
	t.Cleanup(func() { r.editor.Close() })
	return r
}

// open starts a Read in a small window, without an inputrc.
func open(t testing.TB, request Request) *rig {
	t.Helper()
	return newRig(t, 40, 10, "").read(request)
}

// read starts a Read, and waits until it takes keys.
func (r *rig) read(request Request) *rig {
	r.t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	r.cancel = cancel
	go func() {
		var o outcome
		defer func() {
			o.fault = recover()
			r.outcomes <- o
		}()
		o.text, o.err = r.editor.Read(ctx, request)
	}()
	r.WaitUntil("raw mode", func() bool { return r.Raw() || len(r.outcomes) > 0 })
	return r
}

func (r *rig) outcome() outcome {
	r.t.Helper()
	select {
	case o := <-r.outcomes:
		return o
	case <-time.After(20 * time.Second):
		r.t.Fatalf("Read did not return; the screen:\n%s", r.Screen())
		return outcome{}
	}
}

func (r *rig) wantResult(text string, err error) {
	r.t.Helper()
	if got := r.outcome(); got.text != text || !errors.Is(got.err, err) || got.fault != nil {
		r.t.Fatalf("Read gave %q, %v (panic: %v); want %q, %v", got.text, got.err, got.fault, text, err)
	}
}

func (r *rig) wantText(text string) {
	r.t.Helper()
	r.wantResult(text, nil)
}

// edit is a text with ‸ for its cursor, some keys, and what they make of it.
type edit struct{ text, keys, want string }

// checkEdits types each edit's keys and then ‸, which shows where the cursor was.
// Before and after the keys come setUp and resume.
func checkEdits(t *testing.T, inputrc, setUp, resume string, edits []edit) {
	t.Helper()
	r := newRig(t, 40, 10, inputrc+"\n\"\\e[24~\": set-mark\n\"\\e[23~\": exchange-point-and-mark")
	for _, e := range edits {
		before, after, _ := strings.Cut(e.text, "‸")
		request := luaRequest("one", "two words", "three")
		request.Finished, request.Text = nil, before
		r.read(request)
		r.Send("\x1b[24~")
		r.Paste(after)
		r.Send("\x1b[23~" + setUp + e.keys + resume + "‸" + enter)
		if got := r.outcome(); got != (outcome{text: e.want}) {
			t.Errorf("%q with keys %q gave %q (%v, %v), want %q", e.text, e.keys, got.text, got.err, got.fault, e.want)
		}
	}
}
