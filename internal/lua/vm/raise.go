package vm

import (
	"fmt"
	"reflect"
	"strconv"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Messages that programs match on.
const (
	interruptedMessage = "interrupted!"
	overflowMessage    = "stack overflow"
	nestingMessage     = "C stack overflow"
	boundaryMessage    = "attempt to yield across metamethod/C-call boundary"
)

const deepStack = 256 // frames

// Throw raises value as an error, unchanged.
func Throw(L *lua.LState, value lua.LValue) {
	throw(L, value, nil)
}

// Fail is Throw as the result of the Go function self. A panic costs as much as
// twenty calls, so where nothing but our loop lies between here and a
// ProtectedCall, the error leaves that loop as a yield would.
func Fail(L *lua.LState, self lua.LGFunction, value lua.LValue) int {
	t := threadOf(L)
	if t == nil || t.guest != nil || t.catchesAt == 0 || t.catchesAt != t.nesting || !t.isRunning(self) {
		Throw(L, value)
	}
	t.failure = newFailure(L, value, nil)
	return -1
}

// isRunning is false if other Go code has called fn directly, and may ignore its result.
func (t *thread) isRunning(fn lua.LGFunction) bool {
	return reflect.ValueOf(t.raw.Frame.Function.GFunction).Pointer() == reflect.ValueOf(fn).Pointer()
}

func throw(L *lua.LState, value lua.LValue, cause error) {
	if threadOf(L) == nil {
		L.Error(value, 0) // its protected calls count on this to close upvalues
	}
	panic(newFailure(L, value, cause))
}

func newFailure(L *lua.LState, value lua.LValue, cause error) *lua.ApiError {
	failure := &lua.ApiError{Type: lua.ApiErrorRun, Object: value, Cause: cause}
	// LState.PCall makes its own traceback unless there is one, in time quadratic
	// in the depth. Our protected calls need none.
	if top := mirror.ThreadOf(L).Frame; top != nil && top.Index > deepStack && threadOf(L) != nil && threadOf(L).hostCatches {
		failure.StackTrace = ThreadTraceback(L, 0)
	}
	return failure
}

// Raise raises an error from a Go function. The message starts with the place
// of the call, if Lua code made it.
func Raise(L *lua.LState, format string, args ...any) {
	Throw(L, lua.LString(callerPosition(L)+fmt.Sprintf(format, args...)))
}

// ArgError raises an error about argument n of the running Go function.
func ArgError(L *lua.LState, n int, message string) {
	frame, _ := Level(L, 0)
	if frame = frame.Named(); frame.NameKind == "method" {
		if n--; n == 0 {
			Raise(L, "calling '%s' on bad self (%s)", frame.Name, message)
		}
	}
	if frame.Name == "" {
		frame.Name = "?"
	}
	Raise(L, "bad argument #%d to '%s' (%s)", n, frame.Name, message)
}

// Where returns "file:line: " for the function at a level of L's stack, or ""
// if that is no Lua function.
func Where(L *lua.LState, level int) string {
	record, isTailCall := recordAt(L, level)
	if isTailCall {
		return ""
	}
	return position(record)
}

// runtimeError raises an error of the language itself, which has a place only
// if Lua code is running.
func runtimeError(L *lua.LState, message string) {
	Throw(L, lua.LString(faultPosition(mirror.ThreadOf(L).Frame)+message))
}

// culprit describes a value that cannot be worked on, and names it if it is in
// a register of the running function.
func culprit(L *lua.LState, operand int, value lua.LValue) string {
	if operand >= bytecode.ConstantBit {
		return "a " + value.Type().String() + " value"
	}
	top := mirror.ThreadOf(L).Frame
	return bytecode.Culprit(top.Function.Proto, currentPC(top), operand, value)
}

// uncallable is culprit for the value at an index of the registers.
func (t *thread) uncallable(function int, value lua.LValue) string {
	operand := bytecode.ConstantBit
	if top := t.raw.Frame; top != nil && !top.Function.IsG && function < top.LocalBase+int(top.Function.Proto.NumUsedRegisters) {
		operand = function - top.LocalBase
	}
	return culprit(t.L, operand, value)
}

// faultPosition is position for errors of the language, which 5.1 places even
// in a stripped chunk.
func faultPosition(top *mirror.Frame) string {
	if top != nil && !top.Function.IsG && bytecode.IsStripped(top.Function.Proto) {
		return top.Function.Proto.SourceName + ":0: "
	}
	return position(top)
}

// callerPosition returns the place of the Lua code that is running or that
// called the running Go function.
func callerPosition(L *lua.LState) string {
	top := mirror.ThreadOf(L).Frame
	if top != nil && top.Function.IsG {
		return position(top.Caller)
	}
	return faultPosition(top)
}

func position(record *mirror.Frame) string {
	if record == nil || record.Function.IsG {
		return ""
	}
	proto := record.Function.Proto
	line := lineAt(proto, currentPC(record))
	if line <= 0 {
		return ""
	}
	return proto.SourceName + ":" + strconv.Itoa(line) + ": "
}
