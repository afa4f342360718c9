package console

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A Result is what came of one input.
type Result struct {
	Incomplete    bool
	Output, Error string
	Values        []Value
}

// A Value is one result, as the prompt would show it.
type Value struct{ Name, Text string }

// Evaluate runs one input for a host with its own window.
func (c *Console) Evaluate(ctx context.Context, typed string) (Result, error) {
	if c.config.Invalid != nil {
		return Result{}, c.config.Invalid
	}
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	var result Result
	var reports []string
	screen := &window{}
	t := &task{output: &output{ctx: ctx, screen: screen}, owner: c, executor: c.runner(), end: end}
	t.onValue = func(name, text string) { result.Values = append(result.Values, Value{name, text}) }
	t.onError = func(report string) { reports = append(reports, report) }

	if !t.isFinished(typed) {
		return Result{Incomplete: true}, nil
	}
	for inputs := t.execute(typed); len(inputs) > 0 && ctx.Err() == nil; {
		inputs = slices.Concat(t.execute(inputs[0]), inputs[1:])
	}
	result.Output, result.Error = screen.output.String(), strings.Join(reports, "\n")
	if asked, ok := errors.AsType[exit](context.Cause(ctx)); ok && c.config.OnExit != nil {
		c.config.OnExit(asked.code)
	}
	return result, nil
}

// Complete returns what Tab offers in such a window.
func (c *Console) Complete(ctx context.Context, text string, cursor int) (result complete.Result, err error) {
	if cursor < 0 || cursor > len(text) {
		return result, errors.New("repl: the cursor is outside the text")
	}
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	t := &task{output: &output{ctx: ctx, screen: &window{}}, owner: c, executor: c.runner(), end: end}
	fault := t.run(func(j *job) { result, err = completer{j}.complete(text, cursor) })
	return result, cmp.Or(c.config.Invalid, fault, err)
}

// runner is nil if the caller has the state in hand.
func (c *Console) runner() runner {
	if c.executor == nil {
		return nil
	}
	return c.executor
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

func (w *window) ListKeys() { w.output.WriteString("the keys of this console are its program's\n") }

// isFinished waits for the state only if its dialect makes a difference.
func (t *task) isFinished(typed string) bool {
	takingCode := command.TakingCode(nil)
	finished := input.Reader{}.Finished(typed, takingCode)
	if finished == (input.Reader{Dialect: syntax.LuaJIT}).Finished(typed, takingCode) {
		return finished
	}
	// If the state is out of reach, running the input says so.
	return t.run(func(j *job) { finished = j.reader().Finished(typed, takingCode) }) != nil || finished
}
