package console

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/console/settings"
)

// commands returns the table of commands, bound to the job.
func (j *job) commands() command.Table {
	return command.NewTable(j.forCommands(), j.added)
}

func (j *job) forCommands() commandConsole {
	return commandConsole{j, j.printer(), j.output, hostAccess{j}}
}

// A commandConsole is a job as package command sees it.
type commandConsole struct {
	*job
	command.Printer
	command.Output
	command.Host
}

func (c commandConsole) Context() context.Context         { return c.ctx }
func (c commandConsole) State() *lua.LState               { return c.L }
func (c commandConsole) Permissions() sandbox.Permissions { return c.may }

func (c commandConsole) LastInput() string                 { return c.lastInput }
func (c commandConsole) LastError() string                 { return c.lastError }
func (c commandConsole) Inputs() *inputlog.Log             { return &c.inputs }
func (c commandConsole) Locals() scope.Layer               { return c.locals }
func (c commandConsole) Results() (*results.Store, string) { return c.results, c.settings.Results }
func (c commandConsole) Settings() settings.Table          { return c.settingsTable(c.L) }
func (c commandConsole) Commands() command.Table           { return c.commands() }

func (c commandConsole) Later(work func(context.Context) error, then func() error) {
	t := c.task
	t.later = func() error {
		if err := work(t.ctx); err != nil || then == nil {
			return err
		}
		return t.run(func(j *job) { j.Fail(then()) })
	}
}

func (c commandConsole) Exit(status int) { c.end(exit{status}) }

func (c commandConsole) UsualStatus() int {
	if c.session != nil && c.session.afterError {
		return 1
	}
	return 0
}

func (c commandConsole) Debugger() *debugger.Debugger { return c.debugger }

func (c commandConsole) Stop() *debugger.Stop {
	if c.stop == nil {
		return nil
	}
	return &c.stop.Stop
}

// MayStop trusts a host that has opened a prompt in a frame: it has shown that
// this console may.
func (c commandConsole) MayStop() error {
	switch {
	case c.session == nil:
		return errNoPrompt
	case c.stop == nil:
		return c.may.Debugger
	}
	return nil
}
