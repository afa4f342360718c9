package console

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/text/display"
)

type command struct {
	name, usage, summary string
	group                string // its heading in .help
	takes                argument
	run                  func(t *turn, argument string) error
}

// hidden is the summary of a command that another one's summary explains.
const hidden = "-"

// An argument is what follows a command, which says how Tab completes it.
type argument int

const (
	takesText argument = iota
	takesNothing
	takesCode // which may go on over lines
	takesName // or other Lua, on one line
	takesNameOrFile
	takesFile
	takesModule
)

// errUsage makes the console show the command's usage.
var errUsage = errors.New("usage")

// builtinCommands is the one list of the console's own commands.
func builtinCommands() []command {
	const general, frames, stepping = "Commands", "In a stopped frame", "Breakpoints and stepping"
	step := func(how debugger.Step) func(*turn, string) error {
		return func(t *turn, _ string) error { return t.resume(how) }
	}
	return []command{
		{"help", "[settings]", "list the commands, or the settings", general, takesText, (*turn).helpCommand},
		{"doc", "EXPR", "show a value's documentation; ?EXPR is the same", general, takesName, (*turn).docCommand},
		{"source", "EXPR", "show a function's source", general, takesName, (*turn).sourceCommand},
		{"edit", "[FUNCTION|FILE]", "edit that, or the last input, and run it", general, takesNameOrFile, (*turn).editCommand},
		{"load", "FILE", "run a file as if it were typed", general, takesFile, (*turn).loadCommand},
		{"save", "FILE", "write the inputs that succeeded; .save! overwrites", general, takesFile, (*turn).saveCommand},
		{"save!", "FILE", hidden, general, takesFile, (*turn).overwriteCommand},
		{"reload", "MODULE", "load a module again, into its old table", general, takesModule, (*turn).reloadCommand},
		{"time", "CODE", "run code and show how long it took", general, takesCode, (*turn).timeCommand},
		{"full", "[EXPR]", "page through all of a value, or of the last result", general, takesCode, (*turn).fullCommand},
		{"history", "[COUNT]", "list the latest inputs", general, takesText, (*turn).historyCommand},
		{"exit", "[STATUS]", "leave the console", general, takesText, (*turn).exitCommand},

		{"bt", "", "list the frames", frames, takesNothing, (*turn).backtraceCommand},
		{"up", "[COUNT]", "select the caller's frame", frames, takesText, (*turn).upCommand},
		{"down", "[COUNT]", "select the frame that this one called", frames, takesText, (*turn).downCommand},
		{"locals", "", "show the locals and upvalues", frames, takesNothing, (*turn).localsCommand},
		{"where", "", "show the source around the line", frames, takesNothing, (*turn).whereCommand},

		{"break", "PLACE [if COND]", "stop at FILE:LINE, a LINE of this file or a function", stepping, takesNameOrFile, (*turn).breakCommand},
		{"watch", "EXPR", "stop when a value changes", stepping, takesName, (*turn).watchCommand},
		{"display", "EXPR", "show a value at every stop", stepping, takesName, (*turn).displayCommand},
		{"points", "", "list breakpoints, watches and displays", stepping, takesNothing, (*turn).pointsCommand},
		{"disable", "[NUMBER...]", "switch those off, or what stopped here", stepping, takesText, (*turn).disableCommand},
		{"enable", "NUMBER...", "switch them on again", stepping, takesText, (*turn).enableCommand},
		{"delete", "NUMBER...|all", "remove them", stepping, takesText, (*turn).deleteCommand},
		{"step", "", "run to the next line, into calls", stepping, takesNothing, step(debugger.Into)},
		{"next", "", "run to the next line, over calls", stepping, takesNothing, step(debugger.Over)},
		{"finish", "", "run until this function has returned", stepping, takesNothing, step(debugger.Out)},
		{"continue", "", "go on; Ctrl-D is the same", stepping, takesNothing, step(debugger.Continue)},
	}
}

func (c *Console) addCommand(added Command) error {
	switch {
	case !input.IsCommandName(added.Name):
		return fmt.Errorf("a command's name is a letter and then letters, digits or '_', not %s", display.Quote(added.Name))
	case added.Run == nil:
		return fmt.Errorf("command %s has no Run function", added.Name)
	}
	c.commands = slices.DeleteFunc(c.commands, func(old command) bool { return old.name == added.Name })
	c.commands = append(c.commands, command{name: added.Name, summary: added.Summary, group: "Added", run: func(t *turn, argument string) error {
		var err error
		// As a Lua function it may raise errors, panic and be interrupted.
		t.call(t.L.NewFunction(func(L *lua.LState) int {
			err = added.Run(t.ctx, L, argument, t.screen.Stdout())
			return 0
		}))
		return err
	}})
	return nil
}

func (c *Console) findCommand(name string) (command, bool) {
	i := slices.IndexFunc(c.commands, func(command command) bool { return command.name == name })
	if i < 0 {
		return command{}, false
	}
	return c.commands[i], true
}

// argumentOf says what a command takes. With no command, the input is code.
func (c *Console) argumentOf(name string) argument {
	if name == "" {
		return takesCode
	}
	command, _ := c.findCommand(name)
	return command.takes
}

func codeCommands(commands []command) (names []string) {
	for _, command := range commands {
		if command.takes == takesCode {
			names = append(names, command.name)
		}
	}
	return names
}

// runCommand returns the lines that were pasted after a one-line command.
func (t *turn) runCommand(typed input.Input) (rest string) {
	command, found := t.findCommand(typed.Command)
	if !found {
		t.fail(t.unknownCommand(typed.Command))
		return ""
	}
	argument := typed.Text
	if command.takes != takesCode {
		argument, rest, _ = strings.Cut(argument, "\n")
	}
	argument = strings.TrimSpace(argument)
	err := errUsage
	if command.takes != takesNothing || argument == "" {
		err = command.run(t, argument)
	}
	if err == errUsage {
		err = errors.New(strings.TrimSpace("usage: ." + command.name + " " + command.usage))
	}
	t.fail(err)
	return rest
}

func (t *turn) unknownCommand(name string) error {
	var names []string
	for _, command := range t.commands {
		names = append(names, command.name)
	}
	nearest := help.Nearest(name, names)
	if i := slices.IndexFunc(names, func(other string) bool { return strings.HasPrefix(other, name) }); nearest == "" && i >= 0 {
		nearest = names[i]
	}
	if nearest == "" {
		return fmt.Errorf("unknown command .%s (.help lists them)", name)
	}
	return fmt.Errorf("unknown command .%s (did you mean .%s?)", name, nearest)
}

// optionalCount reads a positive number, or returns usual for no argument.
func optionalCount(argument string, usual int) (int, error) {
	if argument == "" {
		return usual, nil
	}
	count, err := strconv.Atoi(argument)
	if err != nil || count < 1 {
		return 0, errUsage
	}
	return count, nil
}
