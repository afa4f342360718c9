package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/layout"
)

// repair does what 5.1 does where the VM has given up with message, and reports
// whether there was such a thing. The VM then goes on with the instruction.
func (f fault) repair(message string) bool {
	t := threadOf(f.L)
	if t == nil || t.guest != nil {
		return false // a host's state keeps its own rules
	}
	switch instruction := instructionAt(f.frame); {
	case strings.HasPrefix(message, "for statement "):
		return f.convertLoop(instruction)
	case strings.HasPrefix(message, "cannot perform "), message == "__unm undefined":
		return f.callMetamethod(t, instruction)
	}
	return false
}

// convertLoop lets strings that spell numbers control a numeric for.
func (f fault) convertLoop(instruction bytecode.Instruction) bool {
	var controls [3]float64 // initial value, limit, step
	for i := range controls {
		var ok bool
		if controls[i], ok = asNumber(f.operand(instruction.A() + i)); !ok {
			return false
		}
	}
	f.L.Pop(1)
	if instruction.Op() == lua.OP_FORPREP {
		controls[0] -= controls[2]
	} else {
		f.frame.PC-- // once more
	}
	for i, n := range controls {
		*f.register(instruction.A() + i) = lua.LNumber(n)
	}
	return true
}

func arithmeticEvent(op int) string {
	switch op {
	case lua.OP_ADD:
		return "__add"
	case lua.OP_SUB:
		return "__sub"
	case lua.OP_MUL:
		return "__mul"
	case lua.OP_DIV:
		return "__div"
	case lua.OP_MOD:
		return "__mod"
	case lua.OP_POW:
		return "__pow"
	case lua.OP_UNM:
		return "__unm"
	}
	return ""
}

// callMetamethod calls an arithmetic metamethod that is not a function, which
// the VM overlooks.
func (f fault) callMetamethod(t *thread, instruction bytecode.Instruction) bool {
	L, event := f.L, arithmeticEvent(instruction.Op())
	if event == "" {
		return false
	}
	left := f.operand(instruction.B())
	right := left
	if instruction.Op() != lua.OP_UNM {
		right = f.operand(instruction.C())
	}
	method := L.GetMetaField(left, event)
	if method == lua.LNil {
		method = L.GetMetaField(right, event)
	}
	if method == lua.LNil {
		return false
	}
	L.Replace(-1, method)
	L.Push(left)
	L.Push(right)
	Invoke(L, 2, 1)
	result := L.Get(-1)
	L.Pop(1)

	// The VM is about to store nil, so the result must wait until the next instruction.
	registers, index, alarm := layout.ThreadOf(L).Registers, f.frame.LocalBase+instruction.A(), t.alarm
	t.alarm = &t.state.hooked
	t.pending = func() {
		t.alarm, t.pending = alarm, nil
		registers.Values[index] = result
		registers.Top = max(registers.Top, index+1)
	}
	return true
}
