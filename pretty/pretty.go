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
	"io"
	"math"
	"sort"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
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
// The caller must own L, on which formatters, __tostring metamethods, and the
// __index and __len of userdata that hold Go values run, protected and on a time
// budget. If one fails, the value is shown without it.
//
// The error is that of a bad option, of a value that JSON cannot hold, of one
// too large or too deep to show without limits, or the cause of ctx.
func Format(ctx context.Context, L *lua.LState, value lua.LValue, options Options) (string, error) {
	w, err := newWriter(ctx, L, options)
	if err != nil {
		return "", err
	}
	p := w.plan
	if err := p.build(value); err != nil {
		return "", err
	}
	const usualEntry = 20 // bytes
	w.out = make([]byte, 0, usualEntry*p.entries)
	if w.write(p.root, len(p.tables), options.StringLength); w.tooTall() {
		shorten(w, p)
	}
	if w.err != nil {
		return "", w.err
	}
	return string(w.out), nil
}

// Write sends the text of [Format] to out. Without a limit on lines it does so
// as it goes, so that the start of a huge value comes long before its end, and an
// error may follow a part of the text. JSON is checked whole before any is sent.
func Write(ctx context.Context, L *lua.LState, out io.Writer, value lua.LValue, options Options) error {
	if options.Lines > 0 || options.isJSON() {
		text, err := Format(ctx, L, value, options)
		if err == nil {
			_, err = io.WriteString(out, text)
		}
		return err
	}
	w, err := newWriter(ctx, L, options)
	if err != nil {
		return err
	}
	w.stream = out
	w.plan.start(value)
	w.write(w.plan.root, math.MaxInt, options.StringLength)
	w.flush()
	return w.err
}

func newWriter(ctx context.Context, L *lua.LState, options Options) (*writer, error) {
	if err := vm.Compatible(); err != nil {
		return nil, err
	}
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	palette, err := options.Colors.palette()
	if err != nil {
		return nil, err
	}
	p := &plan{ctx: ctx, options: &options, maxDepth: maxDepth}
	if !options.Raw {
		p.describer = newDescriber(ctx, L, &options)
	}
	return &writer{ctx: ctx, L: L, plan: p, options: &options, palette: &palette}, nil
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
