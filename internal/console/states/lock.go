package states

import (
	"context"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// This file has the turns that the host and consoles take at a state.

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
	job()
	return nil
}

// TryBorrow is Borrow for a state that is free at once.
func (s *State) TryBorrow(job func()) bool {
	s.mu.Lock()
	if s.activity != Idle {
		s.mu.Unlock()
		return false
	}
	return s.lend(job) == nil
}

// lock waits for the state's turn and returns with s.mu held, unless giveUp is
// closed first. Turns go in order, so that a busy host cannot starve a console.
func (s *State) lock(giveUp <-chan struct{}) bool {
	s.mu.Lock()
	if s.activity == Idle {
		return true
	}
	turn := make(chan struct{})
	s.waiting = append(s.waiting, turn)
	s.mu.Unlock()
	select {
	case <-turn:
		s.mu.Lock()
		return true
	case <-giveUp:
	}
	s.mu.Lock()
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
		s.activity = Idle
	} else {
		s.activity, s.since = Borrowed, s.registry.clock.now()
		close(s.waiting[0])
		s.waiting = slices.Delete(s.waiting, 0, 1)
	}
	s.mu.Unlock()
}

// begin starts a turn on a thread, and releases s.mu.
func (s *State) begin(activity Activity, thread *lua.LState) {
	if s.thread != thread {
		s.thread, s.watch = thread, vm.NewWatch(thread)
	}
	if period := s.registry.clock.period(); period != s.period {
		s.period, s.exactUntil = period, s.uses+exactUses
	}
	if s.activity = activity; s.uses < s.exactUntil {
		s.since = s.registry.clock.now()
	}
	s.uses++
	s.watch.Begin()
	s.mu.Unlock()
	if version := s.registry.version.Load(); version != s.version {
		if s.version == 0 {
			s.inspect()
		}
		s.version = version
		s.registry.consoles.Prepare(s, thread)
	}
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
	s.watch.End()
	s.mu.Lock()
	s.removed = s.removed || s.L.IsClosed()
	s.leave()
}

// leave is unlock, which first lets the consoles go from a state that is removed.
func (s *State) leave() {
	if s.removed && !s.released {
		s.released, s.activity = true, Borrowed
		s.mu.Unlock()
		s.registry.consoles.Release(s)
		s.mu.Lock()
	}
	s.unlock()
}
