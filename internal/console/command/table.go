package command

import "github.com/gluap-lua/gluap/internal/console/debugger"

// aliases are other names for commands, unless a command has that name.
var aliases = map[string]string{
	"s": "step", "n": "next", "f": "finish", "c": "continue", "b": "break", "l": "where", "p": "print", "h": "help", "q": "exit",
	"quit": "exit", "list": "where", "backtrace": "bt",
}

// gdbWords are commands of gdb that we lack, with the nearest of ours.
var gdbWords = map[string]string{"d": "delete", "r": "continue", "run": "continue", "cont": "continue", "fin": "finish", "info": "points", "tbreak": "break"}

// gdbInfo has our command for what may follow gdb's "info".
var gdbInfo = map[string]string{
	"locals": "locals", "args": "locals", "frame": "frame", "f": "frame", "stack": "bt", "s": "bt", "source": "where", "line": "where",
	"breakpoints": "points", "break": "points", "b": "points", "watchpoints": "points", "watch": "points", "display": "points",
}

// hostGroup heads the commands that reach the host's own code.
const hostGroup = "The host's states"

// builtin is the one list of the console's own commands.
func builtin(c Console) Table {
	const general, inFrame, stepping = "Commands", "In a stopped frame", "Breakpoints and stepping"
	help, edit, files, reload := helpCommands{c}, editCommands{c}, fileCommands{c}, reloadCommands{c}
	run, session := runCommands{c}, sessionCommands{c}
	frames, breaks, points, steps := frameCommands{c}, breakCommands{c}, pointCommands{c}, stepCommands{c}
	pool, profiler := stateCommands{c}, profileCommands{c}
	return Table{
		{"help", "[keys|settings]", "list the commands, the keys or the settings", general, Text, Anywhere, help.help},
		{"doc", "EXPR", "show a value's documentation; ?EXPR is the same", general, Name, InState, help.doc},
		{"source", "EXPR", "show a function's source", general, Name, InState, help.source},
		{"code", "FUNCTION", "list a function's instructions, as luac -l does", general, Name, InState, help.code},
		{"edit", "[FUNCTION|FILE]", "edit that, or the last input, and run it", general, NameOrFile, InState, edit.edit},
		{"load", "FILE", "run a file as if it were typed", general, File, InState, files.load},
		{"save", "FILE", "write the inputs that succeeded; .save! overwrites", general, File, InState, files.save},
		{"save!", "FILE", hidden, general, File, InState, files.overwrite},
		{"reload", "MODULE", "load a module again, into its old table", general, Module, InState, reload.reload},
		{"time", "CODE", "run code and show how long it took", general, Code, InState, run.time},
		{"profile", "CODE|5s", "list the slow functions, in CODE or in the host", general, Code, Anywhere, profiler.profile},
		{"full", "[EXPR]", "page through all of a value, or of the last result", general, Code, InState, run.full},
		{"history", "[COUNT]", "list the latest inputs", general, Text, Anywhere, session.history},
		{"clear", "", "clear the screen", general, Nothing, Anywhere, session.clear},
		{"print", "EXPR", hidden, general, Code, InState, run.print},
		{"exit", "[STATUS]", "leave the console", general, Text, Anywhere, session.exit},

		{"bt", "", "list the frames, or the last error's", inFrame, Nothing, InState, frames.backtrace},
		{"up", "[COUNT]", "select the caller's frame", inFrame, Text, InState, frames.up},
		{"down", "[COUNT]", "select the frame that this one called", inFrame, Text, InState, frames.down},
		{"frame", "[NUMBER]", "select a frame by its number in .bt", inFrame, Text, InState, frames.frame},
		{"locals", "", "show the locals and upvalues", inFrame, Nothing, InState, frames.locals},
		{"where", "[LINE]", "show the source around its line, or that", inFrame, Text, InState, frames.where},

		{"break", "PLACE [if COND]", "stop at FILE:LINE, a LINE here or a function", stepping, NameOrFile, InAnyState, breaks.set},
		{"watch", "EXPR", "stop when a value changes", stepping, Name, InState, points.watch},
		{"display", "EXPR", "show a value at every stop", stepping, Name, InState, points.display},
		{"points", "", "list breakpoints, watches and displays", stepping, Nothing, InAnyState, points.points},
		{"disable", "[NUMBER...]", "switch those off, or what stopped here", stepping, Text, InAnyState, points.disable},
		{"enable", "NUMBER...", "switch them on again", stepping, Text, InAnyState, points.enable},
		{"delete", "NUMBER...|all", "remove them", stepping, Text, InAnyState, points.delete},
		{"step", "", "run to the next line, into calls", stepping, Nothing, InState, steps.by(debugger.Into)},
		{"next", "", "run to the next line, over calls", stepping, Nothing, InState, steps.by(debugger.Over)},
		{"finish", "", "run until this function has returned", stepping, Nothing, InState, steps.by(debugger.Out)},
		{"continue", "", "go on; Ctrl-D is the same", stepping, Nothing, InState, steps.by(debugger.Continue)},

		{"states", "", "list them, with what each is doing", hostGroup, Nothing, Anywhere, pool.list},
		{"state", "NUMBER", "send inputs to that one", hostGroup, Text, Anywhere, pool.choose},
		{"pause", "[NUMBER]", "stop running code, by default the longest running", hostGroup, Text, Anywhere, pool.pause},
		{"abort", "[NUMBER]", "raise an error in it; .abort! gets past pcall", hostGroup, Text, Anywhere, pool.abort(false)},
		{"abort!", "[NUMBER]", hidden, hostGroup, Text, Anywhere, pool.abort(true)},
	}
}
