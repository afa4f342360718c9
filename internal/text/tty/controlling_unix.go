//go:build unix

package tty

import (
	"os"

	"golang.org/x/sys/unix"
)

// OpenControlling opens the terminal that the process was started from, wherever
// its standard streams lead. It fails if there is none.
func OpenControlling() (in, out *os.File, err error) {
	const path = "/dev/tty"
	// os.OpenFile would make it non-blocking, which child programs do not expect.
	fd, err := unix.Open(path, unix.O_RDWR|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, nil, &os.PathError{Op: "open", Path: path, Err: err}
	}
	file := os.NewFile(uintptr(fd), path)
	return file, file, nil
}
