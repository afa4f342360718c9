//go:build unix

package tty

import (
	"os"

	"golang.org/x/sys/unix"
)

// ReadTyped is terminal.Read for a program that takes turns with a [Keyboard].
// Keys that came in raw mode were never split into lines, and have CR and LF
// swapped. It stops after one line, so that the rest stays for the Keyboard.
func ReadTyped(terminal *os.File, p []byte) (n int, err error) {
	fd, _ := descriptor(terminal)
	for ; n < len(p) && (n == 0 || p[n-1] != '\n' && queued(int(fd)) > 0); n++ {
		if _, err := terminal.Read(p[n : n+1]); err != nil {
			return n, err
		}
		if p[n] == '\r' && endsLinesAtReturn(int(fd)) {
			p[n] = '\n'
		}
	}
	return n, nil
}

func endsLinesAtReturn(fd int) bool {
	mode, err := unix.IoctlGetTermios(fd, ioctlGetMode)
	return err == nil && mode.Iflag&unix.ICRNL != 0
}
