package states

import (
	"reflect"
	"sync"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"
)

const recentBits = 12

// An index finds states by their lua.Global, which all their threads share.
// A search of the map would be the dearest part of a use, so a cache comes first.
type index struct {
	all    sync.Map // *lua.Global to *State
	recent [1 << recentBits]atomic.Pointer[State]

	changing sync.Mutex // so that the cache has no state that the map lacks
	lastID   int
}

// slots returns the two places in the cache where a state may be.
func (x *index) slots(global *lua.Global) []atomic.Pointer[State] {
	const goldenRatio = 0x9e3779b97f4a7c15
	first := uint64(reflect.ValueOf(global).Pointer()) * goldenRatio >> (64 - recentBits) &^ 1
	return x.recent[first : first+2]
}

// find returns nil for a state that is not known.
func (x *index) find(global *lua.Global) *State {
	slots := x.slots(global)
	for i := range slots {
		if s := slots[i].Load(); s != nil && s.global == global {
			return s
		}
	}
	if known, ok := x.all.Load(global); ok {
		return known.(*State)
	}
	return nil
}

// add numbers s and returns it, unless another goroutine has just added its state.
func (x *index) add(s *State) *State {
	x.changing.Lock()
	defer x.changing.Unlock()
	if known := x.find(s.global); known != nil {
		return known
	}
	x.lastID++
	s.ID = x.lastID
	x.all.Store(s.global, s)
	if slots := x.slots(s.global); !slots[0].CompareAndSwap(nil, s) {
		slots[1].Store(s)
	}
	return s
}

func (x *index) remove(s *State) {
	x.changing.Lock()
	defer x.changing.Unlock()
	x.all.CompareAndDelete(s.global, s)
	slots := x.slots(s.global)
	for i := range slots {
		slots[i].CompareAndSwap(s, nil)
	}
}
