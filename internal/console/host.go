package console

import (
	"context"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/pretty"
)

// This file has what a host calls with the state in hand.

// hostTask is a task for a caller that has the state in hand, on thread L.
func (c *Console) hostTask(ctx context.Context, L *lua.LState) *task {
	return &task{output: &output{ctx: ctx, screen: c.terminal()}, owner: c, thread: L}
}

// Preload lets the state's scripts require "prompt".
func (c *Console) Preload() {
	w, L := c.workspaceIn(c.state), c.state
	w.shared.preloaded = w
	if preload, ok := sandbox.Field(sandbox.Global(L, "package"), "preload").(*lua.LTable); ok {
		table.SetString(L, preload, "prompt", L.NewFunction(func(L *lua.LState) int {
			w.shared.publishModule(L)
			return arg.Return(L, w.shared.module)
		}))
	}
}

// LoadRC runs the rc file now.
func (c *Console) LoadRC(ctx context.Context) {
	t := c.hostTask(ctx, c.state)
	t.Fail(t.run((*job).loadRC))
}

// Call calls fn, and prints its error.
func (c *Console) Call(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	t := c.hostTask(ctx, c.state)
	t.isProgram = true
	return t.call(fn, args)
}

func (t *task) call(fn lua.LValue, args []lua.LValue) (values []lua.LValue, err error) {
	fault := t.run(func(j *job) {
		results, failure := j.Call(fn, args...)
		if values = results; failure != nil {
			err = &lua.ApiError{Type: lua.ApiErrorRun, Object: failure.Value, Cause: failure.Cause}
		}
	})
	if fault != nil {
		return nil, fault
	}
	return values, err
}

// Debug is Call, with a prompt opened before the first line.
func (c *Console) Debug(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	w := c.workspaceIn(c.state)
	w.debugger.Resume(w.state, debugger.Into, 0)
	defer w.debugger.Resume(w.state, debugger.Continue, 0)
	c.debugging.Store(true)
	defer c.debugging.Store(false)
	return c.Call(ctx, fn, args...)
}

// Pause has the code that Debug is running stop where it is.
func (c *Console) Pause() bool {
	if earlier := c.asked.Load(); !c.debugging.Load() || earlier != nil && !earlier.Load() {
		return false
	}
	spent := new(atomic.Bool)
	c.asked.Store(spent)
	return c.states.Only().Ask(func(thread *lua.LState) {
		if !spent.Swap(true) && c.debugging.Load() && !c.Prompting() {
			c.workspaceIn(thread).pauseIn(thread)
		}
	}) == nil
}

// Describe returns all of value as text.
func (c *Console) Describe(ctx context.Context, value lua.LValue) (string, error) {
	printing := c.config.Settings.Printing
	if c.home != nil {
		printing = c.home.settings.Printing
	}
	return pretty.Format(ctx, c.state, value, pretty.Options{Formatters: printing.Formatters, NoGoValues: printing.NoGoValues})
}

// Enter opens a prompt in the frame of the Lua code that runs in L.
func (c *Console) Enter(ctx context.Context, L *lua.LState) error { return c.audience(L).enter(ctx, L) }

// PostMortemHandler returns an error handler that opens a prompt.
func (c *Console) PostMortemHandler(ctx context.Context) lua.LGFunction {
	return func(L *lua.LState) int { return c.audience(L).postMortem(ctx, L) }
}

// audience returns where the host's own request for a prompt goes: to the client
// that prompt.enter would go to, or else to this console.
func (c *Console) audience(L *lua.LState) *workspace {
	own := c.workspaceIn(L)
	if w := own.shared.audience(L); w != nil && w.console.server != nil && !w.console.config.Policy.NoDebugger {
		return w
	}
	return own
}
