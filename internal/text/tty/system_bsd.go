//go:build darwin || dragonfly || freebsd || netbsd || openbsd

package tty

import (
	"time"

	"golang.org/x/sys/unix"
)

const (
	ioctlQueued  = 0x4004667f // FIONREAD
	ioctlGetMode = unix.TIOCGETA
	ioctlSetMode = unix.TIOCSETA
)

func drain(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCDRAIN, 0) }

// waitForEither prefers select, because poll does not work on macOS's /dev/tty.
func waitForEither(first, second int, timeout time.Duration) (firstReady, secondReady bool, err error) {
	if max(first, second) >= unix.FD_SETSIZE {
		return pollEither(first, second, timeout)
	}
	var limit *unix.Timeval
	if timeout >= 0 {
		limit = new(unix.NsecToTimeval(timeout.Nanoseconds()))
	}
	var fds unix.FdSet
	fds.Set(first)
	fds.Set(second)
	if _, err := unix.Select(max(first, second)+1, &fds, nil, nil, limit); err != nil {
		return false, false, err
	}
	return fds.IsSet(first), fds.IsSet(second), nil
}
