package states

import (
	"sync/atomic"
	"time"
)

// The clock stands still for a period once it has been read this often in two.
const (
	period      = 5 * time.Millisecond
	exactStamps = 64
)

// A clock tells the time. Reading that would be the dearest part of a use, so
// the uses of a very busy host share a reading.
type clock struct {
	start  time.Time
	shared atomic.Int64 // a reading at most about a period old, or 0

	stamps atomic.Uint64
	mark   atomic.Int64 // when stamps was last a multiple of exactStamps
}

func (c *clock) now() time.Duration { return time.Since(c.start) }

// stamp returns the time at which a use begins.
func (c *clock) stamp() time.Duration {
	if shared := c.shared.Load(); shared != 0 {
		return time.Duration(shared)
	}
	return c.exactStamp()
}

func (c *clock) exactStamp() time.Duration {
	now := c.now()
	if c.stamps.Add(1)%exactStamps == 0 && now-time.Duration(c.mark.Swap(int64(now))) < 2*period {
		c.shared.Store(int64(now))
		time.AfterFunc(period, func() { c.shared.Store(0) })
	}
	return now
}
