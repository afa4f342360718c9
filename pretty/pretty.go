// Package pretty turns a Lua value into text: [Format] for people to read, and
// [Serialize] for Lua to load. It works on any gopher-lua state.
//
// Both first make a plan, walking the value breadth first, and then write the
// plan out. So limits are spent on the outer levels, and a table that is
// reached twice is shown at its shortest path.
package pretty

import (
	"context"
	"errors"
	"sort"

	lua "github.com/yuin/gopher-lua"
)

const (
	// maxDepth bounds the nesting that Format writes, and so its recursion.
	maxDepth = 10_000
	// maxText stops a value that holds one long string many times over from
	// using up the memory of the process.
	maxText = 1 << 29
)

var errTooLong = errors.New("the text would be longer than 512 MiB")

// Format returns value as text, without a final newline. No data can put an
// escape sequence into it.
//
// The caller must own L, on which __tostring metamethods and formatters run,
// protected and on a time budget. If one fails, the value is shown without it.
//
// The error is that of a bad option, of a value that JSON cannot hold, of one
// too large or too deep to show without limits, or the cause of ctx.
func Format(ctx context.Context, L *lua.LState, value lua.LValue, options Options) (string, error) {
	options, err := options.withDefaults()
	if err != nil {
		return "", err
	}
	palette, err := options.Colors.palette()
	if err != nil {
		return "", err
	}
	p := &plan{ctx: ctx, options: &options, maxDepth: maxDepth}
	if !options.Raw {
		p.describer = &describer{ctx: ctx, L: L, options: &options}
	}
	if err := p.build(value); err != nil {
		return "", err
	}
	const usualEntry = 20 // bytes
	w := &writer{ctx: ctx, options: &options, palette: &palette, out: make([]byte, 0, usualEntry*p.entries)}
	if w.write(p.root, len(p.tables), options.StringLength); w.tooTall() {
		shorten(w, p)
	}
	if w.err != nil {
		return "", w.err
	}
	return string(w.out), nil
}

// shorten writes the plan again, with as many of its tables open as will fit.
func shorten(w *writer, p *plan) {
	if len(p.tables) == 0 {
		return
	}
	length := w.options.Width
	if w.options.StringLength > 0 {
		length = min(length, w.options.StringLength)
	}
	fitting := sort.Search(len(p.tables), func(last int) bool {
		w.write(p.root, last+1, length)
		return w.tooTall()
	})
	w.write(p.root, max(fitting, 1), length)
}
