// Package console is one person's conversation with Lua: it reads inputs from a
// front, runs them, and prints what comes of them.
//
// A session reads the inputs, and never has the state. For each it starts a
// task, whose jobs an executor runs on the goroutine that has. A job finds the
// person's locals, results and settings in a workspace. When Lua code stops, its
// goroutine hands the session a stop, and runs that stop's jobs on top of the
// waiting frames until it is resumed. A console of a Server has a workspace in
// each state that it has been to.
//
// Package repl documents the exported methods.
package console

import (
	"context"
	"io"
	"sync"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front/terminal"
)

// A Config is a host's options, checked and with their defaults filled in.
type Config struct {
	Invalid error // what is wrong with them

	Stdin           io.Reader
	Stdout, Stderr  io.Writer
	Do              func(job func())
	OnExit          func(code int)
	StopsOnTerminal bool

	RCFile   string
	Policy   sandbox.Policy
	Commands []command.Added
	Prompts  [2]string
	Settings settings.Plain
}

// A Console is one person's prompt.
type Console struct {
	config   Config
	states   *states.Registry
	server   *Server            // whose client it belongs to; nil if it has streams of its own
	executor *executor.Executor // nil without Config.Do
	terminal func() *terminal.Terminal
	// stopTerminal is for a stop that comes while no prompt is open.
	stopTerminal func() *terminal.Terminal

	// Any goroutine may use these.
	points        *debugger.Points
	preferences   preferences
	selection     selection
	asked         atomic.Pointer[atomic.Bool] // the latest .pause or .abort, set once it is spent
	debugging     atomic.Bool                 // Debug is running, and somebody may still answer a stop
	toldOfThreads atomic.Bool
	left          atomic.Bool             // its client has gone
	session       atomic.Pointer[session] // while a prompt is open

	// pending is the inputs of a paste that have yet to run. They are the open
	// session's, and outlast one that a step ends.
	pending []string

	state *lua.LState // the one that it was made for; nil for a pool
	home  *workspace  // in that state, and guarded with it
}

// New returns a console on L. It does not touch L.
func New(L *lua.LState, config Config) *Console { return newConsole(states.Single(L), config) }

func newConsole(registry *states.Registry, config Config) *Console {
	c := &Console{config: config, states: registry}
	c.preferences.settings = config.Settings
	c.terminal = sync.OnceValue(func() *terminal.Terminal {
		return terminal.New(config.Stdin, config.Stdout, config.Stderr, input.Language)
	})
	c.stopTerminal = sync.OnceValue(c.openStopTerminal)
	if config.Do != nil {
		c.executor = executor.New(config.Do)
	}
	if registry.Pooled() {
		c.points = debugger.NewPoints(registry.Refresh)
	} else {
		c.state, c.points = registry.Only().L, debugger.NewPoints(func() {})
	}
	return c
}

// sharesStates reports whether the host may run code while a prompt is open.
func (c *Console) sharesStates() bool { return c.executor != nil || c.states.Pooled() }

// Run converses on the console's own streams.
func (c *Console) Run(ctx context.Context) error {
	if c.config.Invalid != nil {
		return c.config.Invalid
	}
	s, err := c.openSession(ctx, c.terminal())
	if err != nil {
		return err
	}
	if c.executor != nil {
		s.converse(c.executor, nil)
		c.stopDebugging()
	} else {
		loop, here := executor.NewLoop()
		loop.ServeDuring(func() { s.converse(here, nil) })
		c.points.Abandon()
		if c.home != nil {
			c.home.debugger.Sync(c.state)
		}
	}
	return s.close()
}

// stopDebugging drops the console's points, its step and a .pause yet to be
// heard. It needs no state.
func (c *Console) stopDebugging() {
	if asked := c.asked.Load(); asked != nil {
		asked.Store(true)
	}
	c.debugging.Store(false)
	armed := c.points.Armed()
	c.points.Abandon()
	if armed && !c.states.Pooled() {
		c.states.Only().Ask(func(thread *lua.LState) { c.workspaceIn(thread) })
	}
}

// Prompting reports whether a session is open.
func (c *Console) Prompting() bool { return c.session.Load() != nil }

// Write prints above the text being typed.
func (c *Console) Write(p []byte) (int, error) { return c.terminal().Stdout().Write(p) }
