package console

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

var errNoStates = errors.New("the host has no state just now; .break FILE:LINE stops the next one that gets there")

// A selection is the state of a pool that a console's inputs go to.
type selection struct {
	mu       sync.Mutex
	state    *states.State // nil until there is one
	explicit bool          // the user named it, so no other may take its place
}

func (s *selection) get() *states.State {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state
}

func (s *selection) set(state *states.State, explicit bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.state, s.explicit = state, explicit
}

// renew returns the selected state, after replacing one that is gone.
func (s *selection) renew(pool *states.Registry) (state, gone *states.State) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.state == nil || !s.explicit && s.state.Status().Activity == states.Closed {
		gone, s.state = s.state, pool.Freest()
	}
	return s.state, gone
}

// route sends a task to the selected state of a pool: to its stop, if at is
// there, or else to borrow it.
func (t *task) route(at *stop) {
	c := t.owner
	if !c.states.Pooled() {
		return
	}
	state, gone := c.selection.renew(c.states)
	if gone != nil {
		t.Note("(%s is closed)", gone)
	}
	if t.selected = state; at == nil || at.workspace.known != state {
		t.stop, t.executor = nil, borrower{state, c.executor}
	}
}

// withState shows, in a pool, which state a prompt is for.
func withState(prompt front.Prompt, state *states.State) front.Prompt {
	if state != nil {
		mark := fmt.Sprintf("[%d] ", state.ID)
		prompt.First, prompt.Continuation = mark+prompt.First, mark+prompt.Continuation
	}
	return prompt
}

// A borrower runs jobs on a state of a pool, between the host's uses.
type borrower struct {
	state *states.State
	do    *executor.Executor // nil without Config.Do
}

func (b borrower) Run(ctx context.Context, job func()) (err error) {
	if b.state == nil {
		return errNoStates
	}
	borrow := func() {
		err = b.state.Borrow(ctx, func() {
			// The context of the last request may be on it still, and long expired.
			_, resume := vm.Suspend(b.state.L)
			defer resume()
			job()
		})
	}
	if b.do == nil {
		borrow()
	} else if refused := b.do.Run(ctx, borrow); refused != nil {
		return refused
	}
	return err
}
