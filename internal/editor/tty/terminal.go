package tty

import (
	"io"

	"golang.org/x/term"
)

// Terminal is a keyboard and a window.
type Terminal struct{ in, out uintptr }

// Open returns the terminal behind in and out, or nil if either is something else.
func Open(in io.Reader, out io.Writer) *Terminal {
	inFD, inOK := descriptor(in)
	outFD, outOK := descriptor(out)
	if !inOK || !outOK || !term.IsTerminal(int(inFD)) || !term.IsTerminal(int(outFD)) || !understandsEscapes(outFD) {
		return nil
	}
	return &Terminal{in: inFD, out: outFD}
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
