// Package editor reads blocks of text from a person at a terminal, or lines
// from anything else. It knows no Lua: colours, indentation, candidates and
// hints reach it as the callbacks of a [Request].
//
// The text lives in chzyer/readline's RuneBuffer, which inserts, deletes,
// moves, transposes and finds characters (package buffer). The rest is ours,
// because readline's own loop edits a single line and redraws all of it on
// each key, has no bracketed paste, misreads common keys, can only append
// when it completes, and reads ahead on a goroutine that cannot be stopped.
//
// A key goes from package keys, through a keymap that package inputrc may have
// changed, to a row of the table in commands.go. That row calls one of the
// parts, each of which owns its state: buffer, killring, recall (the history and
// its search), completion (Tab and its menu), vi, and here the typist and the
// hinter. When no key is waiting, the view builds a frame, and package screen
// sends what differs from the last.
package editor

import (
	"context"
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// ErrInterrupted is Read's answer to Ctrl-C.
var ErrInterrupted = errors.New("interrupted")

var errBusy = errors.New("the editor is already reading")

// closePatience is how long Close lets a Read tidy the screen.
const closePatience = 250 * time.Millisecond

// Config names an editor's streams. Nil means the process's own.
type Config struct {
	// In is never read past the accepted input. If it buffers, it should be an
	// io.ByteReader, and have Fd and Buffered methods so that it can be polled.
	In  io.Reader
	Out io.Writer
}

func (c Config) withDefaults() Config {
	if c.In == nil {
		c.In = os.Stdin
	}
	if c.Out == nil {
		c.Out = os.Stdout
	}
	return c
}

// Editor reads inputs, one at a time.
type Editor struct {
	terminal *tty.Terminal // nil for the plain line reader
	window   io.Writer     // the output, or nil if it has no size to ask for
	plain    plainReader
	screen   *screen.Screen
	memory   memory

	watch typeAheadWatch

	mu      sync.Mutex
	closed  bool
	reading *activeRead
}

// activeRead is what Close needs to end a Read.
type activeRead struct {
	cancel   context.CancelFunc
	done     chan struct{}
	keyboard atomic.Pointer[tty.Keyboard]
}

// New returns the full editor if both streams are terminals and not dumb ones,
// and otherwise a line reader that writes no escape sequences.
func New(config Config) *Editor {
	config = config.withDefaults()
	e := &Editor{screen: screen.New(config.Out), plain: plainReader{lines: tty.NewLines(config.In)}}
	if tty.IsTerminal(config.Out) {
		e.window = config.Out
	}
	if !tty.IsDumb() {
		e.terminal = tty.Open(config.In, config.Out)
	}
	return e
}

// Interactive reports whether this is the full editor.
func (e *Editor) Interactive() bool { return e.terminal != nil }

// Width returns the columns of the output's window, or 80 if it has none.
func (e *Editor) Width() int {
	width, _ := tty.Size(e.window)
	return width
}

// Read returns one input, without a final line break. Its errors include
// io.EOF (also after Close), ErrInterrupted and ctx.Err(). The terminal is raw
// only during the call. The full editor always leaves the cursor at the start
// of a fresh line; the line reader writes nothing but prompts.
//
// When ctx ends, Read returns what was typed along with the error, so that it
// can become a later Request's Text, and the full editor erases its prompt.
func (e *Editor) Read(ctx context.Context, request Request) (string, error) {
	if err := ctx.Err(); err != nil {
		return "", err
	}
	readCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	if err := e.beginRead(cancel); err != nil {
		return "", err
	}
	defer e.endRead()

	var text string
	var err error
	if e.Interactive() {
		text, err = e.edit(readCtx, request)
	} else {
		text, err = e.plain.read(readCtx, request, e)
	}
	if errors.Is(err, context.Canceled) {
		if err = ctx.Err(); err == nil {
			err = io.EOF
		}
	}
	return text, err
}

func (e *Editor) edit(ctx context.Context, request Request) (string, error) {
	e.watch.stop()
	keyboard, err := e.terminal.Grab()
	if err != nil {
		return "", err
	}
	defer keyboard.Close()
	e.reading.keyboard.Store(keyboard)
	e.memory.config.loadFor(request)
	return newSession(ctx, request, &e.memory, keyboard, e.screen, e.window).run()
}

// IgnoreCase reports whether the inputrc asks completion to ignore case.
// Complete may call it.
func (e *Editor) IgnoreCase() bool { return e.memory.config.ignoreCase.Load() }

// KeepsHistory reports whether the inputrc allows any history.
func (e *Editor) KeepsHistory() bool { return !e.Interactive() || e.memory.config.HistorySize != 0 }

// DescribeKeys lists the bindings that a request would have, and the lines of
// the inputrc that were skipped. It must not be called during a Read.
func (e *Editor) DescribeKeys(request Request) string {
	e.memory.config.loadFor(request)
	return e.memory.config.describe()
}

func (e *Editor) beginRead(cancel context.CancelFunc) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed {
		return io.EOF
	}
	if e.reading != nil {
		return errBusy
	}
	e.reading = &activeRead{cancel: cancel, done: make(chan struct{})}
	return nil
}

func (e *Editor) endRead() {
	e.mu.Lock()
	defer e.mu.Unlock()
	close(e.reading.done)
	e.reading = nil
}

// Write prints p, above the input if one is being edited. Any goroutine may call it.
func (e *Editor) Write(p []byte) (int, error) { return e.screen.Write(p) }

// FreshLine starts a new line if output has left the cursor in the middle of
// one. It does nothing during a Read, or in the line reader.
func (e *Editor) FreshLine() {
	if e.Interactive() {
		_ = e.screen.FreshLine(e.Width()) // the next Write reports a broken terminal
	}
}

// Close ends the current Read and all later ones. When it returns, the
// terminal is in its normal mode. The streams stay open.
func (e *Editor) Close() error {
	e.watch.stop()
	e.mu.Lock()
	e.closed = true
	reading := e.reading
	e.mu.Unlock()
	if reading == nil {
		return nil
	}
	reading.cancel()
	select {
	case <-reading.done:
	case <-time.After(closePatience): // stuck in a callback, or writing to a stalled terminal
		if keyboard := reading.keyboard.Load(); keyboard != nil {
			keyboard.Restore()
		}
	}
	return nil
}
