// Package operator does in Go what gopher-lua's instructions do wrongly or
// slowly. Compiled code calls these helpers from its constants, so they need
// no global and work on any state.
//
// A helper takes no arguments and returns nothing. It finds its operands in the
// code before the call, and works on its caller's registers as an instruction
// would.
package operator

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A site is the place in a Lua function that a helper works for.
type site struct {
	L     *lua.LState
	frame *mirror.Frame
	pc    int
}

// enter returns the helper's site and operands. It was either called, or run in
// place of the call, in which case it has no frame.
func enter(L *lua.LState) (site, bytecode.Instruction) {
	frame := mirror.ThreadOf(L).Frame
	if frame.Function.IsG {
		frame = frame.Caller
	} else {
		frame.PC += bytecode.HelperWidth - 1
	}
	pc := frame.PC - bytecode.HelperWidth
	return site{L, frame, pc}, bytecode.Instruction(frame.Function.Proto.Code[pc])
}

// registers is good until something is called.
func (s site) registers() []lua.LValue {
	return mirror.ThreadOf(s.L).Registers.Values[s.frame.LocalBase:]
}

func (s site) get(operand int) lua.LValue {
	if operand >= bytecode.ConstantBit {
		return s.frame.Function.Proto.Constants[operand-bytecode.ConstantBit]
	}
	return mirror.ThreadOf(s.L).Registers.Values[s.frame.LocalBase+operand]
}

func (s site) set(register int, value lua.LValue) {
	registers, index := mirror.ThreadOf(s.L).Registers, s.frame.LocalBase+register
	registers.Values[index], registers.Top = value, max(registers.Top, index+1)
}

// hide takes the helper out of the chain of callers, so that errors and
// metamethods seem to come from the Lua function. The VM finds it again by
// itself when the helper returns.
func (s site) hide() { mirror.ThreadOf(s.L).Frame = s.frame }

func (s site) raise(format string, args ...any) {
	s.hide()
	vm.Raise(s.L, format, args...)
}

// reject raises the error for an operand of the wrong type.
func (s site) reject(action string, operand int, value lua.LValue) {
	s.raise("attempt to %s %s", action, bytecode.Culprit(s.frame.Function.Proto, s.pc, operand, value))
}

// metamethod returns the result of the handler that a, or else b, has for an
// event. It is Go's nil if there is none.
func (s site) metamethod(event string, a, b lua.LValue) lua.LValue {
	handler := handlerOf(s.L, a, event)
	if handler == lua.LNil {
		handler = handlerOf(s.L, b, event)
	}
	if handler == lua.LNil {
		return nil
	}
	if _, callable := handlerOf(s.L, handler, "__call").(*lua.LFunction); !callable && handler.Type() != lua.LTFunction {
		s.raise("attempt to call a %s value", handler.Type())
	}
	s.hide()
	s.L.Push(handler)
	s.L.Push(a)
	s.L.Push(b)
	s.L.Call(2, 1)
	result := s.L.Get(-1)
	s.L.Pop(1)
	return result
}

func handlerOf(L *lua.LState, value lua.LValue, event string) lua.LValue {
	if metatable := mirror.Metatable(L, value); metatable != nil {
		return metatable.RawGetString(event)
	}
	return lua.LNil
}

// Jump goes to the pc Ax, which may be too far for a JMP.
func Jump(L *lua.LState) int {
	s, operands := enter(L)
	s.frame.PC = operands.Ax()
	return 0
}
