package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Frame describes a call in progress. A frame from Stack or Level is live until
// that call returns; one from an Error is only a description.
type Frame struct {
	Function  *lua.LFunction // nil at a Level that a tail call has replaced
	Line      int            // -1 if unknown, as in Go functions
	PC        int            // the instruction that a Lua function is at
	Name      string         // as the caller spells it, or ""
	NameKind  string         // "global", "local", "upvalue", "field", "method" or ""
	TailCalls int            // how many calls this one has replaced

	thread *lua.LState
	record *mirror.Frame
}

// Thread returns the thread of a live frame, or nil.
func (f Frame) Thread() *lua.LState { return f.thread }

// Stack returns the live frames of thread, innermost first, and then those of
// the threads that resumed it.
func Stack(thread *lua.LState) []Frame {
	var frames []Frame
	for ; thread != nil; thread = thread.Parent {
		frames = appendFrames(frames, thread, 0)
	}
	return frames
}

// Depth counts the calls in progress in thread and its resumers, those that
// tail calls have replaced included.
func Depth(thread *lua.LState) int {
	depth := 0
	for ; thread != nil; thread = thread.Parent {
		for record := mirror.ThreadOf(thread).Frame; record != nil; record = record.Caller {
			depth += 1 + record.TailCalls
		}
	}
	return depth
}

// Level returns a frame of thread alone, counted as debug.getinfo does: 0 is
// the running function, and each call that a tail call replaced has a level.
// The frame has no name until Named is called.
func Level(thread *lua.LState, level int) (Frame, bool) {
	record, isTailCall := recordAt(thread, level)
	if record == nil || isTailCall {
		return Frame{Line: -1}, isTailCall
	}
	return describe(thread, record), true
}

// Named returns a frame from Level with its name, which takes a pass over the
// caller's code.
func (f Frame) Named() Frame {
	if f.record != nil {
		f.Name, f.NameKind = calleeName(f.record)
	}
	return f
}

func recordAt(thread *lua.LState, level int) (record *mirror.Frame, isTailCall bool) {
	for record = topRecord(thread); record != nil && level > 0; {
		level -= 1 + record.TailCalls
		if caller := record.Caller; caller == nil && hasHostBelow(thread, record.Function) {
			record = &mirror.Frame{Index: -1, Function: hostFunction(thread)}
		} else {
			record = caller
		}
	}
	return record, level < 0
}

// hasHostBelow reports whether the outermost function of thread was called by
// a host. lua5.1 shows a C function there, and programs count on its level.
func hasHostBelow(thread *lua.LState, outermost *lua.LFunction) bool {
	return thread == thread.G.MainThread && !outermost.IsG
}

func hostFunction(L *lua.LState) *lua.LFunction {
	return L.NewFunction(func(*lua.LState) int { return 0 })
}

// topRecord returns the innermost frame that users see. In a waiting coroutine
// that is the yield, which is off the stack already.
func topRecord(thread *lua.LState) *mirror.Frame {
	raw := mirror.ThreadOf(thread)
	if o, ok := raw.Stack.(*ownStack); ok && o.yielded != nil {
		top := raw.Registers.Top
		return &mirror.Frame{Index: o.depth, Function: o.yielded, Caller: raw.Frame, Base: top, LocalBase: top}
	}
	return raw.Frame
}

// appendFrames adds the frames of thread from its top down to depth.
func appendFrames(frames []Frame, thread *lua.LState, depth int) []Frame {
	type place struct {
		proto *lua.FunctionProto
		pc    int
	}
	// Finding a name takes a pass over the caller, and deep stacks repeat.
	names := map[place][2]string{}
	for record := topRecord(thread); record != nil && record.Index >= depth; record = record.Caller {
		frame := describe(thread, record)
		if caller := record.Caller; caller != nil && record.TailCalls == 0 && record.Index > depth {
			at := place{caller.Function.Proto, caller.PC}
			name, known := names[at]
			if !known {
				name[0], name[1] = calleeName(record)
				names[at] = name
			}
			frame.Name, frame.NameKind = name[0], name[1]
		}
		frames = append(frames, frame)
	}
	return frames
}

func describe(thread *lua.LState, record *mirror.Frame) Frame {
	frame := Frame{Function: record.Function, Line: -1, TailCalls: record.TailCalls, thread: thread, record: record}
	if !record.Function.IsG {
		frame.PC = currentPC(record)
		frame.Line = lineAt(record.Function.Proto, frame.PC)
	}
	return frame
}

// calleeName returns the name by which the function of record was called.
func calleeName(record *mirror.Frame) (name, kind string) {
	caller := record.Caller
	if caller == nil || caller.Function.IsG || record.TailCalls > 0 {
		return "", ""
	}
	return bytecode.CallName(caller.Function.Proto, currentPC(caller))
}

func instructionAt(record *mirror.Frame) bytecode.Instruction {
	return bytecode.At(record.Function.Proto, currentPC(record))
}

func currentPC(record *mirror.Frame) int { return max(record.PC-1, 0) }

func lineAt(proto *lua.FunctionProto, pc int) int {
	if pc >= len(proto.DbgSourcePositions) {
		return -1
	}
	return proto.DbgSourcePositions[pc]
}
