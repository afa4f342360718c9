package tty

import (
	"time"

	"golang.org/x/sys/unix"
)

const (
	ioctlQueued  = unix.TIOCINQ
	ioctlGetMode = unix.TCGETS
	ioctlSetMode = unix.TCSETS
)

func drain(fd int) error { return unix.IoctlSetInt(fd, unix.TCSBRK, 1) }

func waitForEither(first, second int, timeout time.Duration) (firstReady, secondReady bool, err error) {
	return pollEither(first, second, timeout)
}
