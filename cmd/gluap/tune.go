package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	// Go's default of collecting when the heap has doubled is too often for a
	// small heap, since most numbers that Lua computes are garbage soon.
	smallHeapPercent = 400
	// Go takes any heap to be 4 MB at least, which would make a tiny one 16 MB.
	tinyHeapPercent  = 150
	tinyHeap         = 2 << 20
	largeHeapPercent = 100
	garbageAllowance = 64 << 20
)

// tuneProcess makes the settings that reach every Lua state in the process.
func tuneProcess() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(tinyHeapPercent)
		paceNextCollection(tinyHeapPercent)
	}
}

// paceNextCollection fits Go's collector to the heap after each of its runs.
func paceNextCollection(current int) {
	runtime.AddCleanup(new(*byte), func(current int) {
		percent := percentFor(vm.LiveHeapSize())
		if percent != current {
			debug.SetGCPercent(percent)
		}
		paceNextCollection(percent)
	}, current)
}

func percentFor(liveHeap int64) int {
	if liveHeap < tinyHeap {
		return tinyHeapPercent
	}
	return int(min(max(100*garbageAllowance/liveHeap, largeHeapPercent), smallHeapPercent))
}
