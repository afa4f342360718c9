package operator

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/layout"
)

// The VM reads strings as numbers by Go's rules, where "010" is 8, but only
// after it has looked for a metamethod. So handlers in the string metatable can
// put that right at no cost to arithmetic on numbers.

// inlineOpcodes are the operations left to the VM once Install has run.
var inlineOpcodes = [...]int{lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_UNM}

// Install gives L's strings their arithmetic handlers, which pairs does not
// list. It wraps any handler that is already there.
func Install(L *lua.LState) {
	metatable := stringMetatable(L)
	if metatable == nil {
		return
	}
	inside := layout.TableOf(metatable)
	if len(inside.Keys) == 0 || inside.Strings == nil {
		return // LTable.Next cannot cope with a table whose keys are all unlisted
	}
	for _, opcode := range inlineOpcodes {
		if own := metatable.RawGetString(events[opcode]); !isWrapper(own) {
			mark := &lua.LUserData{Value: wrapped{own}, Metatable: lua.LNil}
			inside.Strings[events[opcode]] = L.NewClosure(stringHandler(opcode), mark)
		}
	}
}

// Installed reports whether the VM's arithmetic is right on L.
func Installed(L *lua.LState) bool {
	metatable := stringMetatable(L)
	return metatable != nil && isWrapper(metatable.RawGetString("__add"))
}

// IsWrappedEvent reports whether a store under key might displace one of
// Install's handlers, and so should be followed by Reinstall.
func IsWrappedEvent(key string) bool {
	for _, opcode := range inlineOpcodes {
		if key == events[opcode] {
			return true
		}
	}
	return false
}

// Reinstall is Install as a helper.
func Reinstall(L *lua.LState) int {
	enter(L)
	Install(L)
	return 0
}

func stringMetatable(L *lua.LState) *lua.LTable {
	metatable, _ := layout.GlobalOf(L).TypeMetatables[int(lua.LTString)].(*lua.LTable)
	return metatable
}

// wrapped marks one of Install's handlers, and holds the program's own.
type wrapped struct{ handler lua.LValue }

func isWrapper(handler lua.LValue) bool { return !layout.Identical(unwrap(handler), handler) }

// unwrap returns the program's own handler, or LNil, in place of one of ours.
func unwrap(handler lua.LValue) lua.LValue {
	if function, ok := handler.(*lua.LFunction); ok && function.IsG && len(function.Upvalues) > 0 && function.Upvalues[0] != nil {
		if mark, ok := function.Upvalues[0].Value().(*lua.LUserData); ok {
			if own, ok := mark.Value.(wrapped); ok {
				return own.handler
			}
		}
	}
	return handler
}

func stringHandler(opcode int) lua.LGFunction {
	return func(L *lua.LState) int {
		b, c := L.Get(1), L.Get(2)
		if opcode == lua.OP_UNM {
			c = b
		}
		s := site{L: L, frame: layout.ThreadOf(L).Frame}
		// Constants have no names, which suits a handler that was called by hand.
		operands := bytecode.ABC(opcode, 0, bytecode.ConstantBit, bytecode.ConstantBit)
		if caller := s.frame.Caller; caller != nil && !caller.Function.IsG {
			s.frame, s.pc = caller, caller.PC-1
			if i := bytecode.Instruction(caller.Function.Proto.Code[s.pc]); i.Op() == opcode {
				operands = i
			}
		}
		L.Push(s.coerceOrDelegate(opcode, operands, b, c))
		return 1
	}
}
