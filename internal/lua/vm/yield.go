package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A yield makes every loop on the thread return, and leaves the frames as they
// are. So it can cross only Go code that a frame says how to finish: a call,
// and if the state allows it a metamethod, an iterator or ProtectedCall.

// YieldAnywhere lets the coroutines of a state from NewState yield through
// pcall, xpcall, iterators and metamethods, which may then nest as deep as calls.
func YieldAnywhere(L *lua.LState) {
	s := stateOf(L)
	s.yieldsAnywhere = true
	s.maxNesting = s.nestingLimit()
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
	if t.raw.Parent == nil || t.barriers > 0 || t.guest != nil && !CanYield(t.L) {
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
			if crossing = true; caller.Function.IsG && (!isProtecting(caller) || record == raw.Frame) {
				return false
			}
		}
	}
	return !crossing || !stock && t != nil && t.state.yieldsAnywhere
}
