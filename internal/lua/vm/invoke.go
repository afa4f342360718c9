package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Invoke is LState.Call, with 5.1's error for a value that cannot be called.
func Invoke(L *lua.LState, arguments, results int) {
	own, ok := mirror.ThreadOf(L).Stack.(*ownStack)
	if !ok {
		callee := L.Get(-arguments - 1)
		if callee.Type() != lua.LTFunction && table.Metafield(L, callee, "__call").Type() != lua.LTFunction {
			runtimeError(L, "attempt to call a "+callee.Type().String()+" value")
		}
		L.Call(arguments, results)
		return
	}
	own.invoke(own.registers.Top-arguments-1, results, false)
}

// Apply calls function and returns its first result.
func Apply(L *lua.LState, function lua.LValue, arguments ...lua.LValue) lua.LValue {
	registers := mirror.ThreadOf(L).Registers
	first := registers.Top
	if !registers.Grow(1 + len(arguments)) {
		runtimeError(L, overflowMessage)
	}
	registers.Values[first], registers.Top = function, first+1+len(arguments)
	spread(registers.Values[first+1:registers.Top], arguments)
	Invoke(L, len(arguments), 1)
	registers.Top = first
	return registers.Values[first]
}

// invoke is callNested for Go code, which may itself run under either loop.
func (t *thread) invoke(function, results int, mayYield bool) (yielded bool) {
	if t.ownLoop {
		return t.callNested(function, results, mayYield)
	}
	t.useOwnLoop(true)
	yielded = t.callNested(function, results, mayYield)
	t.useOwnLoop(false)
	return yielded
}

// callNested calls the value at an index of the registers, with those above it
// as arguments, in a loop of its own.
func (t *thread) callNested(function, results int, mayYield bool) (yielded bool) {
	outer := t.level
	t.descend(mayYield)
	if frame := t.pushPlain(function, results); frame == nil {
		yielded = t.run(t.push(function, results))
	} else if result := t.execute(frame.Index); result != returned {
		yielded = result == suspended || t.runStock(frame)
	}
	t.level = outer
	return yielded
}

// callAbove calls a metamethod from the index just past a frame's registers, and
// leaves one result there. The last argument may be Go's nil, for none.
func (t *thread) callAbove(function int, handler, a, b, c lua.LValue) (yielded bool) {
	t.registers.Top = function
	t.reserve(4)
	call := t.registers.Values[function : function+4]
	if call[0], call[1], call[2], t.registers.Top = handler, a, b, function+3; c != nil {
		call[3], t.registers.Top = c, function+4
	}
	return t.callNested(function, 1, t.state.yieldsAnywhere)
}

// descend counts a call that takes room on Go's stack.
func (t *thread) descend(mayYield bool) {
	if t.nesting >= t.state.maxNesting {
		runtimeError(t.L, nestingMessage)
	}
	if t.nesting++; !mayYield {
		t.barriers++
	}
}

// run runs the top frame, which is new, until it returns or the thread yields.
func (t *thread) run(frame *mirror.Frame) (yielded bool) {
	if frame.Function.IsG {
		return t.callGo(frame)
	}
	if t.tracer != nil {
		t.announce(frame)
	}
	return t.runLua(frame)
}

func (t *thread) runLua(frame *mirror.Frame) (yielded bool) {
	if programOf(frame.Function.Proto) != nil {
		if result := t.execute(frame.Index); result != handedOn {
			return result == suspended
		}
	}
	return t.runStock(frame)
}

// callGo runs the Go function of the top frame. If that yields, its frame stays.
func (t *thread) callGo(frame *mirror.Frame) (yielded bool) {
	count := frame.Function.GFunction(t.L)
	if count < 0 {
		t.checkYield()
		return true
	}
	t.returnFromGo(frame, count)
	return false
}

func (t *thread) returnFromGo(frame *mirror.Frame, count int) {
	registers := t.registers
	first := registers.Top - count
	if count > 0 {
		t.state.chargeFor(registers.Values[first])
	}
	if count == 1 && frame.Results == 1 {
		registers.Values[frame.ReturnBase], registers.Top = registers.Values[first], frame.ReturnBase+1
	} else {
		t.reserve(frame.Results)
		t.deliver(frame, first, count)
	}
	t.pop(frame)
}

// deliver gives a frame's caller the results that it wants, out of count values
// or, if that is negative, all up to the top.
func (t *thread) deliver(frame *mirror.Frame, first, count int) {
	registers, wanted := t.registers, frame.Results
	if count < 0 {
		count = registers.Top - first
	}
	if wanted < 0 {
		wanted = count
	}
	registers.Top = frame.ReturnBase + wanted
	spread(registers.Values[frame.ReturnBase:registers.Top], registers.Values[first:first+count])
}

// reserve makes room for so many values above the top.
func (t *thread) reserve(values int) {
	if values > len(t.registers.Values)-t.registers.Top {
		t.growRegisters(values)
	}
}

func (t *thread) growRegisters(values int) {
	if !t.registers.Grow(values) {
		runtimeError(t.L, overflowMessage)
	}
}

func (t *thread) pushValues(values ...lua.LValue) {
	t.reserve(len(values))
	first := t.registers.Top
	t.registers.Top += len(values)
	spread(t.registers.Values[first:t.registers.Top], values)
}

// begin fills a frame in for a call of the value at an index of the registers.
func begin(frame *mirror.Frame, callee *lua.LFunction, function, arguments, results int) {
	frame.Function, frame.PC, frame.TailCalls = callee, 0, 0
	frame.Base, frame.LocalBase, frame.ReturnBase = function, function+1, function
	frame.Arguments, frame.Results = arguments, results
}

// push makes the frame for a call of the value at an index of the registers,
// with those above it as arguments.
func (t *thread) push(function, results int) *mirror.Frame {
	callee, ok := t.registers.Values[function].(*lua.LFunction)
	if !ok {
		callee = t.callThroughHandler(function)
	}
	arguments := t.registers.Top - function - 1
	localBase := function + 1
	if !callee.IsG {
		localBase = t.arrange(callee.Proto, localBase, arguments)
	}

	var frame *mirror.Frame
	if t.guest == nil && t.depth < len(t.frames) && t.tracer == nil {
		frame = t.frames[t.depth]
		begin(frame, callee, function, arguments, results)
		t.depth++
	} else {
		frame = t.pushOnStack(callee, function, arguments, results)
	}
	frame.LocalBase, t.raw.Frame = localBase, frame
	return frame
}

// pushPlain is push for most calls: of our code without "...", on a thread of
// ours that has room and no hook. For any other it does nothing and returns nil.
func (t *thread) pushPlain(function, results int) *mirror.Frame {
	values := t.registers.Values
	callee, ok := values[function].(*lua.LFunction)
	if !ok || callee.IsG || t.guest != nil || t.tracer != nil || t.depth >= len(t.frames) {
		return nil
	}
	p := programOf(callee.Proto)
	if p == nil || p.isVararg || function+p.size >= len(values) {
		return nil
	}
	frame, arguments := t.frames[t.depth], t.registers.Top-function-1
	for i := min(arguments, p.parameters); i < p.cleared; i++ {
		values[function+1+i] = lua.LNil
	}
	begin(frame, callee, function, arguments, results)
	t.raw.Frame, t.depth = frame, t.depth+1
	return frame
}

func (t *thread) pushOnStack(callee *lua.LFunction, function, arguments, results int) *mirror.Frame {
	stack := t.raw.Stack
	if stack.IsFull() {
		runtimeError(t.L, overflowMessage)
	}
	frame := mirror.Frame{Caller: t.raw.Frame}
	begin(&frame, callee, function, arguments, results)
	stack.Push(frame)
	if t.guest != nil {
		t.guest.learnFrames()
	}
	return stack.Last()
}

// callThroughHandler puts the __call of the value at an index before it.
func (t *thread) callThroughHandler(function int) *lua.LFunction {
	value := t.registers.Values[function]
	handler := t.handlerFunction(value, &callEvent, &t.state.callHint)
	if handler == nil {
		runtimeError(t.L, "attempt to call "+t.uncallable(function, value))
	}
	t.reserve(1)
	values := t.registers.Values
	for i := t.registers.Top; i > function; i-- {
		values[i] = values[i-1]
	}
	values[function] = handler
	t.registers.Top++
	return handler
}

// arrange readies the registers of a Lua function as gopher-lua does, and
// returns where they start. Extra arguments stay below those.
func (t *thread) arrange(proto *lua.FunctionProto, first, arguments int) (localBase int) {
	size, parameters := int(proto.NumUsedRegisters), int(proto.NumParameters)
	cleared := size
	if p := programOf(proto); p != nil {
		cleared = p.cleared
	}
	t.reserve(parameters + size + 1)
	values, localBase := t.registers.Values, first
	if proto.IsVarArg&lua.VarArgIsVarArg == 0 {
		for i := min(arguments, parameters); i < cleared; i++ {
			values[first+i] = lua.LNil
		}
		t.registers.Top = first + size
		return first
	}

	localBase += max(arguments, parameters)
	spread(values[localBase:localBase+max(cleared, parameters+1)], values[first:first+min(arguments, parameters)])
	spread(values[first:first+parameters], nil)
	if t.registers.Top = localBase + size; proto.IsVarArg&lua.VarArgNeedsArg != 0 {
		extra := values[first+parameters : localBase]
		arg := table.New(t.L, len(extra), 1)
		table.SetList(t.L, arg, 0, extra)
		table.SetString(t.L, arg, "n", mirror.Number(t.L, float64(len(extra))))
		values[localBase+parameters] = arg
	}
	return localBase
}

// replaceFrame makes a tail call whose first count registers are ready.
func (t *thread) replaceFrame(frame *mirror.Frame, callee *lua.LFunction, function, count int) {
	if t.openTop > frame.LocalBase {
		t.closeUpvalues(frame.LocalBase)
	}
	values := t.registers.Values
	spread(values[frame.Base:frame.Base+1+count], values[function:])
	frame.Function, frame.PC, frame.LocalBase = callee, 0, frame.Base+1
	frame.TailCalls++
}

// sync records that frame is on top, after the loop has called and returned
// without telling the stack.
func (t *thread) sync(frame *mirror.Frame) {
	t.raw.Frame, t.depth = frame, frame.Index+1
	if t.guest != nil {
		t.guest.setDepth(t.depth)
	}
}

// pop takes frame, and any that the loop has left above it, off the stack.
func (t *thread) pop(frame *mirror.Frame) {
	if t.raw.Frame, t.depth = frame.Caller, frame.Index; t.guest != nil {
		t.guest.popFrom(frame)
	}
}
