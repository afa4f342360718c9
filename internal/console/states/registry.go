// Package states knows a host's Lua states: which there are, who has each in
// hand and since when, and how to reach the code that is running in one.
package states

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Consoles is told of states, each time with that state in hand.
type Consoles interface {
	// Prepare comes before a state's first use, and after each Refresh.
	Prepare(s *State, thread *lua.LState)
	// Release comes when it is removed.
	Release(s *State)
}

// A Registry holds states. Any goroutine may call its methods.
type Registry struct {
	consoles Consoles // nil unless it is pooled
	known    *index   // likewise
	only     *State
	clock    clock

	version atomic.Uint64
	latest  atomic.Pointer[sandbox.Permissions] // of the newest state, which may be gone
	dialect atomic.Uint32                       // likewise
}

// NewPool returns a registry for a host that says when it uses each state.
func NewPool(consoles Consoles) *Registry {
	r := &Registry{consoles: consoles, known: new(index), clock: clock{start: time.Now()}}
	r.version.Store(1)
	return r
}

// Single returns a registry of one state that its host guards by itself, so it
// cannot be borrowed. It does not touch L.
func Single(L *lua.LState) *Registry {
	r := &Registry{}
	r.only = &State{ID: 1, L: L, registry: r, activity: Unknown}
	r.only.ownWatch = sync.OnceValue(func() *vm.Watch { return vm.OwnWatch(L) })
	return r
}

// Pooled reports whether the registry is from NewPool.
func (r *Registry) Pooled() bool { return r.only == nil }

// Only returns the state of a registry that is not pooled.
func (r *Registry) Only() *State { return r.only }

// Use waits until the state of thread is free, and gives it to the caller.
func (r *Registry) Use(thread *lua.LState, label string) (done func()) {
	for {
		s := r.known.find(thread)
		if s == nil {
			s = r.add(thread)
		}
		if s.use(thread, label) {
			return s.done
		}
	}
}

func (r *Registry) add(thread *lua.LState) *State {
	s := &State{L: cmp.Or(thread.G.MainThread, thread), registry: r}
	s.done = s.endUse
	return r.known.add(s)
}

// Remove forgets a state, once no console has it. If the host has it, that
// happens when its use ends. A thread other than the main one is ignored.
func (r *Registry) Remove(L *lua.LState) {
	s := r.known.find(L)
	if s == nil || s.L != L {
		return
	}
	s.guard()
	s.removed = true
	switch s.activity {
	case Running:
		s.mu.Unlock()
		return
	case Borrowed:
		s.mu.Unlock()
		s.lock(nil)
	}
	s.leave()
}

// All returns the states, oldest first.
func (r *Registry) All() (all []*State) {
	if !r.Pooled() {
		return []*State{r.only}
	}
	for _, s := range r.known.all.Range {
		all = append(all, s.(*State))
	}
	slices.SortFunc(all, func(a, b *State) int { return a.ID - b.ID })
	return all
}

// Find returns the state with a number.
func (r *Registry) Find(id int) (*State, error) {
	for _, s := range r.All() {
		if s.ID == id {
			return s, nil
		}
	}
	return nil, fmt.Errorf("there is no state %d; .states lists them", id)
}

// ErrClosed returns the error for work that comes too late for a state.
func (r *Registry) ErrClosed(s *State) error {
	if !r.Pooled() {
		return errors.New("the state is closed")
	}
	return fmt.Errorf("%s is closed; .states lists the others", s)
}

// Freest returns the oldest idle state, else the one that began its use last,
// since it is the least likely to be stuck. It is nil if there is none.
func (r *Registry) Freest() (freest *State) {
	var shortest time.Duration
	for _, s := range r.All() {
		switch status := s.Status(); {
		case status.Activity == Idle:
			return s
		case status.Activity == Closed:
		case status.Activity == Stopped:
			status.For = math.MaxInt64
			fallthrough
		default:
			if freest == nil || status.For < shortest {
				freest, shortest = s, status.For
			}
		}
	}
	return freest
}

// Busiest returns the state whose code has run longest, or nil if none may be running.
func (r *Registry) Busiest() (busiest *State) {
	if !r.Pooled() {
		return r.only
	}
	longest := time.Duration(-1)
	for _, s := range r.All() {
		if status := s.Status(); (status.Activity == Running || status.Activity == Borrowed) && status.For > longest {
			busiest, longest = s, status.For
		}
	}
	return busiest
}

// Permissions returns what the code of any state in the pool may do.
func (r *Registry) Permissions() sandbox.Permissions {
	may := sandbox.Permissions{Files: sandbox.ErrNoFiles}
	if latest := r.latest.Load(); latest != nil {
		may = *latest
	}
	for _, s := range r.All() {
		if known := s.permissions.Load(); known != nil {
			may = may.Or(*known)
		}
	}
	return may
}

// Dialect returns that of the pool's newest state.
func (r *Registry) Dialect() syntax.Dialect { return syntax.Dialect(r.dialect.Load()) }

// Refresh has every state prepared again: before its next use or, if it is in
// use, as soon as its code hears.
func (r *Registry) Refresh() {
	r.version.Add(1)
	for _, s := range r.All() {
		s.Ask(func(thread *lua.LState) { r.consoles.Prepare(s, thread) })
	}
}

// RefreshIdle prepares now those that are idle and Visited.
func (r *Registry) RefreshIdle() {
	for _, s := range r.All() {
		if s.Visited.Load() {
			s.TryBorrow(func() {})
		}
	}
}
