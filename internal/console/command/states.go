package command

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// stateCommands deal with the host's states: .states, .state, .pause and .abort.
type stateCommands struct{ stateConsole }

type stateConsole interface {
	Output
	Host
}

func (c stateCommands) list(string) error {
	if !c.States().Pooled() {
		c.Note("this console has one state; a host with more offers them through repl.Server")
		return nil
	}
	all := c.States().All()
	if len(all) == 0 {
		c.Note("the host has no state just now")
		return nil
	}
	var lines []string
	digits := len(strconv.Itoa(all[len(all)-1].ID))
	for _, state := range all {
		status := state.Status()
		line := strings.TrimRight(fmt.Sprintf("%*d  %-20s %s", digits, state.ID, status, display.Line(status.Label)), " ")
		if state == c.Selected() {
			lines = append(lines, c.Palette().Paint(theme.Heading, "-> "+line))
		} else {
			lines = append(lines, "   "+line)
		}
	}
	c.Println(strings.Join(lines, "\n"))
	return nil
}

func (c stateCommands) choose(argument string) error {
	if argument == "" {
		return c.list("")
	}
	state, err := c.numbered(argument)
	if err == nil {
		c.Select(state)
	}
	return err
}

func (c stateCommands) numbered(argument string) (*states.State, error) {
	id, err := strconv.Atoi(argument)
	if err != nil {
		return nil, errUsage
	}
	return c.States().Find(id)
}

// running returns the state of a number, or else the one that has run longest.
func (c stateCommands) running(argument string) (*states.State, error) {
	if argument != "" {
		return c.numbered(argument)
	}
	if state := c.States().Busiest(); state != nil {
		return state, nil
	}
	for _, state := range c.States().All() {
		if state.Status().Activity == states.Stopped {
			return state, nil // for its refusal, which says more
		}
	}
	return nil, states.ErrIdle
}

func (c stateCommands) pause(argument string) error {
	state, err := c.running(argument)
	if err != nil {
		return err
	}
	return c.Pause(state)
}

func (c stateCommands) abort(insist bool) func(string) error {
	return func(argument string) error {
		if stopped := c.StoppedState(); stopped != nil && argument == "" {
			return c.Abort(stopped, insist)
		}
		state, err := c.running(argument)
		if err != nil {
			return err
		}
		return c.Abort(state, insist)
	}
}
