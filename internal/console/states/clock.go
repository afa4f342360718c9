package states

import (
	"sync/atomic"
	"time"
)

// A state's uses share one starting time, once it has had exactUses in a period.
const (
	periodLength = 5 * time.Millisecond
	exactUses    = 8
)

// A clock tells the time, and more cheaply whether much of it has passed.
// Reading the time would be the dearest part of a use.
type clock struct {
	start   time.Time
	periods atomic.Uint64 // odd during one
}

func (c *clock) now() time.Duration { return time.Since(c.start) }

// period returns a number that stays the same for a few milliseconds. No timer
// runs unless it is being called.
func (c *clock) period() uint64 {
	n := c.periods.Load()
	if n%2 == 0 && c.periods.CompareAndSwap(n, n+1) {
		time.AfterFunc(periodLength, func() { c.periods.Add(1) })
	}
	return n | 1
}
