package states

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// The reasons why a state cannot be reached.
var (
	ErrIdle = errors.New("no code is running")
	ErrDeaf = errors.New("its code cannot be reached, since it has no context: the host must call L.SetContext before it runs code, or make the state with lua51.NewState")

	ErrUnwatched = errors.New("its code cannot be reached: the host must make the state with lua51.NewState, or give it a context with L.SetContext and run it under repl.Server.Use")
)

// A State is one of a host's Lua states, with the lock that its users take turns at.
type State struct {
	// What a use touches comes first, to lie in few cache lines.
	L        *lua.LState
	registry *Registry
	done     func() // ends a use; made once, so that Use allocates nothing
	gate     gate

	// These belong to whoever has the state in hand.
	inUse     bool
	inspected bool        // since its first use ended
	thread    *lua.LState // the one in use; between turns, L if that is still watched
	version   uint64      // the registry's, when the state was last prepared
	atDone    []func()

	// These are written as a turn begins, and may be read after guard.
	label string
	since time.Duration // on the registry's clock
	uses  uint64
	watch *vm.Watch // on the thread in use

	mainWatch, otherWatch *vm.Watch // whoever has the state in hand picks watch from these

	mu       sync.Mutex // taken by guard
	activity Activity
	watched  bool // a turn has begun, and has not ended
	removed  bool
	released bool
	waiting  []chan struct{}

	ID int
	// Visited says that consoles keep something in the state.
	Visited     atomic.Bool
	ownWatch    func() *vm.Watch // nil unless it is the only state
	stops       atomic.Int32
	permissions atomic.Pointer[sandbox.Permissions]
}

func (s *State) String() string {
	if !s.registry.Pooled() {
		return "the state"
	}
	return fmt.Sprint("state ", s.ID)
}

// Describe is String with the label, if the host is using the state.
func (s *State) Describe() string {
	if status := s.Status(); status.Label != "" && (status.Activity == Running || status.Activity == Stopped) {
		return fmt.Sprintf("%s (%s)", s, status.Label)
	}
	return s.String()
}

// Status may be called from any goroutine.
func (s *State) Status() Status {
	s.guard()
	defer s.mu.Unlock()
	status := Status{Activity: s.activity, Label: s.label, Use: s.uses}
	switch {
	case s.stops.Load() > 0:
		status.Activity = Stopped
	case s.removed && s.activity != Running:
		status.Activity = Closed
	case s.activity == Running || s.activity == Borrowed:
		status.For = s.registry.clock.now() - s.since
	}
	return status
}

// Permissions returns what the state's own code may do.
func (s *State) Permissions() sandbox.Permissions {
	if known := s.permissions.Load(); known != nil {
		return *known
	}
	return sandbox.Permissions{Files: sandbox.ErrNoFiles}
}

// MarkStopped shows the state as Stopped until resumed is called.
func (s *State) MarkStopped() (resumed func()) {
	s.stops.Add(1)
	return func() { s.stops.Add(-1) }
}

// Ask has run called by the goroutine that is running the state's code, in its
// current frame. It is dropped if the present use ends first.
func (s *State) Ask(run func(thread *lua.LState)) error {
	s.guard()
	defer s.mu.Unlock()
	switch watch := s.currentWatch(); {
	case watch == nil && s.registry.Pooled():
		return ErrIdle
	case watch == nil:
		return ErrUnwatched
	case !watch.Ask(run):
		return ErrDeaf
	}
	return nil
}

// Deaf reports whether the state's code would not hear an Ask.
func (s *State) Deaf() bool {
	s.guard()
	defer s.mu.Unlock()
	if watch := s.currentWatch(); watch != nil {
		return watch.Deaf()
	}
	return !s.registry.Pooled()
}

// currentWatch is called with s.mu held. It returns nil between turns.
func (s *State) currentWatch() *vm.Watch {
	switch {
	case s.ownWatch != nil:
		return s.ownWatch()
	case s.watched:
		return s.watch
	}
	return nil
}

// AtDone has end called when the host's present use is over, with the state
// still in hand. The caller must have it in hand too.
func (s *State) AtDone(end func()) {
	if s.inUse {
		s.atDone = append(s.atDone, end)
	}
}

func (s *State) inspect() {
	permissions := sandbox.Of(s.L)
	s.permissions.Store(&permissions)
	s.registry.latest.Store(&permissions)
	s.registry.dialect.Store(uint32(compile.DialectOf(s.L)))
}
