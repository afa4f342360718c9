// Package repl is an interactive console for any gopher-lua state:
//
//	err := repl.New(L, repl.Options{Name: "game"}).Run(ctx)
//
// [ListenAndServe] offers the same to "gluap --attach", and [Console.Evaluate]
// and [Console.Complete] to a host with a window of its own. These reach the
// state only through [Options.Do]. The methods that take or return Lua values,
// and Preload, LoadRC and Define, are like the state's own: call them where you
// have it in hand.
//
// A console is a guest. It never exits the process, and between inputs the
// state's globals, libraries and context are as the host left them.
package console

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/front/terminal"
)

// A Console is one person's prompt: their locals, results, settings and breakpoints.
type Console struct {
	// Fixed by New.
	state    *lua.LState
	initial  settings
	invalid  error          // what is wrong with the options
	door     *executor.Door // nil without Options.Do
	terminal func() *terminal.Terminal
	debugger *debugger.Debugger
	attached bool // it belongs to a client, and has no terminal of its own

	session atomic.Pointer[session] // while a prompt is open
	// pending is the lines that came with a command, after it. They are the open
	// session's, and outlast one that a step ends.
	pending string

	// The rest belongs to whoever has the state in hand.
	shared      *shared // nil until the first touch
	powers      powers
	settings    settings
	commands    []command
	rcLoaded    bool
	toldOfStops bool          // how to leave one
	lastStep    debugger.Step // what an empty line repeats

	locals     scope.Layer
	results    *results.Store
	lastInput  string // the latest code, for .edit
	transcript inputlog.Log
	recent     []string // names, the latest last
}

// New returns a console on L. It does not touch L.
func New(L *lua.LState, options Options) *Console {
	c := &Console{state: L, locals: scope.Layer{}, commands: builtinCommands()}
	c.terminal = sync.OnceValue(func() *terminal.Terminal {
		return terminal.New(options.Stdin, options.Stdout, options.Stderr)
	})
	c.debugger = debugger.New(c.locals, c.stopAtLine)
	if options.Do != nil {
		c.door = executor.New(options.Do)
	}
	c.initial, c.invalid = newSettings(options)
	c.settings = c.initial
	for _, added := range options.Commands {
		c.invalid = errors.Join(c.invalid, c.addCommand(added))
	}
	if c.invalid != nil {
		c.invalid = fmt.Errorf("repl: bad options: %w", c.invalid)
	}
	return c
}

// Run reads, evaluates and prints until the input ends, the user exits or ctx
// ends. Only the last gives an error, that of ctx. The console may run again,
// with its locals and results.
func (c *Console) Run(ctx context.Context) error {
	if c.invalid != nil {
		return c.invalid
	}
	s, err := c.openSession(ctx, c.terminal())
	if err != nil {
		return err
	}
	if c.door != nil {
		s.converse(c.door, nil)
		c.debugger.Abandon()
	} else {
		holder, door := executor.NewHolder()
		holder.ServeDuring(func() { s.converse(door, nil) })
		c.debugger.Abandon()
		c.debugger.Sync(c.state)
	}
	return s.close()
}

// Prompting reports whether a prompt is open, from Run or in a stopped frame.
// Ctrl-C is then meant for the console, which a host that also handles SIGINT
// needs to know. Any goroutine may call it.
func (c *Console) Prompting() bool { return c.session.Load() != nil }

// Write prints to the console's output, above the text being typed. Any
// goroutine may call it, so a host can send its log there.
func (c *Console) Write(p []byte) (int, error) { return c.terminal().Stdout().Write(p) }
