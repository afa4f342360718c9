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
	ID int
	L  *lua.LState
	// Visited says that consoles keep something in the state.
	Visited atomic.Bool

	global      *lua.Global // L.G, without a look into L
	registry    *Registry
	ownWatch    func() *vm.Watch // nil unless it is the only state
	done        func()           // ends a use; made once, so that Use allocates nothing
	stops       atomic.Int32
	permissions atomic.Pointer[sandbox.Permissions]

	mu         sync.Mutex
	activity   Activity
	removed    bool
	released   bool
	label      string
	since      time.Duration // on the registry's clock
	period     uint64        // of the clock, at the latest turn
	exactUntil uint64        // the first use of that period that does not read the time
	uses       uint64
	watch      *vm.Watch // on the thread in use
	waiting    []chan struct{}

	// The rest belongs to whoever has the state in hand.
	thread    *lua.LState // the one that is watched
	inUse     bool
	version   uint64 // the registry's, when the state was last prepared
	inspected bool   // since its first use ended
	atDone    []func()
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
	s.mu.Lock()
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
	switch watch := s.currentWatch(); {
	case watch != nil && watch.Ask(run):
		return nil
	case !s.Deaf():
		return ErrIdle
	case watch == nil:
		return ErrUnwatched
	}
	return ErrDeaf
}

// Deaf reports whether the state's code would not hear an Ask.
func (s *State) Deaf() bool {
	if watch := s.currentWatch(); watch != nil {
		return watch.Deaf()
	}
	return !s.registry.Pooled()
}

func (s *State) currentWatch() *vm.Watch {
	if s.ownWatch != nil {
		return s.ownWatch()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.watch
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
