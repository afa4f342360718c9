package command

import "github.com/gluap-lua/gluap/internal/console/debugger"

// aliases are other names for commands, unless a command has that name.
var aliases = map[string]string{
	"s": "step", "n": "next", "f": "finish", "c": "continue", "b": "break", "l": "where", "p": "print", "h": "help", "q": "exit",
	"quit": "exit", "list": "where", "backtrace": "bt",
}

// gdbWords are commands of gdb that we lack, with the nearest of ours.
var gdbWords = map[string]string{"r": "continue", "run": "continue", "cont": "continue", "fin": "finish", "info": "points", "tbreak": "break"}

// builtin is the one list of the console's own commands.
func builtin(c Console) Table {
	const general, inFrame, stepping = "Commands", "In a stopped frame", "Breakpoints and stepping"
	help, edit, files, reload := helpCommands{c}, editCommands{c}, fileCommands{c}, reloadCommands{c}
	run, session := runCommands{c}, sessionCommands{c}
	frames, breaks, points, steps := frameCommands{c}, breakCommands{c}, pointCommands{c}, stepCommands{c}
	return Table{
		{"help", "[settings]", "list the commands, or the settings", general, Text, help.help},
		{"doc", "EXPR", "show a value's documentation; ?EXPR is the same", general, Name, help.doc},
		{"source", "EXPR", "show a function's source", general, Name, help.source},
		{"edit", "[FUNCTION|FILE]", "edit that, or the last input, and run it", general, NameOrFile, edit.edit},
		{"load", "FILE", "run a file as if it were typed", general, File, files.load},
		{"save", "FILE", "write the inputs that succeeded; .save! overwrites", general, File, files.save},
		{"save!", "FILE", hidden, general, File, files.overwrite},
		{"reload", "MODULE", "load a module again, into its old table", general, Module, reload.reload},
		{"time", "CODE", "run code and show how long it took", general, Code, run.time},
		{"full", "[EXPR]", "page through all of a value, or of the last result", general, Code, run.full},
		{"history", "[COUNT]", "list the latest inputs", general, Text, session.history},
		{"clear", "", "clear the screen", general, Nothing, session.clear},
		{"print", "EXPR", hidden, general, Code, run.print},
		{"exit", "[STATUS]", "leave the console", general, Text, session.exit},

		{"bt", "", "list the frames, or the last error's", inFrame, Nothing, frames.backtrace},
		{"up", "[COUNT]", "select the caller's frame", inFrame, Text, frames.up},
		{"down", "[COUNT]", "select the frame that this one called", inFrame, Text, frames.down},
		{"frame", "[NUMBER]", "select a frame by its number in .bt", inFrame, Text, frames.frame},
		{"locals", "", "show the locals and upvalues", inFrame, Nothing, frames.locals},
		{"where", "", "show the source around the line", inFrame, Nothing, frames.where},

		{"break", "PLACE [if COND]", "stop at FILE:LINE, a LINE here or a function", stepping, NameOrFile, breaks.set},
		{"watch", "EXPR", "stop when a value changes", stepping, Name, points.watch},
		{"display", "EXPR", "show a value at every stop", stepping, Name, points.display},
		{"points", "", "list breakpoints, watches and displays", stepping, Nothing, points.points},
		{"disable", "[NUMBER...]", "switch those off, or what stopped here", stepping, Text, points.disable},
		{"enable", "NUMBER...", "switch them on again", stepping, Text, points.enable},
		{"delete", "NUMBER...|all", "remove them", stepping, Text, points.delete},
		{"step", "", "run to the next line, into calls", stepping, Nothing, steps.by(debugger.Into)},
		{"next", "", "run to the next line, over calls", stepping, Nothing, steps.by(debugger.Over)},
		{"finish", "", "run until this function has returned", stepping, Nothing, steps.by(debugger.Out)},
		{"continue", "", "go on; Ctrl-D is the same", stepping, Nothing, steps.by(debugger.Continue)},
	}
}
