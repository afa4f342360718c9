package command

import (
	"io"
	"strconv"

	"github.com/gluap-lua/gluap/internal/text/display"
)

// sessionCommands are .history, .clear and .exit.
type sessionCommands struct{ sessionConsole }

type sessionConsole interface {
	Output
	Session
}

func (c sessionCommands) history(argument string) error {
	count, err := optionalCount(argument, 20)
	if err == nil {
		c.Screen().ListHistory(count)
	}
	return err
}

// clear leaves alone what is no terminal, or a dumb one.
func (c sessionCommands) clear(string) (err error) {
	if traits := c.Screen().Traits(); traits.Interactive && traits.Color {
		_, err = io.WriteString(c.Screen().Stdout(), display.Clear)
	}
	return err
}

func (c sessionCommands) exit(argument string) (err error) {
	status := c.UsualStatus()
	if argument != "" {
		if status, err = strconv.Atoi(argument); err != nil {
			return errUsage
		}
	}
	c.Exit(status)
	return nil
}
