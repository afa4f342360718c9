package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"
)

// Rough sizes in bytes of what Lua code makes.
const (
	valueBytes     = 16
	tableBytes     = 96
	closureBytes   = 128
	coroutineBytes = 1024
	stockRunBytes  = 256 // for some instructions of stock code, which we cannot see into

	never = math.MaxInt64
)

// A Collector frees what only weak tables and finalizers still hold.
type Collector interface {
	// Pace is called between two instructions, once the activity given to
	// PaceAt has been reached.
	Pace(thread *lua.LState)
	// Reclaim is called before memory is refused. It runs no Lua code.
	Reclaim(thread *lua.LState)
}

// activity estimates what one state has allocated, whatever else the process does.
type activity struct {
	allocated, dueAt int64
	collector        Collector
}

func (s *state) charge(bytes int) {
	if s.allocated += int64(bytes); s.allocated >= s.dueAt {
		s.dueAt = never
		s.alarm.Or(alarmCollect)
	}
}

// chargeFor guesses what a Go function has allocated from its first result.
func (s *state) chargeFor(result lua.LValue) {
	switch result := result.(type) {
	case lua.LString:
		s.charge(valueBytes + len(result))
	case *lua.LTable, *lua.LUserData, *lua.LFunction:
		s.charge(tableBytes)
	}
}

// SetCollector gives a state from NewState its collector.
func SetCollector(L *lua.LState, c Collector) { stateOf(L).collector = c }

// CollectorOf returns what SetCollector was given, or nil.
func CollectorOf(L *lua.LState) Collector {
	if s := stateOf(L); s != nil {
		return s.collector
	}
	return nil
}

// Activity returns about how many bytes the Lua code of a state has ever allocated.
func Activity(L *lua.LState) int64 { return stateOf(L).allocated }

// PaceAt has the collector's Pace called once, when Activity gets so far.
func PaceAt(L *lua.LState, activity int64) { stateOf(L).dueAt = activity }
