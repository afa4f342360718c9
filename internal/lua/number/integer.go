package number

import "math"

// Truncate drops the fraction of n. What an int64 cannot hold, NaN included,
// becomes the lowest one: that is what lua5.1 gets on x86-64, whereas Go's own
// conversion depends on the processor.
func Truncate(n float64) int64 {
	if n >= -(1<<63) && n < 1<<63 {
		return int64(n)
	}
	return math.MinInt64
}
