package command

import (
	"context"
	"fmt"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// An Added command comes from the host's options or from prompt.command.
type Added struct {
	Name, Summary string
	Run           func(ctx context.Context, L *lua.LState, argument string, out io.Writer) error
}

// Check says what is wrong with the command.
func (a Added) Check() error {
	switch {
	case !input.IsCommandName(a.Name):
		return fmt.Errorf("a command's name is a letter and then letters, digits or '_', not %s", display.Quote(a.Name))
	case a.Run == nil:
		return fmt.Errorf("command %s has no Run function", a.Name)
	}
	return nil
}

func (a Added) bind(c interface {
	Output
	Evaluator
}) Command {
	return Command{Name: a.Name, Summary: a.Summary, Group: "Added", run: func(argument string) (err error) {
		// As a Lua function it may raise errors, panic and be interrupted.
		c.Call(c.State().NewFunction(func(L *lua.LState) int {
			err = a.Run(c.Context(), L, argument, c.Screen().Stdout())
			return 0
		}))
		return err
	}}
}
