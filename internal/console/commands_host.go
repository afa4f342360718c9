package console

import (
	"cmp"
	"context"
	"errors"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/states"
)

// hostAccess is a job as command.Host.
type hostAccess struct{ *job }

var errAlone = errors.New("no other code runs while this prompt is open")

func (c hostAccess) States() *states.Registry { return c.owner.states }
func (c hostAccess) Selected() *states.State  { return c.owner.selection.get() }
func (c hostAccess) HasState() bool           { return !c.scratch }

func (c hostAccess) Select(state *states.State) {
	if c.owner.states.Pooled() {
		c.owner.selection.set(state, true)
	}
}

func (c hostAccess) StoppedState() *states.State {
	if c.stop == nil {
		return nil
	}
	return cmp.Or(c.known, c.owner.states.Busiest())
}

func (c hostAccess) MayReach() error {
	switch registry := c.owner.states; {
	case !c.owner.sharesStates():
		return errAlone
	case !registry.Pooled() && registry.Only().Deaf():
		return states.ErrUnwatched
	}
	return nil
}

// mayInterfere is nil unless the host's options forbid a debugger.
func (c hostAccess) mayInterfere() error {
	return sandbox.Permissions{}.Under(c.owner.config.Policy).Debugger
}

func (c hostAccess) Pause(state *states.State) error {
	switch {
	case c.session == nil:
		return errNoPrompt
	case c.stop != nil || c.session.depth.Load() > 0:
		return errors.New("code is stopped already; .continue lets it go on")
	}
	err := cmp.Or(c.MayReach(), c.mayInterfere())
	if t := c.task; err == nil {
		t.later = func() error { return t.pause(state) }
	}
	return err
}

func (c hostAccess) Abort(state *states.State, insist bool) error {
	if state != c.StoppedState() {
		err := cmp.Or(c.MayReach(), c.mayInterfere())
		if t := c.task; err == nil {
			t.later = func() error { return t.abort(state, insist) }
		}
		return err
	}
	at := c.stop
	if at.kind == afterError {
		return errors.New("this code has failed already; .continue or Ctrl-D leaves")
	}
	c.Note("%s", describeAbort(at.thread, insist))
	at.raise = func() { raiseAbort(state, at.thread, insist) }
	return c.Resume(debugger.Continue)
}

func (c hostAccess) Meanwhile(work func(context.Context)) {
	t := c.task
	t.later = func() error {
		if t.session == nil {
			work(t.ctx)
		} else {
			t.session.await(func() { work(t.ctx) })
		}
		return nil
	}
}
