package repl

import (
	"context"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/pretty"
)

// Options configure a console. The zero value is a prompt on the process's
// standard streams that touches no file.
type Options struct {
	// Name is the chunk name that errors in inputs carry. The default is "stdin".
	Name string

	// Nil streams are the process's own, except that Stderr follows a given
	// Stdout. With a terminal at both ends the full editor is used.
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// StopsOnTerminal is for a command whose streams belong to its scripts. Code
	// that stops while no prompt is open then talks to the process's controlling
	// terminal, if it has one, and leaves those streams alone.
	StopsOnTerminal bool

	// Do runs each job that touches the state, in the host's loop or under its
	// lock, and returns when the job has. It may return without running the job
	// when the host is shutting down. Leave it nil if nothing else uses the state
	// meanwhile; jobs then run on the goroutine that called the console.
	Do func(job func())
	// OnExit is told the status after os.exit or .exit has ended the console.
	// Attached clients get their status themselves.
	OnExit func(code int)

	// RCFile is a Lua file to run before the first prompt.
	RCFile string
	// History is the file that keeps inputs between runs.
	History string

	// These take powers from the console, and Lua code cannot give them back. A
	// power is also off if the state lacks the standard library named beside it.
	NoFiles    bool // .load, .save, file names, source text (io)
	NoPrograms bool // the editor and the pager (os.execute or io.popen)
	NoModules  bool // .reload, and loading a module with Tab (require)
	NoDebugger bool // prompt.enter, .break, .watch and .pause (debug)

	// AllowDebugger gives the console its debugger in a state without the debug
	// library. The state's own code can then call prompt.enter, but gains nothing else.
	AllowDebugger bool

	// Commands are added to the built-in ones, or replace them.
	Commands []Command

	// The rest are the first values of the prompt module's settings.

	Prompts [2]string // for first and further lines; the default is "> ", ">> "
	Color   ColorMode
	Colors  pretty.Colors // by role, over the default ones

	NoHighlight, NoSuggestions, NoHints, NoAutoIndent bool

	// NoGoValues keeps printing, completion and help from looking at the Go value
	// in a userdata, and from asking its __index about that value's fields.
	NoGoValues bool

	// Completion's Locals, Globals and Recent are the console's to fill in.
	Completion complete.Options
	// ConfirmModules asks before Tab loads a module.
	ConfirmModules bool

	// Printing formats results. A limit of 0 is the prompt's default here, and a
	// negative one is none; a Width of 0 is the window's. Name, Column and Colors
	// are the console's to fill in.
	Printing pretty.Options

	Results      string // the name of the results table; the default is "_"
	NoResults    bool
	WeakResults  bool
	ResultsLimit int // how many are kept; the default is 1000

	// MemoryLimit, in MiB, stops an input with "not enough memory" when the heap
	// of the whole process passes it. The default is no limit.
	MemoryLimit int
	// PostMortem opens a prompt in the frame of an error that nothing catches.
	PostMortem bool
}

// A ColorMode says when to use colour.
type ColorMode int

const (
	// ColorAuto colours a terminal, unless TERM says that it is a dumb one. It
	// obeys NO_COLOR, CLICOLOR and CLICOLOR_FORCE.
	ColorAuto ColorMode = iota
	// ColorNever starts without colour, whatever the rc file says.
	ColorNever
	// ColorAlways colours any stream, and the results of Evaluate.
	ColorAlways
)

// A Command is typed as a dot and its name.
type Command struct {
	Name    string // letters, digits and "_", starting with a letter
	Summary string // its line in .help
	// Run has the state in hand, and gets the rest of the line. Ctrl-C ends ctx.
	Run func(ctx context.Context, L *lua.LState, argument string, out io.Writer) error
}
