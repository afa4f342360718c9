package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/table"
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

// dropLeftovers is for a collection between the instruction at last and this one.
// A call does not clear its registers, so those that it has yet to use hold what
// earlier calls left there, which must not count as alive.
func (s *site) dropLeftovers(last int) {
	proto, pc := s.frame.Function.Proto, s.frame.PC-1
	var live int
	switch code := s.program.source.Code; {
	case bytecode.IsStripped(proto):
		return
	case last < 0 || last >= pc: // a call or a loop starts, so there are only locals
		live = max(len(bytecode.ActiveLocals(proto, pc)), s.program.cleared)
	case last == pc-1 && code[last].Op() == lua.OP_CALL && code[last].C() > 0:
		live = code[last].A() + code[last].C() - 1
	default:
		return
	}
	spread(s.registers.Values[s.frame.LocalBase:][live:s.program.size], nil)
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

// Tables returns what the tables of a state from NewState have in common.
func Tables(L *lua.LState) *table.Settings { return &stateOf(L).tables }

// Activity returns about how many bytes the Lua code of a state has ever allocated.
func Activity(L *lua.LState) int64 { return stateOf(L).allocated }

// PaceAt has the collector's Pace called once, when Activity gets so far.
func PaceAt(L *lua.LState, activity int64) { stateOf(L).dueAt = activity }
