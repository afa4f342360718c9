package system

import (
	"time"

	"golang.org/x/sys/windows"
)

// uptime reads the clock that all processes share, and that is never set back.
func uptime() time.Duration { return windows.DurationSinceBoot() }
