package stdio

import (
	"io"
	"os"

	lua "github.com/yuin/gopher-lua"
)

// Redirect points the state's standard streams elsewhere until restore is
// called; a nil argument keeps that stream. Calls nest. It reports false, and
// does nothing, if the state has no streams.
//
// Input is taken from in only as it is needed, so the caller can go on reading
// it afterwards. Child programs get in only if it is a file.
func Redirect(L *lua.LState, in io.Reader, out, err io.Writer) (restore func(), ok bool) {
	s := Of(L)
	if s == nil {
		return func() {}, false
	}
	restoreIn := s.redirectInput(in)
	restoreOut := s.redirectOutput(s.Stdout.out, out, false)
	restoreErr := s.redirectOutput(s.Stderr.out, err, true)
	return func() {
		restoreErr()
		restoreOut()
		restoreIn()
	}, true
}

func (s *Streams) redirectInput(in io.Reader) (restore func()) {
	previous := s.Stdin.in
	file, isFile := in.(*os.File)
	if in == nil || isFile && file == previous.file() {
		return func() {}
	}
	r, shared := in.(*reader)
	if !shared {
		r = &reader{source: in, size: 1, text: isFile && HasTextMode, follows: s.Stdout.out}
	}
	s.Stdin.in = r
	return func() {
		if scanner, ok := in.(io.ByteScanner); ok && len(r.unread) > 0 {
			_ = scanner.UnreadByte() // the byte that ended a number
		}
		s.Stdin.in = previous
	}
}

func (s *Streams) redirectOutput(w *writer, to io.Writer, unbuffered bool) (restore func()) {
	if file, isFile := to.(*os.File); to == nil || isFile && file == w.file() {
		return func() {}
	}
	next := s.standardSink(to)
	if unbuffered {
		next.mode = Unbuffered
	}
	previous := w.swap(next)
	return func() { w.swap(previous) }
}

// standardSink gives whole lines to anything but a file: it may be a connection.
func (s *Streams) standardSink(to io.Writer) sink {
	if file, isFile := to.(*os.File); isFile {
		return sink{standardFile{&file, s}, s.bufferingOf(file), HasTextMode}
	}
	return sink{to: to, mode: LineBuffered}
}

// A standardFile writes to standard output or error. A closed pipe there ends
// the process quietly, by SIGPIPE; this flushes the other files first.
type standardFile struct {
	variable **os.File // hosts assign to os.Stdout to capture what is printed
	streams  *Streams
}

func (w standardFile) Write(p []byte) (int, error) {
	file := *w.variable
	n, broken := tryWrite(file, p)
	if n == len(p) {
		return n, nil
	}
	if broken {
		_ = w.streams.flushFiles() // nobody is left to tell
	}
	rest, err := file.Write(p[n:])
	return n + rest, err
}

// withDescriptor calls use unless the file is closed. Unlike File.Fd, it leaves
// the file's blocking mode alone.
func withDescriptor(file *os.File, use func(fd int)) {
	if conn, err := file.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { use(int(fd)) })
	}
}
