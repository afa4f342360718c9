// Package repl is an interactive console for any gopher-lua state:
//
//	err := repl.New(L, repl.Options{Name: "game"}).Run(ctx)
//
// A [Server] offers a pool of states to "gluap --attach".
//
// [ListenAndServe] offers it one state, and [Console.Evaluate] and
// [Console.Complete] serve a host with a window of its own. These and Run reach
// the state only through [Options.Do].
// The methods that take or return Lua values,
// and Preload, LoadRC and Define, are like the state's own: call them where you
// have it in hand.
//
// A console is a guest. It never exits the process, and between inputs the
// state's globals, libraries and context are as the host left them.
package repl

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Console is one person's prompt: their locals, results, settings and breakpoints.
type Console struct{ inner *console.Console }

// New returns a console on L. It does not touch L.
func New(L *lua.LState, options Options) *Console {
	return &Console{console.New(L, options.config())}
}

// Run reads, evaluates and prints until the input ends, the user exits or ctx
// ends. Only the last gives an error, that of ctx. The console may run again,
// with its locals and results.
func (c *Console) Run(ctx context.Context) error { return c.inner.Run(ctx) }

// Prompting reports whether a prompt is open, from Run or in a stopped frame.
// Ctrl-C is then meant for the console, which a host that also handles SIGINT
// needs to know. Any goroutine may call it.
func (c *Console) Prompting() bool { return c.inner.Prompting() }

// Write prints to the console's output, above the text being typed. Any
// goroutine may call it, so a host can send its log there.
func (c *Console) Write(p []byte) (int, error) { return c.inner.Write(p) }

// Preload lets the state's scripts require "prompt", with this console behind
// it. Without Preload the module is there only for what is typed at a prompt.
func (c *Console) Preload() { c.inner.Preload() }

// LoadRC runs [Options.RCFile] now, not before the first prompt. An error in it
// is printed.
func (c *Console) LoadRC(ctx context.Context) { c.inner.LoadRC(ctx) }

// Call calls fn and returns its results. An error is printed with a traceback,
// as at the prompt, and returned as a *lua.ApiError. One without a value is only
// returned, as lua prints nothing for it. The code stops when ctx ends.
func (c *Console) Call(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	return c.inner.Call(ctx, fn, args...)
}

// Debug is Call, with a prompt opened before the first line.
func (c *Console) Debug(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	return c.inner.Debug(ctx, fn, args...)
}

// Enter opens a prompt in the frame of the Lua code that called the running Go
// function, whose state is L, and returns when the user resumes. If the console
// is running, its prompt gives way meanwhile. If a client is attached to the
// state, the prompt opens there instead.
func (c *Console) Enter(ctx context.Context, L *lua.LState) error { return c.inner.Enter(ctx, L) }

// PostMortemHandler returns an error handler for xpcall or LState.PCall. It
// prints the error, opens a prompt in the frame that failed, and then returns
// the error unchanged. The prompt goes where that of [Console.Enter] does.
func (c *Console) PostMortemHandler(ctx context.Context) lua.LGFunction {
	return c.inner.PostMortemHandler(ctx)
}

// Describe returns all of value as text, using the console's formatters. The
// pretty package has other styles and limits.
func (c *Console) Describe(ctx context.Context, value lua.LValue) (string, error) {
	return c.inner.Describe(ctx, value)
}

// Define describes a host's API to the help and completion of every console on
// L. The description is JSON in the format of a .luacompleterc file, or the text
// of a LuaLS definition file, which is not run.
func Define(L *lua.LState, description []byte) error {
	if err := vm.Compatible(); err != nil {
		return err
	}
	return help.Define(L, description)
}
