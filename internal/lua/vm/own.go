package vm

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Limits of our own threads; docs/limits.md lists them.
const (
	maxFrames    = 20000   // calls in progress in one thread
	maxNesting   = 200     // calls made from Go, through all resumers
	maxRegisters = 1 << 22 // values in one thread

	// What an error handler may use beyond those.
	handlerFrames    = 500
	handlerNesting   = 50
	handlerRegisters = 1 << 16
)

// slot holds a frame. Slots never move, since the VM keeps pointers to frames.
type slot struct {
	mirror.Frame
	nesting int // how many frames up to here were called from Go
}

// ownStack is the frame stack of a thread that we made. It starts empty and
// grows as far as the limit.
type ownStack struct {
	slots []*slot // slots[0] stands for the Go code below the first frame
	depth int
	thread

	outerNesting int            // of the resumers
	yielded      *lua.LFunction // the Go function in which a coroutine waits
}

// ownThread holds all parts of a thread, so that it takes one allocation.
type ownThread struct {
	L         lua.LState
	registers mirror.Registers
	stack     ownStack
}

// NewState returns a state without libraries whose stacks grow as deep as Lua
// 5.1's and whose errors have 5.1's wording.
func NewState() *lua.LState {
	L := lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 1, RegistrySize: 256, RegistryMaxSize: maxRegisters, RegistryGrowStep: 1024})
	L.Options.CallStackSize = 1024 // for the threads that a host makes with NewThread
	L.G.MainThread, L.G.CurrentThread = L, L
	s := newState()
	s.noFrames = []*slot{{Frame: mirror.Frame{Function: &lua.LFunction{IsG: true}}}}
	new(ownStack).install(L, s)
	return L
}

func (o *ownStack) install(L *lua.LState, s *state) {
	raw := mirror.ThreadOf(L)
	o.thread = thread{L: L, raw: raw, state: s, alarm: &s.alarm}
	o.slots = s.noFrames
	raw.SetStack(o)
	raw.Loop, raw.Panic, raw.KeepUpvalues = enter, throwReworded, true
}

// run executes the function that was just pushed or, without a base, a
// coroutine that the host resumes.
func (o *ownStack) run(base *mirror.Frame) {
	o.raw.Panic = throwReworded // LState.PCall and Resume replace it
	if base == nil {
		o.runResumed()
		return
	}
	top := o.slots[o.depth]
	top.nesting++
	if top.nesting+o.outerNesting > o.state.maxNesting {
		o.Pop()
		o.raw.Frame = o.Last()
		runtimeError(o.L, nestingMessage)
	}
	o.runCalled(base)
}

func (o *ownStack) Push(frame mirror.Frame) {
	depth := o.depth
	if depth+1 == len(o.slots) {
		o.grow()
	}
	top := o.slots[depth+1]
	// Field by field: a block copy stalls on the stores that have just built frame.
	top.Index, top.Function, top.Caller, top.PC = depth, frame.Function, frame.Caller, frame.PC
	top.Base, top.LocalBase, top.ReturnBase = frame.Base, frame.LocalBase, frame.ReturnBase
	top.Arguments, top.Results, top.TailCalls = frame.Arguments, frame.Results, frame.TailCalls
	top.nesting = o.slots[depth].nesting
	o.depth++
	switch {
	case frame.Function.IsG:
		if o.inLua {
			o.leaveLua()
		}
		if o.tracer != nil {
			o.traceGoCall(&top.Frame)
		}
	case !o.inLua:
		o.enterLua()
	}
}

// grow doubles the number of slots.
func (o *ownStack) grow() {
	block := make([]slot, max(len(o.slots), 3))
	slots := append(make([]*slot, 0, len(o.slots)+len(block)), o.slots...)
	for i := range block {
		slots = append(slots, &block[i])
	}
	o.slots = slots
	// The VM grows the registers by a fixed step, which alone would be quadratic.
	registers := o.raw.Registers
	registers.GrowBy = max(registers.GrowBy, len(registers.Values))
}

func (o *ownStack) Pop() *mirror.Frame {
	popped := o.slots[o.depth]
	o.depth--
	if o.slots[o.depth].Function.IsG == o.inLua {
		if o.inLua {
			o.leaveLua()
		} else {
			o.enterLua()
		}
	}
	return &popped.Frame
}

func (o *ownStack) Last() *mirror.Frame {
	if o.depth == 0 {
		return nil
	}
	return &o.slots[o.depth].Frame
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
		t.raw.CloseUpvalues(stack.At(depth).Base, len(t.raw.Registers.Values))
	}
	t.raw.KeepUpvalues = true // LState.PCall has just reset it
}

func (o *ownStack) Sp() int                    { return o.depth }
func (o *ownStack) At(index int) *mirror.Frame { return &o.slots[index+1].Frame }
func (o *ownStack) IsFull() bool               { return o.depth >= o.state.maxFrames }
func (o *ownStack) IsEmpty() bool              { return o.depth == 0 }
func (o *ownStack) FreeAll()                   {}

// withHeadroom runs an error handler, for which there must be room even when
// the error is a stack overflow.
func (t *thread) withHeadroom(handle func()) {
	s, registers := t.state, t.raw.Registers
	frames, nesting, size := s.maxFrames, s.maxNesting, registers.MaxSize
	defer func() { s.maxFrames, s.maxNesting, registers.MaxSize = frames, nesting, size }()
	s.maxFrames, s.maxNesting = maxFrames+handlerFrames, maxNesting+handlerNesting
	if t.guest == nil {
		registers.MaxSize = max(maxRegisters, len(registers.Values)) + handlerRegisters
	}
	handle()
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
	if keep := o.depth + spare; len(o.slots) > 4*keep {
		o.slots = slices.Clone(o.slots[:keep])
	}
	for _, unused := range o.slots[o.depth+1:] {
		unused.Function = nil
	}
}
