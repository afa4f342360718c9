// Package stdio gives a Lua state what C's stdio gives lua5.1: buffered files,
// three standard streams, child programs, and an exit that flushes them.
//
// The functions that take a state do nothing on one that Open has not seen.
package stdio

import (
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

const registryKey = "gluap.stdio"

// Streams holds the files of one state. Only Flush, FlushWithin and Executing
// may be called from a goroutine that does not own the state.
type Streams struct {
	Stdin, Stdout, Stderr *File

	buffered  bool // see SetBuffered
	exit      func(code int)
	diverted  bool // exit is not the process's
	executing atomic.Bool
	opened    *openFiles

	mu       sync.Mutex
	pending  []*writer // other files that may hold unwritten output
	children []*child  // programs started by Popen that are still running
}

// Open returns the state's streams, which the first call connects to those of
// the process, unbuffered.
func Open(L *lua.LState) *Streams {
	if s := Of(L); s != nil {
		return s
	}
	s := &Streams{exit: os.Exit, opened: new(openFiles)}
	stdout := &writer{sink: sink{to: standardFile{&os.Stdout, s}, text: HasTextMode}}
	stderr := &writer{sink: sink{to: standardFile{&os.Stderr, s}, text: HasTextMode}, follows: stdout}
	s.Stdout = &File{out: stdout}
	s.Stderr = &File{out: stderr}
	s.Stdin = &File{in: &reader{source: os.Stdin, size: blockSize, text: HasTextMode, follows: stdout}}
	table.Register(L, registryKey, s)
	return s
}

// Of returns the state's streams, or nil if it has none.
func Of(L *lua.LState) *Streams { return table.Registered[Streams](L, registryKey) }

// SetBuffered says whether standard output, and the files that are opened from
// now on, start out buffered as in C.
func (s *Streams) SetBuffered(buffered bool) {
	s.buffered = buffered
	s.Stdout.SetBuffering(s.bufferingOf(s.Stdout.OS()))
}

// bufferingOf buffers by lines wherever a person may be watching.
func (s *Streams) bufferingOf(file *os.File) Buffering {
	switch {
	case !s.buffered:
		return Unbuffered
	case tty.IsTerminal(file):
		return LineBuffered
	}
	return FullyBuffered
}

// Flush writes out what the state's output files hold.
func Flush(L *lua.LState) error {
	if s := Of(L); s != nil {
		return s.Flush()
	}
	return nil
}

// Flush writes out what all output files hold.
func (s *Streams) Flush() error {
	return errors.Join(s.flushFiles(), s.Stderr.out.flush(), s.Stdout.out.flush())
}

// FlushWithin is Flush for a process about to end on a signal: it gives up
// after the timeout, since nobody may be reading a pipe.
func (s *Streams) FlushWithin(timeout time.Duration) {
	done := make(chan error, 1)
	go func() { done <- s.Flush() }()
	select {
	case <-done:
	case <-time.After(timeout):
	}
}

// flushFiles flushes all but the standard streams. It then forgets them, so
// that the garbage collector can close those that the program has dropped.
func (s *Streams) flushFiles() error {
	s.mu.Lock()
	pending := slices.Clone(s.pending)
	s.mu.Unlock()
	var errs []error
	for _, w := range pending {
		errs = append(errs, w.release())
	}
	return errors.Join(errs...)
}

// Close ends a state's use of its files: it flushes and closes those that were
// left open, and waits for the programs at the other end of its pipes.
func Close(L *lua.LState) error {
	s := Of(L)
	if s == nil {
		return nil
	}
	return s.close(func(*child) bool { return true })
}

// Abandon is Close for a caller that expects no wait. It waits only for the
// programs that were written to, whose work is part of the state's output.
func (s *Streams) Abandon() {
	_ = s.close(func(c *child) bool { return c.writtenTo }) // there is nobody to tell
}

func (s *Streams) close(awaited func(*child) bool) error {
	err := s.Flush()
	s.Stdin.giveBack() // to the next program that reads it
	s.closeChildren(awaited)
	s.opened.closeAll()
	return err
}

// Stdin returns a reader that shares the buffer of io.stdin, or nil if the
// state has no streams. It is an io.ByteReader too.
func Stdin(L *lua.LState) io.Reader {
	if s := Of(L); s != nil {
		return s.Stdin.in
	}
	return nil
}

// OnExit sets what os.exit calls after flushing, in place of os.Exit. If exit
// returns, so does os.exit.
func OnExit(L *lua.LState, exit func(code int)) (restore func()) {
	s := Of(L)
	if s == nil {
		return func() {}
	}
	previous, was := s.exit, s.diverted
	s.exit, s.diverted = exit, true
	return func() { s.exit, s.diverted = previous, was }
}

// ExitEndsProcess is false while OnExit is in force.
func (s *Streams) ExitEndsProcess() bool { return !s.diverted }

// Exit flushes all files and ends the program.
func (s *Streams) Exit(code int) {
	_ = s.Flush() // as in C, the status stays the program's own
	s.Stdin.giveBack()
	s.exit(code)
}
