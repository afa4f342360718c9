package states

import (
	"sync"
	"sync/atomic"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

const recentBits = 11

// An index finds states by their lua.Global, which all their threads share.
// A search of the map would be the dearest part of a use, so a cache of main
// threads comes first.
type index struct {
	all    sync.Map // *lua.Global to *State
	recent [1 << recentBits][2]atomic.Pointer[State]

	changing sync.Mutex // so that the cache has no state that the map lacks
	lastID   int
}

// slots returns the two places in the cache where a state may be.
func (x *index) slots(L *lua.LState) *[2]atomic.Pointer[State] {
	const goldenRatio = 0x9e3779b97f4a7c15
	return &x.recent[uint64(uintptr(unsafe.Pointer(L)))*goldenRatio>>(64-recentBits)]
}

// find returns the state of a thread, or nil if that is not known.
func (x *index) find(thread *lua.LState) *State {
	slots := x.slots(thread)
	for i := range slots {
		if s := slots[i].Load(); s != nil && s.L == thread {
			return s
		}
	}
	if known, ok := x.all.Load(thread.G); ok {
		return known.(*State)
	}
	return nil
}

// add numbers s and returns it, unless another goroutine has just added its state.
func (x *index) add(s *State) *State {
	x.changing.Lock()
	defer x.changing.Unlock()
	if known := x.find(s.L); known != nil {
		return known
	}
	x.lastID++
	s.ID = x.lastID
	x.all.Store(s.L.G, s)
	if slots := x.slots(s.L); !slots[0].CompareAndSwap(nil, s) {
		slots[1].Store(s)
	}
	return s
}

func (x *index) remove(s *State) {
	x.changing.Lock()
	defer x.changing.Unlock()
	x.all.CompareAndDelete(s.L.G, s)
	slots := x.slots(s.L)
	for i := range slots {
		slots[i].CompareAndSwap(s, nil)
	}
}
