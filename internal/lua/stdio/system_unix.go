//go:build unix

package stdio

import (
	"os"
	"os/exec"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

func shellCommand(command string) *exec.Cmd {
	return &exec.Cmd{Path: "/bin/sh", Args: []string{"sh", "-c", command}}
}

func waitStatus(state *os.ProcessState) int {
	if state == nil {
		return -1
	}
	return int(state.Sys().(syscall.WaitStatus))
}

// readable waits until reading the file would not block, or reports false.
// It uses select because poll does not work on the terminals of macOS.
func readable(file *os.File, timeout time.Duration) bool {
	ready := true
	withDescriptor(file, func(fd int) {
		if fd >= unix.FD_SETSIZE {
			return
		}
		var set unix.FdSet
		set.Set(fd)
		limit := unix.NsecToTimeval(timeout.Nanoseconds())
		n, err := unix.Select(fd+1, &set, nil, nil, &limit)
		ready = n != 0 && err != unix.EINTR
	})
	return ready
}

// tryWrite writes what it can of p. Unlike File.Write, it survives a closed
// pipe on standard output, and reports it.
func tryWrite(file *os.File, p []byte) (n int, broken bool) {
	withDescriptor(file, func(fd int) {
		for n < len(p) {
			written, err := unix.Write(fd, p[n:])
			if written <= 0 {
				broken = err == unix.EPIPE
				return
			}
			n += written
		}
	})
	return n, broken
}
