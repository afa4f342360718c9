package console

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/front"
)

// A Result is what came of one input.
type Result struct {
	// Incomplete says that nothing ran, because the input needs more lines.
	Incomplete bool
	// Output is what the input printed, to either stream.
	Output string
	Values []Value
	// Error is the message with its traceback, or "" if there was no error.
	Error string
}

// A Value is one result, as the prompt would show it.
type Value struct {
	Name string // such as "_[1]"; empty if results are not kept
	Text string
}

// Evaluate runs one input, Lua or a command, for a host with its own window. It
// uses none of the streams in Options. The code stops when ctx ends. The error is
// for bad Options; one in the input is in the Result.
func (c *Console) Evaluate(ctx context.Context, typed string) (Result, error) {
	if c.invalid != nil {
		return Result{}, c.invalid
	}
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	var result Result
	var reports []string
	screen := &window{}
	t := &turn{Console: c, ctx: ctx, screen: screen, way: c.door, end: end}
	t.onValue = func(name, text string) { result.Values = append(result.Values, Value{name, text}) }
	t.onError = func(report string) { reports = append(reports, report) }

	if !input.Finished(typed, codeCommands(builtinCommands())) {
		return Result{Incomplete: true}, nil
	}
	for strings.TrimSpace(typed) != "" {
		if typed = t.execute(typed); ctx.Err() != nil {
			break
		}
	}
	result.Output, result.Error = screen.output.String(), strings.Join(reports, "\n")
	if asked, ok := errors.AsType[exit](context.Cause(ctx)); ok && c.initial.OnExit != nil {
		c.initial.OnExit(asked.code)
	}
	return result, nil
}

// Complete returns what Tab offers at a byte offset of text. It loads no module:
// if the result names one, the host may evaluate a require for it.
func (c *Console) Complete(ctx context.Context, text string, cursor int) (result complete.Result, err error) {
	if cursor < 0 || cursor > len(text) {
		return result, errors.New("repl: the cursor is outside the text")
	}
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	t := &turn{Console: c, ctx: ctx, screen: &window{}, way: c.door, end: end}
	fault := t.touch(func() { result, err = t.complete(text, cursor) })
	return result, cmp.Or(c.invalid, fault, err)
}

// A window is the screen of one call from such a host: it collects the output.
type window struct{ output strings.Builder }

func (w *window) Stdout() io.Writer    { return &w.output }
func (w *window) Stderr() io.Writer    { return &w.output }
func (w *window) Traits() front.Traits { return front.Traits{Width: 80} }
func (w *window) FreshLine()           {}

func (w *window) Streams(context.Context) front.Streams {
	return front.OutputOnly(&w.output, &w.output)
}

func (w *window) Edit(context.Context, front.Document) (string, error) {
	return "", errors.New("this console has no terminal for an editor")
}

func (w *window) Page(_ context.Context, text string) error {
	w.output.WriteString(text)
	return nil
}

func (w *window) ListHistory(int) { w.output.WriteString("this console keeps no history\n") }
