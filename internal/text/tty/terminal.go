package tty

import (
	"io"
	"os"
	"syscall"

	"golang.org/x/term"
)

// Terminal is a keyboard and a window.
type Terminal struct{ in, out uintptr }

// Open returns the terminal behind in and out, or nil if either is something else.
func Open(in io.Reader, out io.Writer) *Terminal {
	inFD, _ := descriptor(in)
	outFD, _ := descriptor(out)
	if !IsTerminal(in) || !IsTerminal(out) || !understandsEscapes(outFD) {
		return nil
	}
	return &Terminal{in: inFD, out: outFD}
}

// IsTerminal reports whether a reader or writer is a terminal.
func IsTerminal(stream any) bool {
	fd, ok := descriptor(stream)
	return ok && term.IsTerminal(int(fd))
}

// IsProcessInput reports whether in reads this process's standard input.
func IsProcessInput(in io.Reader) bool {
	fd, ok := descriptor(in)
	own, _ := descriptor(os.Stdin)
	return ok && fd == own
}

// Size returns the size of out's window, or 80 by 24 if it has none.
func Size(out io.Writer) (width, height int) {
	if fd, ok := descriptor(out); ok {
		width, height, _ = term.GetSize(int(fd))
	}
	if width <= 0 {
		width = 80
	}
	if height <= 0 {
		height = 24
	}
	return width, height
}

// descriptor finds the file descriptor behind a stream. SyscallConn comes
// first, since os.File's Fd switches the file's deadlines off.
func descriptor(stream any) (fd uintptr, ok bool) {
	switch stream := stream.(type) {
	case syscall.Conn:
		conn, err := stream.SyscallConn()
		ok = err == nil && conn.Control(func(found uintptr) { fd = found }) == nil
		return fd, ok
	case interface{ Fd() uintptr }:
		fd = stream.Fd()
		return fd, fd != ^uintptr(0)
	}
	return 0, false
}
