package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/number"
)

// throwReworded is our LState.Panic, which gopher-lua calls with an error value
// on top of the stack. It gives gopher-lua's own errors 5.1's wording.
func throwReworded(L *lua.LState) {
	raw := mirror.ThreadOf(L)
	failure := newFailure(L, raw.Registers.Values[raw.Registers.Top-1], nil)
	if text, ok := failure.Object.(lua.LString); ok && mayBeVMError(raw) {
		f := fault{L: L, frame: raw.Frame}
		original := strings.TrimPrefix(strings.TrimPrefix(string(text), stockPosition(raw.Frame)), " ")
		if message := f.reword(original); message != "" {
			failure.Object = lua.LString(faultPosition(f.frame) + message)
		}
	}
	panic(failure)
}

// mayBeVMError is false where a stock state's error function may be raising a
// program's own text.
func mayBeVMError(raw *mirror.Thread) bool {
	_, own := raw.Stack.(*ownStack)
	return raw.Frame != nil && (own || !raw.Frame.Function.IsG)
}

// stockPosition returns what gopher-lua puts before a message.
func stockPosition(record *mirror.Frame) string {
	for record != nil && record.Function.IsG {
		record = record.Caller
	}
	if record == nil {
		return ""
	}
	proto := record.Function.Proto
	return proto.SourceName + ":" + number.Format(float64(lineAt(proto, currentPC(record)))) + ":"
}

// A fault is the frame in which the VM has raised an error.
type fault struct {
	L     *lua.LState
	frame *mirror.Frame
}

// reword returns 5.1's text for a message of the VM, or "" for any other.
func (f fault) reword(message string) string {
	switch message {
	case "stack overflow", "registry overflow":
		return overflowMessage
	case "table index is nil", "table index is NaN":
		return message
	case "too many recursions in gettable":
		return "loop in gettable"
	case "too many recursions in settable":
		return "loop in settable"
	}
	if types, ok := strings.CutPrefix(message, "attempt to compare "); ok {
		if left, right, _ := strings.Cut(types, " with "); left == right {
			return "attempt to compare two " + left + " values"
		}
		return message
	}
	if rest, ok := strings.CutPrefix(message, "attempt to index a non-table object("); ok {
		kind, _, _ := strings.Cut(rest, ")")
		return "attempt to index " + f.indexed(kind)
	}
	if !isStock(f.frame) {
		return ""
	}

	instruction := instructionAt(f.frame)
	switch {
	case message == "attempt to call a non-function object":
		if instruction.Op() == lua.OP_TFORLOOP {
			// 5.1 describes the copy of the iterator that it calls.
			return "attempt to call " + bytecode.Culprit(f.frame.Function.Proto, currentPC(f.frame), instruction.A()+3, f.operand(instruction.A()))
		}
		return "attempt to call " + f.culprit(instruction.A())
	case message == "__len undefined":
		return "attempt to get length of " + f.culprit(instruction.B())
	case message == "__unm undefined":
		return "attempt to perform arithmetic on " + f.culprit(instruction.B())
	case strings.HasPrefix(message, "cannot perform concat "):
		return "attempt to concatenate " + f.concatenated(instruction, message)
	case strings.HasPrefix(message, "cannot perform "):
		if _, ok := asNumber(f.operand(instruction.B())); ok {
			return "attempt to perform arithmetic on " + f.culprit(instruction.C())
		}
		return "attempt to perform arithmetic on " + f.culprit(instruction.B())
	case strings.HasPrefix(message, "for statement "):
		for i, part := range [...]string{"initial value", "limit", "step"} {
			if _, ok := asNumber(f.operand(instruction.A() + i)); !ok {
				return "'for' " + part + " must be a number"
			}
		}
	}
	return ""
}

// indexed describes the value of the given type that could not be indexed. It
// has a name unless it was found along an __index chain.
func (f fault) indexed(kind string) string {
	register := -1
	if isStock(f.frame) {
		switch instruction := instructionAt(f.frame); instruction.Op() {
		case lua.OP_GETTABLE, lua.OP_GETTABLEKS, lua.OP_SELF:
			register = instruction.B()
		case lua.OP_SETTABLE, lua.OP_SETTABLEKS:
			register = instruction.A()
		}
	}
	if register < 0 || f.operand(register).Type().String() != kind {
		return "a " + kind + " value"
	}
	return f.culprit(register)
}

// concatenated describes the operand at fault in a chain, which is joined from
// the right. The message gives the types of the pair that failed.
func (f fault) concatenated(instruction bytecode.Instruction, message string) string {
	_, types, _ := strings.Cut(message, " between ")
	kind, right, _ := strings.Cut(types, " and ")
	if kind == "string" || kind == "number" {
		kind = right
	}
	for register := instruction.C(); register >= instruction.B(); register-- {
		if f.operand(register).Type().String() == kind {
			if register == instruction.C() && f.operand(register-1).Type().String() == kind {
				register--
			}
			return f.culprit(register)
		}
	}
	return "a " + kind + " value"
}

// operand returns the value of a register or a constant.
func (f fault) operand(index int) lua.LValue {
	if index >= bytecode.ConstantBit {
		return f.frame.Function.Proto.Constants[index-bytecode.ConstantBit]
	}
	if value := mirror.ThreadOf(f.L).Registers.Values[f.frame.LocalBase+index]; value != nil {
		return value
	}
	return lua.LNil
}

func (f fault) culprit(index int) string {
	return bytecode.Culprit(f.frame.Function.Proto, currentPC(f.frame), index, f.operand(index))
}
