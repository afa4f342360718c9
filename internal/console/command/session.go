package command

import "strconv"

// sessionCommands are .history and .exit.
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
