// Package tty is the editor's contact with the operating system: raw mode,
// the window's size, job control, and reads that can be called off without
// taking input that belongs to somebody else.
package tty

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"
)

// Lines reads a stream a line at a time. It takes single bytes, because
// whatever follows the line may be meant for another reader of the stream.
type Lines struct {
	source  io.Reader
	partial []byte        // the start of a line whose read was called off
	lent    string        // the latest line read for an Input
	used    int           // how much of it has been taken
	late    chan fragment // a read still under way, on a source that cannot be polled
}

// fragment is a line, or as much as was read of it.
type fragment struct {
	text []byte
	err  error
}

// NewLines returns a reader of source's lines.
func NewLines(source io.Reader) *Lines { return &Lines{source: source} }

// Next returns the next line with its line feed, or what precedes the end of
// input with io.EOF. Bytes read before ctx was cancelled go to the next call.
func (l *Lines) Next(ctx context.Context) (string, error) {
	for {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		if rest := l.lent[l.used:]; rest != "" {
			l.lent, l.used = "", 0
			if !strings.HasSuffix(rest, "\n") {
				return rest, io.EOF
			}
			return rest, nil
		}
		got, polled := l.readPolling(ctx)
		if !polled {
			got = l.readInBackground(ctx)
		}
		l.partial = append(l.partial, got.text...)
		if errors.Is(got.err, errCalledOff) {
			continue
		}
		line := string(l.partial)
		l.partial = nil
		return line, got.err
	}
}

// Waiting reports whether more input is known to be there.
func (l *Lines) Waiting() bool {
	if l.used < len(l.lent) {
		return true
	}
	switch source := l.source.(type) {
	case interface{ Len() int }: // text in memory
		return source.Len() > 0
	case interface{ Buffered() int }:
		if source.Buffered() > 0 {
			return true
		}
	}
	fd, ok := descriptor(l.source)
	return ok && queued(int(fd)) > 0
}

var errCalledOff = errors.New("read called off")

// readLine calls ready before each byte and stops at its first error.
func (l *Lines) readLine(ready func() error) (got fragment) {
	next := l.byteReader()
	for {
		if got.err = ready(); got.err != nil {
			return got
		}
		var b byte
		if b, got.err = next(); got.err != nil {
			return got
		}
		if got.text = append(got.text, b); b == '\n' {
			return got
		}
	}
}

func (l *Lines) byteReader() func() (byte, error) {
	if source, ok := l.source.(io.ByteReader); ok {
		return source.ReadByte
	}
	var one [1]byte
	return func() (byte, error) {
		_, err := io.ReadFull(l.source, one[:])
		return one[0], err
	}
}

// readInBackground serves sources without a descriptor. Unless the source has
// deadlines, a cancelled read lasts until one more byte comes. An io.Pipe still
// has that byte for its next reader; from other sources it is kept for Next.
func (l *Lines) readInBackground(ctx context.Context) fragment {
	if l.late == nil {
		late := make(chan fragment, 1)
		l.late = late
		go func() {
			late <- l.readLine(func() error {
				if pipe, ok := l.source.(*io.PipeReader); ok && ctx.Err() == nil {
					_, _ = pipe.Read(nil) // waits for a writer, and takes nothing from it
				}
				if ctx.Err() != nil {
					return errCalledOff
				}
				return nil
			})
		}()
	}
	select {
	case got := <-l.late:
		l.late = nil
		return got
	case <-ctx.Done():
		return l.callOff()
	}
}

func (l *Lines) callOff() fragment {
	source, ok := l.source.(interface{ SetReadDeadline(time.Time) error })
	if !ok || source.SetReadDeadline(time.Unix(1, 0)) != nil {
		return fragment{err: errCalledOff}
	}
	got := <-l.late
	l.late = nil
	_ = source.SetReadDeadline(time.Time{}) // a broken source fails its next read
	if errors.Is(got.err, os.ErrDeadlineExceeded) {
		got.err = errCalledOff
	}
	return got
}
