//go:build unix

package oslib

import (
	"time"

	"golang.org/x/sys/unix"
)

func processorTime() time.Duration {
	var used unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &used) // fails only for an unknown clock
	return time.Duration(used.Nano())
}
