package repl

import (
	"context"

	"github.com/gluap-lua/gluap/complete"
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
	got, err := c.inner.Evaluate(ctx, typed)
	result := Result{Incomplete: got.Incomplete, Output: got.Output, Error: got.Error}
	for _, value := range got.Values {
		result.Values = append(result.Values, Value(value))
	}
	return result, err
}

// Complete returns what Tab offers at a byte offset of text. It loads no module:
// if the result names one, the host may evaluate a require for it.
func (c *Console) Complete(ctx context.Context, text string, cursor int) (complete.Result, error) {
	return c.inner.Complete(ctx, text, cursor)
}
