package command

import (
	"context"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

// A Console is all the parts that commands use. Only the table has the whole.
type Console interface {
	Output
	Printer
	Inspector
	Evaluator
	Memory
	Session
	Debugging
	Host
}

// Output is the user's screen.
type Output interface {
	// Println writes a line. Data in it must be made safe first.
	Println(text string)
	// Note prints a remark, which may hold any text.
	Note(format string, args ...any)
	// Remark prints advice where errors go.
	Remark(advice string)
	// Fail shows an error, and lets the command go on.
	Fail(err error)
	Palette() theme.Palette
	Screen() front.Screen
}

// A Printer turns values into text, by the user's settings.
type Printer interface {
	// Show keeps values as results and prints them.
	Show(values []lua.LValue) (firstResult int)
	// ShowVariable prints "name = value" on one line.
	ShowVariable(name string, value lua.LValue, remark string)
	// Brief returns a value on one short line, without colour.
	Brief(value lua.LValue) string
	// Unlimited returns the options that show all of a value.
	Unlimited() pretty.Options
	// WriteValue sends a value's text to out as it is made.
	WriteValue(out io.Writer, value lua.LValue, options pretty.Options) error
}

// An Inspector looks at the state, and runs none of its code.
type Inspector interface {
	State() *lua.LState
	Scope() scope.Scope
	HelpScope() help.Scope
	Permissions() sandbox.Permissions
}

// An Evaluator runs Lua code, and reports its errors.
type Evaluator interface {
	Inspector
	// Context ends at Ctrl-C.
	Context() context.Context
	// Enter runs code as if it were typed.
	Enter(source string)
	// Evaluate runs code in the prompt's scope. An empty chunk name is the prompt's.
	Evaluate(source, chunkName string) Outcome
	// Keep shows an outcome's values, and adds its code to what .save writes.
	Keep(Outcome)
	Call(fn lua.LValue, args ...lua.LValue) ([]lua.LValue, *vm.Error)
}

// An Outcome is what came of running code.
type Outcome struct {
	Source string
	Input  *compile.Input // nil after a syntax error
	Values []lua.LValue
	OK     bool
}

// Memory is what the console has kept of earlier inputs.
type Memory interface {
	LastInput() string
	// LastError is safe to show, and has its traceback.
	LastError() string
	Inputs() *inputlog.Log
	Locals() scope.Layer
	Results() (store *results.Store, name string)
	Settings() settings.Table
	Commands() Table
}

// A Session is the conversation that a command is part of.
type Session interface {
	// Later runs work once the command has given the state back, since it waits
	// for a person. If that succeeds, then runs with the state in hand, unless nil.
	Later(work func(context.Context) error, then func() error)
	// Exit ends the console.
	Exit(status int)
	// UsualStatus is that of an exit that names none.
	UsualStatus() int
}

// Debugging stops code and lets it go on.
type Debugging interface {
	Debugger() *debugger.Debugger
	// MayStop says why this console cannot stop code, or returns nil.
	MayStop() error
	// Stop returns the code that waits at this prompt, or nil.
	Stop() *debugger.Stop
	// Resume lets that code go on, once the command has returned.
	Resume(step debugger.Step) error
}

// Host is the program that owns the states, and runs its own code in them.
type Host interface {
	States() *states.Registry
	Selected() *states.State
	Select(*states.State)
	// HasState is false while a command runs without waiting for the host.
	HasState() bool
	// StoppedState returns the state whose code waits at this prompt, or nil.
	StoppedState() *states.State

	// MayReach says why the host's running code is out of reach, or returns nil.
	MayReach() error
	// BlindSpots says where a breakpoint cannot hit.
	BlindSpots(point *debugger.Point) []string
	// Pause and Abort act on running code, once the command has returned. With
	// insist, the error is raised again for as long as the code catches it.
	Pause(*states.State) error
	Abort(state *states.State, insist bool) error
	// Meanwhile runs work once the command has given the state back, and lets code
	// stop at the prompt during it.
	Meanwhile(work func(context.Context))
}
