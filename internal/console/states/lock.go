package states

import (
	"context"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// This file has the turns that the host and consoles take at a state.

// guard locks s.mu, and brings what that guards up to date.
func (s *State) guard() {
	s.mu.Lock()
	if s.gate.close() == entered {
		s.activity, s.watched = Running, true
	}
}

// use waits for the host's turn. It fails if the state is removed.
func (s *State) use(thread *lua.LState, label string) bool {
	if s.gate.enter() {
		s.label, s.inUse = label, true
		s.record(thread)
		s.gate.show()
	} else if s.lock(nil); s.removed {
		s.leave()
		return false
	} else {
		s.label, s.inUse = label, true
		s.begin(Running, thread)
	}
	s.catchUp()
	return true
}

// Borrow waits until the state is free, and runs job with it in hand.
func (s *State) Borrow(ctx context.Context, job func()) error {
	if ctx.Err() != nil || !s.lock(ctx.Done()) {
		return context.Cause(ctx)
	}
	return s.lend(job)
}

// lend is called with s.mu held, while the state is free.
func (s *State) lend(job func()) error {
	if s.removed || s.L.IsClosed() {
		s.removed = true
		s.leave()
		return s.registry.ErrClosed(s)
	}
	s.begin(Borrowed, s.L)
	defer s.end()
	s.catchUp()
	job()
	return nil
}

// TryBorrow is Borrow for a state that is free at once.
func (s *State) TryBorrow(job func()) bool {
	s.guard()
	if s.activity != Idle {
		s.mu.Unlock()
		return false
	}
	return s.lend(job) == nil
}

// lock waits for the state's turn and returns with s.mu held, unless giveUp is
// closed first. Turns go in order, so that a busy host cannot starve a console.
func (s *State) lock(giveUp <-chan struct{}) bool {
	s.guard()
	if s.activity == Idle {
		return true
	}
	turn := make(chan struct{})
	s.waiting = append(s.waiting, turn)
	s.mu.Unlock()
	select {
	case <-turn:
		s.guard()
		return true
	case <-giveUp:
	}
	s.guard()
	if i := slices.Index(s.waiting, turn); i >= 0 {
		s.waiting = slices.Delete(s.waiting, i, i+1)
		s.mu.Unlock()
	} else {
		s.unlock() // the turn came meanwhile
	}
	return false
}

// unlock passes the turn on, and releases s.mu.
func (s *State) unlock() {
	if s.removed {
		s.registry.known.remove(s)
	}
	if len(s.waiting) == 0 {
		if s.activity = Idle; !s.removed {
			s.gate.reopen()
		}
	} else {
		s.activity, s.since = Borrowed, s.registry.clock.now()
		close(s.waiting[0])
		s.waiting = slices.Delete(s.waiting, 0, 1)
	}
	s.mu.Unlock()
}

// begin starts a turn on a thread, and releases s.mu.
func (s *State) begin(activity Activity, thread *lua.LState) {
	s.activity, s.watched = activity, true
	s.record(thread)
	s.mu.Unlock()
}

// record writes down what others may want to know of a turn that begins.
func (s *State) record(thread *lua.LState) {
	if s.thread != thread {
		s.beginWatch(thread)
	}
	s.since = s.registry.clock.stamp()
	s.uses++
}

// catchUp prepares the state in hand, if it is new or has missed a Refresh.
func (s *State) catchUp() {
	if s.registry.version.Load() != s.version {
		s.prepare()
	}
}

func (s *State) prepare() {
	if s.version == 0 {
		s.inspect()
	}
	s.version = s.registry.version.Load()
	s.registry.consoles.Prepare(s, s.thread)
}

// endUse is the host's done.
func (s *State) endUse() {
	if !s.inUse {
		return
	}
	s.inUse = false
	for _, end := range s.atDone {
		end()
	}
	s.atDone = nil
	if !s.inspected { // the host may have opened the libraries during this use
		s.inspected = true
		s.inspect()
	}
	s.end()
}

func (s *State) end() {
	if s.thread != s.L || !vm.AtRest(s.L) {
		s.endWatch()
	}
	closed := s.L.IsClosed()
	if !closed && s.gate.exit() {
		return
	}
	s.guard()
	s.watch.DropAsks()
	s.watched, s.removed = false, s.removed || closed
	s.leave()
}

// leave is unlock, which first lets the consoles go from a state that is removed.
func (s *State) leave() {
	if s.removed && !s.released {
		s.released, s.activity = true, Borrowed
		s.mu.Unlock()
		s.registry.consoles.Release(s)
		s.endMainWatch()
		s.guard()
	}
	s.unlock()
}
