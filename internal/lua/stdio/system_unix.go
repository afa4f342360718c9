//go:build unix

package stdio

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// HasTextMode reports whether this system's C tells text files from binary ones.
	HasTextMode = false

	interruptedStatus = int(syscall.SIGINT) // of a program that Ctrl-C has ended
	errFileInTheWay   = syscall.EMFILE      // an error that closing a file may cure
)

func explainErrno(errno syscall.Errno) (text string, code int) {
	text = errno.Error()
	return strings.ToUpper(text[:1]) + text[1:], int(errno)
}

func openFile(path string, flags int) (*os.File, error) { return os.OpenFile(path, flags, 0o666) }

func createTemporary() (*os.File, error) {
	file, err := os.CreateTemp("", "lua_")
	if err == nil {
		_ = os.Remove(file.Name()) // the file works all the same
	}
	return file, err
}

func remove(path string) error { return os.Remove(path) }

// rename avoids os.Rename, which refuses to replace an empty directory.
func rename(from, to string) error { return unix.Rename(from, to) }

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
