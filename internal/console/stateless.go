package console

import (
	"context"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/lua/compile"
)

// executeWithoutState runs a command that need not wait for a host's state, in
// an empty state of its own. For any other input it does nothing.
func (t *task) executeWithoutState(typed string) (rest string, ran bool) {
	c, parsed := t.owner, input.Parse(typed)
	if parsed.Command == "" || t.stop != nil || !c.sharesStates() || !c.needsNoState(parsed.Command) {
		return "", false
	}
	if c.config.RCFile != "" && !c.preferences.hasRunRC() {
		// It may define a command of this name.
		patience, cancel := context.WithTimeout(t.ctx, promptPatience)
		defer cancel()
		if t.runWithin(patience, (*job).loadRC); !c.needsNoState(parsed.Command) {
			return "", false
		}
	}
	L := lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 16, RegistrySize: 128})
	defer L.Close()
	compile.SetDialect(L, c.states.Dialect())
	w := newWorkspace(c, L, nil)
	w.scratch, w.added = true, append(w.added, c.preferences.commands()...)
	w.may = c.states.Permissions().Under(c.config.Policy)

	usual := t.executor
	t.target, t.executor = w, nil
	defer func() { t.target, t.executor = nil, usual }()
	var err error
	t.Fail(runJob(t, func(j *job) { rest, err = j.commands().Run(parsed) }))
	if err == command.ErrNeedsState {
		return "", false
	}
	t.Fail(err)
	t.finish()
	return rest, true
}

// knownCommands lists the commands without a state, in which none can be run.
func (c *Console) knownCommands() command.Table {
	return command.NewTable(nil, slices.Concat(c.config.Commands, c.preferences.commands()))
}

func (c *Console) needsNoState(name string) bool {
	known, found := c.knownCommands().Find(name)
	return found && (known.Runs == command.Anywhere || known.Runs == command.InAnyState && c.states.Pooled())
}
