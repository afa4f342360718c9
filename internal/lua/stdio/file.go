package stdio

import (
	"errors"
	"io"
	"math"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"
)

// A File is a buffered file, a pipe to a program, or a standard stream.
//
// Its Read methods return io.EOF if there is nothing to read. They take the
// running thread, in which an interrupt or a lack of memory raises an error.
type File struct {
	in    *reader      // nil unless open for reading
	out   *writer      // nil unless open for writing
	close func() error // nil for a standard stream
	child *child       // the program at the other end of a pipe
}

// OS returns the operating system's file, or nil for a stream that has been
// redirected to something else.
func (f *File) OS() *os.File {
	if f.out != nil {
		return f.out.file()
	}
	return f.in.file()
}

// IsStandard reports whether f is a standard stream, which cannot be closed.
func (f *File) IsStandard() bool { return f.close == nil }

// Print writes text. It keeps no reference to it.
func (f *File) Print(text string) error {
	if f.out == nil {
		return syscall.EBADF
	}
	f.giveBack()
	return f.out.write(text)
}

// giveBack moves the file's position back over what was read ahead, if it can.
func (f *File) giveBack() {
	if f.in != nil && len(f.in.unread) > 0 {
		_, _ = f.Seek(0, io.SeekCurrent)
	}
}

// Flush writes out buffered output.
func (f *File) Flush() error {
	if f.out == nil {
		return nil
	}
	return f.out.flush()
}

// SetBuffering changes when output is written out or, if Unbuffered, stops
// input from being read ahead.
func (f *File) SetBuffering(mode Buffering) {
	if f.out != nil {
		f.out.swap(sink{f.out.to, mode, f.out.text})
	} else if mode == Unbuffered {
		f.in.size, f.in.regular, f.in.buf = 1, false, nil
	} else {
		f.in.size = blockSize
	}
}

// Seek implements io.Seeker.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	if err := f.Flush(); err != nil {
		return 0, err
	}
	file := f.OS()
	if file == nil {
		return 0, syscall.ESPIPE
	}
	if f.in != nil && whence == io.SeekCurrent {
		offset -= int64(len(f.in.unread))
	}
	position, err := file.Seek(offset, whence)
	if err == nil && f.in != nil {
		f.in.unread = nil
		f.in.size = min(f.in.size, blockSize)
	}
	return position, err
}

// Close flushes and closes a file that is not a standard stream. For a pipe it
// waits for the program to end.
func (f *File) Close(L *lua.LState) error {
	var err error
	if f.out != nil {
		err = f.out.release()
	}
	err = errors.Join(err, f.close())
	if f.child != nil {
		f.child.wait(L)
	}
	return err
}

// ReadLine reads a line, without its newline.
func (f *File) ReadLine(L *lua.LState) (string, error) {
	line, err := f.ReadLineWithEnd(L)
	return strings.TrimSuffix(line, "\n"), err
}

// ReadLineWithEnd is ReadLine, but keeps the line's end if it has one.
func (f *File) ReadLineWithEnd(L *lua.LState) (string, error) {
	if f.in == nil {
		return "", syscall.EBADF
	}
	return f.in.line(L)
}

// ReadCount reads up to n bytes, or all that is left if n is negative. With n
// zero it only tests for the end of the file.
func (f *File) ReadCount(L *lua.LState, n int) (string, error) {
	if f.in == nil {
		return "", syscall.EBADF
	}
	if n < 0 {
		n = math.MaxInt
	}
	return f.in.count(L, n)
}

// ReadNumber reads a number; io.EOF also means that something else came next.
func (f *File) ReadNumber(L *lua.LState) (float64, error) {
	if f.in == nil {
		return 0, syscall.EBADF
	}
	return f.in.number(L)
}
