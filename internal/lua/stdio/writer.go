package stdio

import (
	"io"
	"os"
	"slices"
	"strings"
	"sync"
)

// blockSize is C's usual buffer size, so output appears as early as lua5.1's.
const blockSize = 4096

// Buffering says when a file's output is written out.
type Buffering int

const (
	Unbuffered    Buffering = iota // at once
	FullyBuffered                  // when a block is full
	LineBuffered                   // also at the end of each line
)

// A sink is where a writer's output goes.
type sink struct {
	to   io.Writer
	mode Buffering
	text bool // see SetText
}

// file returns the file behind the sink, or nil if there is none.
func (s sink) file() *os.File {
	if standard, ok := s.to.(standardFile); ok {
		return *standard.variable
	}
	file, _ := s.to.(*os.File)
	return file
}

// A writer is the output half of a File. Its lock lets another goroutine flush.
type writer struct {
	follows *writer  // flushed before each write, to keep the two in order
	owner   *Streams // lists this writer while it holds output; nil for a standard stream
	whole   *File    // is thus not dropped, and closed, before its output is written

	mu sync.Mutex
	sink
	buf    []byte
	listed bool
}

func (w *writer) write(text string) error {
	if w.follows != nil {
		_ = w.follows.flush() // its failure is not this file's
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.owner != nil && !w.listed {
		w.setListed(true)
	}
	if w.text {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	for len(w.buf)+len(text) > largeBlock {
		room := largeBlock - len(w.buf)
		w.buf, text = append(w.buf, text[:room]...), text[room:]
		if err := w.drain(); err != nil {
			return err
		}
	}
	w.buf = append(w.buf, text...)
	if len(w.buf) >= blockSize || w.mode == Unbuffered || w.mode == LineBuffered && strings.Contains(text, "\n") {
		return w.drain()
	}
	return nil
}

func (w *writer) flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.drain()
}

// release flushes, and takes the writer off its owner's list.
func (w *writer) release() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	err := w.drain()
	if w.listed {
		w.setListed(false)
	}
	return err
}

// swap flushes, then sends output to next. It returns where output went before.
func (w *writer) swap(next sink) (previous sink) {
	w.mu.Lock()
	defer w.mu.Unlock()
	_ = w.drain() // what the old sink refuses must not reach the new one
	previous, w.sink = w.sink, next
	return previous
}

// drain empties the buffer, even if writing fails. The caller holds the lock.
func (w *writer) drain() error {
	if len(w.buf) == 0 {
		return nil
	}
	data := w.buf
	w.buf = w.buf[:0]
	_, err := w.to.Write(data)
	return err
}

// setListed updates the owner's list. The caller holds the lock.
func (w *writer) setListed(listed bool) {
	w.listed = listed
	s := w.owner
	s.mu.Lock()
	defer s.mu.Unlock()
	if listed {
		s.pending = append(s.pending, w)
	} else {
		s.pending = slices.DeleteFunc(s.pending, func(other *writer) bool { return other == w })
	}
}
