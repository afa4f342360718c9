package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A yield makes every loop on the thread return, and leaves the frames as they
// are. So it can cross only Go code that a frame says how to finish: a call,
// and if the state allows it a metamethod, an iterator, ProtectedCall or Relay.

// YieldAnywhere lets the coroutines of a state from NewState yield through
// pcall, xpcall, iterators and metamethods, which may then nest as deep as calls.
func YieldAnywhere(L *lua.LState) {
	s := stateOf(L)
	s.yieldsAnywhere = true
	s.maxNesting = s.nestingLimit()
}

// isResumable reports whether frame is that of a ProtectedCall or a Relay.
func isResumable(frame *mirror.Frame) bool { return frame.Function.IsG && frame.PC > 0 }

// relayPC marks the frame of a Relay. Those of ProtectedCall have 1 or 2.
const relayPC = 3

// Relay ends a Go function with a call, whose results are its own. Its stack
// must be just the callee and the arguments.
func Relay(L *lua.LState) int {
	t := hold(L)
	defer t.release()
	frame := t.raw.Frame
	if frame.PC = relayPC; t.invokeFrom(frame, frame.LocalBase) {
		return -1
	}
	return t.relayedResults(frame)
}

func (t *thread) relayedResults(relaying *mirror.Frame) int {
	relaying.PC = 0
	return t.registers.Top - relaying.LocalBase
}

// invokeFrom makes the call that a resumable frame waits for.
func (t *thread) invokeFrom(frame *mirror.Frame, function int) (yielded bool) {
	if t.guest != nil && !t.ownLoop {
		Invoke(t.L, t.registers.Top-function-1, lua.MultRet)
		return false
	}
	// gopher-lua drops a frame after a tail call to Go, and it would be the wrong one.
	mayYield := t.state.yieldsAnywhere && (frame.Caller == nil || !isStock(frame.Caller) || instructionAt(frame.Caller).Op() != lua.OP_TAILCALL)
	return t.invoke(function, lua.MultRet, mayYield)
}

// Yield is the result of a Go function that yields its whole stack.
func Yield(L *lua.LState) int {
	if !CanYield(L) {
		runtimeError(L, boundaryMessageOf(L))
	}
	return -1
}

func boundaryMessageOf(L *lua.LState) string {
	if s := stateOf(L); s != nil && s.yieldsAnywhere {
		return "attempt to yield across C-call boundary"
	}
	return boundaryMessage
}

// checkYield is for a Go function that has yielded, perhaps without asking.
func (t *thread) checkYield() {
	if t.failure == nil && (t.raw.Parent == nil || t.barriers > 0 || t.guest != nil && !CanYield(t.L)) {
		runtimeError(t.L, boundaryMessageOf(t.L))
	}
}

// CanYield reports whether the running Go function may yield.
func CanYield(L *lua.LState) bool {
	raw, t := mirror.ThreadOf(L), threadOf(L)
	if raw.Parent == nil || t != nil && t.barriers > 0 {
		return false
	}
	if t != nil && t.guest == nil {
		return true
	}
	// We may not have seen all the calls in a guest. And gopher-lua's loop may be
	// the one to resume it, which can finish nothing but a call of its own.
	stock, crossing := false, false
	for record := raw.Frame; record.Caller != nil; record = record.Caller {
		caller := record.Caller
		stock = stock || isStock(caller)
		if !calledByLua(record) {
			if crossing = true; caller.Function.IsG && (!isResumable(caller) || record == raw.Frame) {
				return false
			}
		}
	}
	return !crossing || !stock && t != nil && t.state.yieldsAnywhere
}
