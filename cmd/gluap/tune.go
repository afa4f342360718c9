package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	// Go's default of collecting when the heap has doubled is too often for a
	// small heap, since every number that Lua computes is garbage soon.
	smallHeapPercent = 400
	largeHeapPercent = 100
	garbageAllowance = 64 << 20
)

// tuneProcess makes the settings that reach every Lua state in the process.
func tuneProcess() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(smallHeapPercent)
		paceNextCollection(smallHeapPercent)
	}
}

// paceNextCollection fits Go's collector to the heap after each of its runs.
func paceNextCollection(current int) {
	runtime.AddCleanup(new(*byte), func(current int) {
		percent := int(min(max(100*garbageAllowance/(vm.LiveHeapSize()+1), largeHeapPercent), smallHeapPercent))
		if percent != current {
			debug.SetGCPercent(percent)
		}
		paceNextCollection(percent)
	}, current)
}
