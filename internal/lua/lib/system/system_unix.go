//go:build unix

package system

import (
	"time"

	"golang.org/x/sys/unix"
)

// uptime reads the clock that all processes share, and that is never set back.
func uptime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // fails only for a clock that the system lacks
	return time.Duration(now.Nano())
}
