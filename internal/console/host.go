package console

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/pretty"
)

// hostTurn is a turn for a caller that has the state in hand, on thread L.
func (c *Console) hostTurn(ctx context.Context, L *lua.LState) *turn {
	return &turn{Console: c, ctx: ctx, screen: c.terminal(), L: L}
}

// Preload lets the state's scripts require "prompt", with this console behind
// it. Without Preload the module is there only for what is typed at a prompt.
func (c *Console) Preload() {
	c.join(c.state)
	c.shared.preloaded = c
	if preload, ok := rawField(c.state.G.Global.RawGetString("package"), "preload").(*lua.LTable); ok {
		preload.RawSetString("prompt", c.state.NewFunction(func(L *lua.LState) int {
			c.shared.publishModule(L)
			return arg.Return(L, c.shared.module)
		}))
	}
}

// LoadRC runs [Options.RCFile] now, not before the first prompt. An error in it
// is printed.
func (c *Console) LoadRC(ctx context.Context) {
	t := c.hostTurn(ctx, c.state)
	t.fail(t.touch(t.loadRC))
}

// Call calls fn and returns its results. An error is printed with a traceback,
// as at the prompt, and returned as a *lua.ApiError. The code stops when ctx ends.
func (c *Console) Call(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	return c.hostTurn(ctx, c.state).callForHost(fn, args)
}

func (t *turn) callForHost(fn lua.LValue, args []lua.LValue) (values []lua.LValue, err error) {
	fault := t.touch(func() {
		results, failure := t.call(fn, args...)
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
	c.join(c.state)
	c.debugger.Resume(c.state, debugger.Into, 0)
	defer c.debugger.Resume(c.state, debugger.Continue, 0)
	return c.Call(ctx, fn, args...)
}

// Describe returns all of value as text, using the console's formatters. The
// pretty package has other styles and limits.
func (c *Console) Describe(ctx context.Context, value lua.LValue) (string, error) {
	return pretty.Format(ctx, c.state, value, pretty.Options{Formatters: c.settings.Printing.Formatters})
}

// Define describes a host's API to the help and completion of every console on
// L. The description is JSON in the format of a .luacompleterc file.
func Define(L *lua.LState, description []byte) error { return help.Define(L, description) }
