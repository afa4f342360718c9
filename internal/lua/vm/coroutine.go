package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A coroutine is a thread with stacks of its own and no goroutine. Resuming it
// runs the loop on it, and a yield makes that loop return. One that is
// abandoned is therefore plain garbage.

const (
	firstRegisters = 24
	// Storage is kept for reuse within these bounds.
	maxSpare          = 32
	maxSpareSlots     = 16
	maxSpareRegisters = 256
)

// storage is the memory behind a coroutine's stacks.
type storage struct {
	slots  []*mirror.Frame
	values []lua.LValue
}

// ownThread holds all parts of a coroutine, so that it takes one allocation.
type ownThread struct {
	L         lua.LState
	registers mirror.Registers
	stack     ownStack
}

// NewCoroutine returns a coroutine that will run the Lua function body. L must
// belong to a state from NewState.
func NewCoroutine(L *lua.LState, body *lua.LFunction) *lua.LState {
	s, parts := stateOf(L), new(ownThread)
	mirror.InitThread(&parts.L, &parts.registers, L)
	parts.stack.install(&parts.L, s)
	parts.registers.GrowBy, parts.registers.MaxSize = firstRegisters, s.limits.StackSize
	parts.L.Panic = throwReworded
	s.charge(coroutineBytes)
	if last := len(s.spare) - 1; last >= 0 {
		parts.stack.setSlots(s.spare[last].slots)
		parts.registers.Values = s.spare[last].values
		s.spare[last] = storage{}
		s.spare = s.spare[:last]
	} else {
		parts.registers.Values = make([]lua.LValue, firstRegisters)
	}
	parts.L.Push(body)
	return &parts.L
}

// recycle takes the storage of a coroutine that has returned.
func (o *ownStack) recycle() {
	s, registers := o.state, o.raw.Registers
	if len(s.spare) < maxSpare && len(o.slots) <= maxSpareSlots && len(registers.Values) <= maxSpareRegisters {
		clear(registers.Values)
		for _, unused := range o.slots {
			unused.Function = nil
		}
		s.spare = append(s.spare, storage{o.slots, registers.Values})
	}
	o.slots, o.frames, registers.Values, registers.Top = nil, nil, nil, 0
}

// Status returns what coroutine.status says of co when L asks.
func Status(L, co *lua.LState) string {
	raw := mirror.ThreadOf(co)
	switch {
	case co == L:
		return "running"
	case co.Dead || co.IsClosed():
		return "dead"
	case co.Parent != nil || co == co.G.MainThread || raw.Frame != nil && raw.Frame.Function.IsG && !isResumable(raw.Frame):
		return "normal"
	case raw.Frame == nil && raw.Registers.Top == 0 && topRecord(co) == nil:
		return "dead" // a host's thread that has no function
	}
	return "suspended"
}
