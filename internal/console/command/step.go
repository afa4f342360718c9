package command

import (
	"fmt"

	"github.com/gluap-lua/gluap/internal/console/debugger"
)

// stepCommands let stopped code go on: .step, .next, .finish and .continue.
type stepCommands struct{ Debugging }

func (c stepCommands) by(step debugger.Step) func(string) error {
	return func(string) error {
		if c.Stop() == nil {
			return errNotStopped
		}
		return c.Resume(step)
	}
}

// ShowStop says where and why code has stopped.
func ShowStop(c frameConsole) {
	c.Screen().FreshLine()
	for _, why := range c.Stop().Reasons {
		switch p := why.Point; {
		case p == nil:
		case p.Kind == debugger.Watch:
			c.Note("watch %d: %s changed from %s to %s", p.ID, p.Text, c.Brief(why.Old), c.Brief(why.New))
		case p.Kind == debugger.Breakpoint && why.Err != nil:
			c.Fail(fmt.Errorf("error in the condition of breakpoint %d: %w", p.ID, why.Err))
		case p.Kind == debugger.Breakpoint:
			c.Note("breakpoint %d: %s", p.ID, p.Text)
		}
	}
	frameCommands{c}.showFrame("stopped at ")
}

// ShowDisplays prints the expressions that are shown at every stop.
func ShowDisplays(c pointConsole) { pointCommands{c}.showDisplays() }
