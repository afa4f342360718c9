package editor

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// benchmarkKeys times keys from their arrival to the last byte of their
// drawing, in a window of 80 by 24. The terminal's own work is left out.
func benchmarkKeys(b *testing.B, request Request, cursor int, cycle ...keys.Key) {
	r := newRig(b, 80, 24, "")
	keyboard, err := tty.Open(r.TTY(), r.TTY()).Grab()
	if err != nil {
		b.Fatal(err)
	}
	defer keyboard.Close()
	var written byteCounter
	var m memory
	m.config.loadFor(request)
	s := newSession(context.Background(), request, &m, keyboard, screen.New(&written), &written)
	s.buffer.MoveTo(cursor)
	s.view.open()
	s.draw()
	written = 0
	for i := 0; b.Loop(); i++ {
		s.dispatch(keys.Press{Key: cycle[i%len(cycle)]})
		s.draw()
	}
	b.ReportMetric(float64(written)/float64(b.N), "bytes/key")
}

func BenchmarkKey(b *testing.B) {
	for _, lines := range []int{20, 200, 2000} {
		request := luaRequest()
		request.Text = numberedBlock(lines)
		middle := buffer.IndentEnd(request.Text, len(request.Text)/2)
		b.Run(fmt.Sprintf("typing/lines=%d", lines), func(b *testing.B) {
			benchmarkKeys(b, request, middle, "x", keys.Backspace)
		})
		b.Run(fmt.Sprintf("new line/lines=%d", lines), func(b *testing.B) {
			benchmarkKeys(b, request, middle, keys.Enter, keys.Ctrl('_'))
		})
		b.Run(fmt.Sprintf("scrolling/lines=%d", lines), func(b *testing.B) {
			benchmarkKeys(b, request, len(request.Text), keys.Split(strings.Repeat(up, lines-1)+strings.Repeat(down, lines-1))...)
		})
	}
}

func BenchmarkMenuOf100000(b *testing.B) {
	request := answering(0, 4, manyNames(100_000)...)
	request.Text = "key0"
	benchmarkKeys(b, request, 4, keys.Tab, keys.Esc)
}

func BenchmarkSuggestionFrom10000(b *testing.B) {
	request := luaRequest(manyNames(10_000)...)
	request.Text, request.Suggest = "key", true
	benchmarkKeys(b, request, 3, "x", keys.Backspace)
}

// BenchmarkFirstRead times a new editor's first input, with a long history.
func BenchmarkFirstRead(b *testing.B) {
	r, request := newRig(b, 80, 24, ""), luaRequest(manyNames(10_000)...)
	for b.Loop() {
		r.Send(enter)
		if _, err := New(Config{In: r.TTY(), Out: r.TTY()}).Read(b.Context(), request); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkPaste times a paste until it is shown, and Enter until it is
// accepted, through a pseudo-terminal and with the emulator's work.
func BenchmarkPaste(b *testing.B) {
	for _, lines := range []int{200, 2000, 20000} {
		b.Run(fmt.Sprintf("lines=%d", lines), func(b *testing.B) {
			r, block := newRig(b, 80, 24, ""), numberedBlock(lines)
			for i := 0; b.Loop(); i++ {
				last := fmt.Sprint("-- paste ", i)
				r.read(luaRequest()).Paste(block + last)
				r.WaitFor(last)
				r.Send(enter)
				r.wantText(block + last)
			}
		})
	}
}

// BenchmarkPasteWithoutBrackets times a block that arrives as keys, until it is accepted.
func BenchmarkPasteWithoutBrackets(b *testing.B) {
	for _, lines := range []int{200, 2000, 20000} {
		b.Run(fmt.Sprintf("lines=%d", lines), func(b *testing.B) {
			r, block := newRig(b, 80, 24, ""), numberedBlock(lines)
			for b.Loop() {
				r.read(luaRequest()).Send(strings.ReplaceAll(block, "\n", enter) + enter)
				r.wantText(block)
			}
		})
	}
}
