package stdio

import (
	"bytes"
	"io"
	"math"
	"os"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

const (
	largeBlock   = 64 << 10              // the most that is read or written at once
	pollInterval = 25 * time.Millisecond // how soon a wait notices an interrupt
)

// A reader is the input half of a File.
type reader struct {
	source  io.Reader
	size    int     // how much to ask the source for
	regular bool    // the source is a file on disk: it never blocks, and reading ahead is harmless
	text    bool    // see SetText
	follows *writer // flushed before asking, so that a question shows before its answer is read

	buf    []byte
	unread []byte // the part of buf not yet consumed
}

// file returns the source if it is a file, or else nil.
func (r *reader) file() *os.File {
	file, _ := r.source.(*os.File)
	return file
}

// fill makes unread non-empty, or fails.
func (r *reader) fill(L *lua.LState) error {
	if len(r.unread) > 0 {
		return nil
	}
	return r.readMore(L)
}

// readMore adds to unread, or fails. Given a state, it lets interrupts reach it,
// and a read that is interrupted has taken nothing from the source.
func (r *reader) readMore(L *lua.LState) error {
	if r.follows != nil {
		_ = r.follows.flush() // its failure is not this file's
	}
	if L != nil {
		vm.Poll(L)
		for file := r.file(); file != nil && !r.regular && !readable(file, pollInterval); {
			vm.Poll(L)
		}
	}
	kept := len(r.unread)
	if len(r.buf) < kept+r.size {
		r.buf = make([]byte, kept+r.size)
	}
	copy(r.buf, r.unread)
	n, err := r.readSource(r.buf[kept:][:r.size])
	r.unread = r.buf[:kept+n]
	if r.regular && n == r.size {
		r.size = min(2*r.size, largeBlock)
	}
	if err != nil && L != nil {
		// An interrupt may be why the source gave up, even before its alarm is set.
		vm.Stop(L)
		vm.Poll(L)
	}
	return err
}

func (r *reader) readSource(p []byte) (int, error) {
	if file := r.file(); file != nil && !r.regular && tty.IsTerminal(file) {
		return tty.ReadTyped(file, p)
	}
	return io.ReadAtLeast(r.source, p, 1)
}

// Read translates nothing: Go code reads chunks and keys with it.
func (r *reader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	err := r.fill(nil)
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, err
}

func (r *reader) ReadByte() (byte, error) {
	var one [1]byte
	_, err := r.Read(one[:])
	return one[0], err
}

// Buffered and Fd let a line editor wait for input without blocking in Read.
func (r *reader) Buffered() int { return len(r.unread) }

// Fd returns ^uintptr(0), as a closed file does, if the source is not a file.
func (r *reader) Fd() uintptr {
	descriptor := ^uintptr(0)
	if file := r.file(); file != nil {
		withDescriptor(file, func(fd int) { descriptor = uintptr(fd) })
	}
	return descriptor
}

// line reads through the next newline.
func (r *reader) line(L *lua.LState) (string, error) {
	var text strings.Builder
	for {
		next, err := r.peek(L, math.MaxInt)
		if err != nil {
			return partial(text.String(), err)
		}
		end := bytes.IndexByte(next, '\n')
		if end < 0 {
			r.take(L, &text, len(next))
			continue
		}
		r.take(L, &text, end+1)
		return text.String(), nil
	}
}

// count reads n bytes, or as many as there are.
func (r *reader) count(L *lua.LState, n int) (string, error) {
	var text strings.Builder
	if r.regular && n > largeBlock {
		size := int(min(int64(n), r.remaining()))
		vm.Reserve(L, size)
		text.Grow(size)
	}
	for {
		next, err := r.peek(L, n-text.Len())
		if err != nil {
			return partial(text.String(), err)
		}
		r.take(L, &text, len(next))
		if text.Len() == n {
			return text.String(), nil
		}
	}
}

// remaining estimates how much of a regular file is left to read.
func (r *reader) remaining() int64 {
	info, err := r.file().Stat()
	if err != nil {
		return 0
	}
	position, _ := r.file().Seek(0, io.SeekCurrent)
	return max(info.Size()-position, 0) + int64(len(r.unread))
}

// take moves n unread bytes to text.
func (r *reader) take(L *lua.LState, text *strings.Builder, n int) {
	if text.Len() > 0 && text.Len()+n > text.Cap() {
		vm.Reserve(L, 2*text.Cap()+n)
		text.Grow(n)
	}
	text.Write(r.unread[:n])
	r.unread = r.unread[n:]
}

// partial is the result of a read cut short: the end of the file is an error
// only if nothing came before it.
func partial(text string, err error) (string, error) {
	if err == io.EOF && text != "" {
		return text, nil
	}
	return text, err
}
