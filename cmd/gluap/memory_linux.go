package main

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// memoryCeiling returns the largest heap, in bytes, that is safe here, or 0 if
// that is unknown. Go ends a process that is refused memory, so a Lua error has
// to come first.
func memoryCeiling() int64 {
	var system unix.Sysinfo_t
	if unix.Sysinfo(&system) != nil {
		return 0
	}
	ceiling := (uint64(system.Totalram) + uint64(system.Totalswap)) * uint64(system.Unit) / 4 * 3
	for _, resource := range [...]int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur != unix.RLIM_INFINITY {
			// A growing table needs its old and new sizes at once, and leaves holes.
			const least = 16 << 20
			ceiling = min(ceiling, max((limit.Cur-min(inUse(resource), limit.Cur))/3, least))
		}
	}
	return int64(ceiling)
}

// inUse returns how much of a limited resource the process already takes.
func inUse(resource int) uint64 {
	text, _ := os.ReadFile("/proc/self/statm") // without it, the pages stay 0
	var total, other, data uint64
	_, _ = fmt.Sscan(string(text), &total, &other, &other, &other, &other, &data)
	if resource == unix.RLIMIT_DATA {
		total = data
	}
	return total * uint64(os.Getpagesize())
}
