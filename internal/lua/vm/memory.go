package vm

import (
	"errors"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// ErrMemory is the Cause of the error "not enough memory".
var ErrMemory = errors.New("not enough memory")

const (
	// maxAllocation bounds one string or buffer, since Go ends the process when
	// the system refuses it memory.
	maxAllocation = math.MaxInt32 - 1
	// Smaller allocations are left to the periodic measurement.
	largeAllocation = 1 << 20

	// The heap is measured before code that allocates at full speed could have
	// filled it, within these bounds.
	fullSpeed     = 4 // bytes per nanosecond
	shortestPause = 2 * time.Millisecond
	longestPause  = 200 * time.Millisecond
)

// Reserve raises "not enough memory" unless there is room for an allocation of
// the given size. A negative size is taken to have overflowed.
func Reserve(L *lua.LState, bytes int) {
	if uint(bytes) >= largeAllocation {
		reserveLarge(L, bytes)
	}
}

func reserveLarge(L *lua.LState, bytes int) {
	if uint(bytes) > maxAllocation {
		throw(L, lua.LString(ErrMemory.Error()), ErrMemory)
	}
	if t := threadOf(L); t != nil {
		t.checkMemory(int64(bytes))
	}
}

// HeapSize returns the bytes that the process's objects take, garbage included.
func HeapSize() int64 { return readMetric("/memory/classes/heap/objects:bytes") }

// LiveHeapSize returns the bytes that survived Go's last collection.
func LiveHeapSize() int64 { return readMetric("/gc/heap/live:bytes") }

func readMetric(name string) int64 {
	sample := [1]metrics.Sample{{Name: name}}
	metrics.Read(sample[:])
	return int64(sample[0].Value.Uint64())
}

// ceiling enforces the MemoryLimit of one call. Go has one heap for the whole
// process, so that is what it measures.
type ceiling struct {
	limit     int64
	collectAt int64 // the heap size that is worth a collection; 0 before the first look
	timer     *time.Timer
	reached   bool
	refusedAt int64 // the state's activity at the last refusal
	retries   int   // refusals in a row, with nothing done in between
}

func newCeiling(s *state, limit int64) *ceiling {
	return &ceiling{limit: limit, timer: time.AfterFunc(shortestPause, func() { s.alarm.Or(alarmMemory) })}
}

func (c *ceiling) end(s *state) {
	c.timer.Stop()
	if s.call.outer != nil {
		s.alarm.Or(alarmMemory) // this ceiling may have taken an outer one's turn
	}
	if c.reached {
		debug.FreeOSMemory()
	}
}

// excess returns by how much the live heap and extra bytes pass the limit.
func (c *ceiling) excess(t *thread, extra int64) int64 {
	margin := c.limit / 16
	if c.collectAt == 0 {
		// After a runaway the heap may be full from the start. There must still
		// be room to look at the data and to drop it.
		c.limit = max(c.limit, LiveHeapSize()+margin)
		c.collectAt = c.limit
	}
	if room := c.collectAt - HeapSize() - extra; room >= 0 {
		c.timer.Reset(min(max(time.Duration(room/fullSpeed), shortestPause), longestPause))
		return 0
	}
	runtime.GC()
	if collector := t.state.collector; collector != nil && HeapSize()+extra > c.limit {
		collector.Reclaim(t.L)
		runtime.GC()
	}
	live := HeapSize()
	c.collectAt = max(c.limit, live+margin)
	c.timer.Reset(shortestPause)
	return live + extra - c.limit
}

// isIgnored notes a refusal, at which the heap was so far over the limit, and
// reports whether the code just keeps catching them.
func (c *ceiling) isIgnored(over, activity int64) bool {
	const maxRetries = 10
	again := c.reached
	if c.retries++; !again || activity-c.refusedAt > largeAllocation || over < -c.limit/2 {
		c.retries = 0
	}
	c.reached, c.refusedAt = true, activity
	return again && over > c.limit/2 || c.retries > maxRetries
}

// checkMemory applies the ceilings of the running calls, with extra bytes about
// to be allocated.
func (t *thread) checkMemory(extra int64) {
	for c := t.state.call; c != nil; c = c.outer {
		if c.ceiling == nil {
			continue
		}
		excess := c.ceiling.excess(t, extra)
		if excess <= 0 {
			return // an outer ceiling is not this call's business
		}
		if c.ceiling.isIgnored(excess-extra, t.state.allocated) {
			c.aborted = ErrMemory
			t.state.alarm.Or(alarmCancel)
		}
		throw(t.L, lua.LString(ErrMemory.Error()), ErrMemory)
	}
}
