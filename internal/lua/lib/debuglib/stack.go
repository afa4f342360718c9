package debuglib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func getinfo(L *lua.LState) int {
	thread, n := target(L)
	options := arg.OptString(L, n+1, "flnSu")
	frame := vm.Frame{Line: -1}
	if fn, ok := L.Get(n).(*lua.LFunction); ok {
		frame.Function = fn
	} else if _, ok := arg.ToNumber(L.Get(n)); !ok {
		vm.ArgError(L, n, "function or level expected")
	} else if frame, ok = vm.Level(thread, arg.Int(L, n)); !ok {
		return arg.Return(L, lua.LNil)
	}
	if strings.Trim(options, "flnSuL") != "" {
		vm.ArgError(L, n+1, "invalid option")
	}

	info, fn := table.New(L, 0, 0), frame.Function
	for _, option := range options {
		switch {
		case option == 'S':
			describeSource(L, info, fn)
		case option == 'l':
			table.SetString(L, info, "currentline", lua.LNumber(frame.Line))
		case option == 'u' && fn == nil:
			table.SetString(L, info, "nups", lua.LNumber(0))
		case option == 'u':
			table.SetString(L, info, "nups", lua.LNumber(len(fn.Upvalues)))
		case option == 'n':
			if frame = frame.Named(); frame.Name != "" || fn == nil {
				table.SetString(L, info, "name", lua.LString(frame.Name))
			}
			table.SetString(L, info, "namewhat", lua.LString(frame.NameKind))
		case option == 'f' && fn != nil:
			table.SetString(L, info, "func", fn)
		case option == 'L' && fn != nil && !fn.IsG:
			table.SetString(L, info, "activelines", activeLines(L, fn.Proto))
		}
	}
	return arg.Return(L, info)
}

// describeSource sets the fields of option S. A nil fn was lost to a tail call.
func describeSource(L *lua.LState, info *lua.LTable, fn *lua.LFunction) {
	source, short, what, first, last := "=(tail call)", "(tail call)", "tail", -1, -1
	if fn != nil && fn.IsG {
		source, short, what = "=[C]", "[C]", "C"
	} else if fn != nil {
		p := fn.Proto
		source, short, what, first, last = bytecode.ChunkName(p), p.SourceName, "Lua", p.LineDefined, p.LastLineDefined
		if first == 0 {
			what = "main"
		}
	}
	table.SetString(L, info, "source", lua.LString(source))
	table.SetString(L, info, "short_src", lua.LString(short))
	table.SetString(L, info, "linedefined", lua.LNumber(first))
	table.SetString(L, info, "lastlinedefined", lua.LNumber(last))
	table.SetString(L, info, "what", lua.LString(what))
}

func activeLines(L *lua.LState, p *lua.FunctionProto) *lua.LTable {
	lines := table.New(L, 0, 0)
	for _, line := range p.DbgSourcePositions {
		if line > 0 {
			table.SetInt(L, lines, line, lua.LTrue)
		}
	}
	return lines
}

// frameArgument returns the frame that a thread and a level select, and the
// number of the argument after them.
func frameArgument(L *lua.LState) (frame vm.Frame, next int) {
	thread, n := target(L)
	frame, ok := vm.Level(thread, arg.Int(L, n))
	if !ok {
		vm.ArgError(L, n, "level out of range")
	}
	return frame, n + 1
}

func getlocal(L *lua.LState) int {
	frame, n := frameArgument(L)
	name, place := frame.Local(arg.Int(L, n))
	if place == nil {
		return arg.Return(L, lua.LNil)
	}
	return arg.Return(L, lua.LString(name), *place)
}

func setlocal(L *lua.LState) int {
	frame, n := frameArgument(L)
	value := arg.Any(L, n+1)
	name, place := frame.Local(arg.Int(L, n))
	if place == nil {
		return arg.Return(L, lua.LNil)
	}
	*place = value
	return arg.Return(L, lua.LString(name))
}

// upvalueArgument returns the upvalue that a function and a number select, or nil.
func upvalueArgument(L *lua.LState) (name lua.LString, cell *lua.Upvalue) {
	index, fn := arg.Int(L, 2)-1, arg.Function(L, 1)
	if fn.IsG || index < 0 || index >= min(len(fn.Upvalues), len(fn.Proto.DbgUpvalues)) {
		return "", nil
	}
	return lua.LString(fn.Proto.DbgUpvalues[index]), fn.Upvalues[index]
}

func getupvalue(L *lua.LState) int {
	name, cell := upvalueArgument(L)
	if cell == nil {
		return 0
	}
	if cell.Value() == nil { // a prompt's local whose declaration has not run
		return arg.Return(L, name, lua.LNil)
	}
	return arg.Return(L, name, cell.Value())
}

func setupvalue(L *lua.LState) int {
	value := arg.Any(L, 3)
	name, cell := upvalueArgument(L)
	if cell == nil {
		return 0
	}
	cell.SetValue(value)
	return arg.Return(L, name)
}

func traceback(L *lua.LState) int {
	thread, n := target(L)
	level := 0
	if _, ok := arg.ToNumber(L.Get(n + 1)); ok {
		level = arg.Int(L, n+1)
	} else if thread == L {
		level = 1
	}
	heading := ""
	if L.GetTop() >= n {
		message, ok := arg.ToString(L.Get(n))
		if !ok {
			return arg.Return(L, L.Get(n))
		}
		heading = message + "\n"
	}
	return arg.Return(L, lua.LString(heading+vm.ThreadTraceback(thread, level)))
}
