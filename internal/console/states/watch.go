package states

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// The main thread stays watched between turns, since to begin and end would
// double the cost of a use of a stock state. Any other thread is its host's alone
// once the use is over. All of this needs the state in hand.

func (s *State) beginWatch(thread *lua.LState) {
	watch := &s.otherWatch
	if thread == s.L {
		watch = &s.mainWatch
	}
	if *watch == nil || (*watch).Thread() != thread {
		*watch = vm.NewWatch(thread)
	}
	s.thread, s.watch = thread, *watch
	s.watch.Begin()
}

// endWatch follows a turn on another thread, or one that has left frames behind.
func (s *State) endWatch() {
	s.watch.End()
	s.thread = nil
	if !vm.AtRest(s.L) {
		s.endMainWatch()
	}
}

func (s *State) endMainWatch() {
	if s.mainWatch != nil {
		s.mainWatch.End()
	}
}
