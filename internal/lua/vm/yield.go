package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Yield is the result of a Go function that yields its whole stack.
func Yield(L *lua.LState) int {
	raw := mirror.ThreadOf(L)
	if raw.Parent == nil {
		runtimeError(L, boundaryMessage)
	}
	if o, ok := raw.Stack.(*ownStack); ok {
		if o.slots[o.depth].nesting > 0 {
			runtimeError(L, boundaryMessage)
		}
		return -1
	}
	for record := raw.Frame; record.Caller != nil; record = record.Caller {
		if !calledByLua(record) {
			runtimeError(L, boundaryMessage)
		}
	}
	return -1
}

// calledByLua reports whether record runs in the same loop as its caller.
func calledByLua(record *mirror.Frame) bool {
	caller := record.Caller
	if caller.Function.IsG {
		return false
	}
	op := instructionAt(caller).Op()
	return op == lua.OP_CALL || op == lua.OP_TAILCALL
}

// runCalled runs the function that Go code has just called. A host's function
// may yield in there without asking, which is then undone and refused.
func (t *thread) runCalled(base *mirror.Frame) {
	resumer := t.raw.Parent
	if resumer == nil {
		t.state.execute(t.L, base)
		return
	}
	registers := mirror.ThreadOf(resumer).Registers
	top := registers.Top
	t.state.execute(t.L, base)
	if t.raw.Parent != resumer {
		registers.SetTop(top)
		t.raw.Parent, t.raw.G.CurrentThread = resumer, t.L
		runtimeError(t.L, boundaryMessage)
	}
}
