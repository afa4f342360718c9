package vm

import (
	"cmp"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Limits bound each thread of a state from NewState. Zero means the default,
// which docs/limits.md lists.
type Limits struct {
	CallDepth int // calls in progress
	StackSize int // values
}

var defaultLimits = Limits{CallDepth: 20000, StackSize: 1 << 22}

const (
	maxNesting = 200 // calls made from Go, through all resumers

	// What an error handler may use beyond the limits.
	handlerFrames    = 500
	handlerNesting   = 50
	handlerRegisters = 1 << 16

	firstMainRegisters = 256
	// ownGrowStep is odd enough to mark our states in a field that never changes.
	ownGrowStep = 1021
	// hostThreadDepth is the default for the threads of NewThread, which
	// allocate all their frames at once.
	hostThreadDepth = 1024
)

// ownStack is the frame stack of a thread that we made. It starts empty and
// grows as far as the limit.
type ownStack struct {
	thread
	slots   []*mirror.Frame // which never move, since loops keep pointers to frames
	yielded *lua.LFunction  // the Go function in which a coroutine waits
}

// NewState returns a state without libraries whose stacks grow as deep as Lua
// 5.1's and whose errors have 5.1's wording.
func NewState(limits Limits) *lua.LState {
	threadDepth := cmp.Or(limits.CallDepth, hostThreadDepth)
	limits.CallDepth = cmp.Or(limits.CallDepth, defaultLimits.CallDepth)
	limits.StackSize = max(cmp.Or(limits.StackSize, defaultLimits.StackSize), firstMainRegisters)
	L := lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 1, RegistrySize: firstMainRegisters, RegistryMaxSize: limits.StackSize, RegistryGrowStep: ownGrowStep})
	L.Options.CallStackSize = threadDepth
	L.G.MainThread, L.G.CurrentThread = L, L
	s := newState()
	s.limits, s.maxFrames = limits, limits.CallDepth
	new(ownStack).install(L, s)
	return L
}

// SetLayout says how a state from NewState stores tables from now on. A state
// that gopher-lua's accessors or loop will ever read cannot be table.Packed.
func SetLayout(L *lua.LState, layout table.Layout) {
	stateOf(L).tables.Layout = layout
	for _, root := range []lua.LValue{L.G.Global, L.G.Registry, lua.LString("")} {
		table.Pack(L, root)
	}
}

// MayHaveWeakTables is false if no table of a state from NewState can be weak.
func MayHaveWeakTables(L *lua.LState) bool {
	tables := stateOf(L).tables
	return tables.Layout != table.Packed || tables.SawMode
}

func (o *ownStack) install(L *lua.LState, s *state) {
	o.init(L, s)
	o.raw.SetStack(o)
	o.raw.Loop, o.raw.KeepUpvalues = enter, true
}

func (o *ownStack) Tables() *table.Settings { return &o.state.tables }

func (o *ownStack) Push(frame mirror.Frame) {
	if o.depth == len(o.slots) {
		o.grow()
	}
	top := o.slots[o.depth]
	// Field by field: a block copy stalls on the stores that have just built frame.
	top.Function, top.PC, top.TailCalls = frame.Function, frame.PC, frame.TailCalls
	top.Base, top.LocalBase, top.ReturnBase = frame.Base, frame.LocalBase, frame.ReturnBase
	top.Arguments, top.Results = frame.Arguments, frame.Results
	o.depth++
	o.pushed(top)
}

// pushed follows a Push on either kind of stack.
func (t *thread) pushed(top *mirror.Frame) {
	t.keepLoop()
	if t.follow(top); t.tracer != nil && top.Function.IsG {
		t.traceGoCall(top)
	}
}

// keepLoop undoes what SetContext and RemoveContext do to the thread's loop.
// gopher-lua calls Push before it runs a function, and IsEmpty before it resumes one.
func (t *thread) keepLoop() { t.raw.Loop = enter }

// grow doubles the number of slots.
func (o *ownStack) grow() {
	block := make([]mirror.Frame, max(len(o.slots), 3))
	slots := slices.Grow(o.slots, len(block))
	for i := range block {
		if block[i].Index = len(slots); len(slots) > 0 {
			block[i].Caller = slots[len(slots)-1]
		}
		slots = append(slots, &block[i])
	}
	o.setSlots(slots)
	// gopher-lua grows the registers by a fixed step, which alone would be quadratic.
	o.registers.GrowBy = max(o.registers.GrowBy, len(o.registers.Values))
}

func (o *ownStack) setSlots(slots []*mirror.Frame) {
	o.slots, o.frames = slots, slots[:min(len(slots), o.state.limits.CallDepth)]
}

func (o *ownStack) Pop() *mirror.Frame {
	o.depth--
	popped := o.slots[o.depth]
	o.follow(popped.Caller)
	return popped
}

func (o *ownStack) Last() *mirror.Frame {
	if o.depth == 0 {
		return nil
	}
	return o.slots[o.depth-1]
}

// SetSp ends every protected call, ours or gopher-lua's.
func (o *ownStack) SetSp(depth int) {
	o.abandonFrames(depth)
	o.depth = depth
	o.follow(o.Last())
}

// abandonFrames closes the upvalues of the frames from depth on, and only those.
func (t *thread) abandonFrames(depth int) {
	if stack := t.raw.Stack; depth < stack.Sp() {
		t.closeUpvalues(stack.At(depth).Base)
	}
	t.raw.KeepUpvalues = true // LState.PCall has just reset it
}

func (o *ownStack) Sp() int                    { return o.depth }
func (o *ownStack) At(index int) *mirror.Frame { return o.slots[index] }
func (o *ownStack) IsFull() bool               { return o.depth >= o.state.maxFrames }

func (o *ownStack) IsEmpty() bool {
	o.keepLoop()
	return o.depth == 0
}

// FreeAll is the last thing that LState.Close does.
func (o *ownStack) FreeAll() {
	if o.L == o.L.G.MainThread && o.state.onClose != nil {
		o.state.onClose()
	}
}

// OnClose has LState.Close of a state from NewState call finish, which may run no Lua.
func OnClose(L *lua.LState, finish func()) { stateOf(L).onClose = finish }

// withHeadroom runs an error handler, for which there must be room even when
// the error is a stack overflow.
func (t *thread) withHeadroom(handle func()) {
	s, registers := t.state, t.registers
	frames, nesting, size := s.maxFrames, s.maxNesting, registers.MaxSize
	defer func() { s.maxFrames, s.maxNesting, registers.MaxSize = frames, nesting, size }()
	s.maxFrames, s.maxNesting = s.limits.CallDepth+handlerFrames, s.nestingLimit()+handlerNesting
	if t.guest == nil {
		registers.MaxSize = max(s.limits.StackSize, len(registers.Values)) + handlerRegisters
	}
	handle()
}

func (s *state) nestingLimit() int {
	if s.yieldsAnywhere {
		return defaultLimits.CallDepth
	}
	return maxNesting
}

// DropStale makes L's stacks let go of what calls that have ended left behind,
// so that a collection can free it.
func DropStale(L *lua.LState) {
	raw := mirror.ThreadOf(L)
	registers := raw.Registers
	clear(registers.Values[registers.Top:])
	o, ok := raw.Stack.(*ownStack)
	if !ok {
		return
	}
	const spare = 1024 // more than the registers of any frame
	if keep := registers.Top + spare; len(registers.Values) > 4*keep {
		registers.Values, registers.GrowBy = slices.Clip(slices.Clone(registers.Values[:keep])), keep
	}
	for _, unused := range o.slots[o.depth:] {
		unused.Function = nil
	}
	if keep := o.depth + spare; len(o.slots) > 4*keep {
		o.setSlots(slices.Clone(o.slots[:keep]))
	}
}
