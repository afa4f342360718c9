package bytecode

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// gopher-lua's compiler lists locals in order with a true StartPc, but it files
// each EndPc under the local's register instead of its own entry. So entry r
// tells where the last local in register r ended, and the rest must be worked
// out from the code.

// stockLocals is ActiveLocals for a prototype from gopher-lua's compiler.
func stockLocals(p *lua.FunctionProto, pc int) []string {
	var active []*lua.DbgLocalInfo
	parameters := int(p.NumParameters)
	if p.IsVarArg&lua.VarArgHasArg != 0 && parameters < len(p.DbgLocals) && p.DbgLocals[parameters].Name == "arg" {
		parameters++
	}
	parameters = min(parameters, len(p.DbgLocals))
	active = append(active, p.DbgLocals[:parameters]...)
	for rest := p.DbgLocals[parameters:]; len(rest) > 0 && rest[0].StartPc <= pc; {
		first, count := stockGroup(p, rest, len(active))
		active = active[:max(min(first, len(active)), parameters)]
		active, rest = append(active, rest[:count]...), rest[count:]
	}

	var names []string
	for register, local := range active {
		start := local.StartPc
		for next := register + 1; isHidden(active[next-1]) && next < len(active); next++ {
			start = active[next].StartPc // a loop's hidden locals last as long as its own
		}
		if register >= parameters && !stockInScope(p, register, start, pc) {
			break
		}
		names = append(names, local.Name)
	}
	return names
}

// stockGroup returns the first register and the number of the locals that are
// declared together at the start of a list. No register above free is possible.
func stockGroup(p *lua.FunctionProto, locals []*lua.DbgLocalInfo, free int) (first, count int) {
	const hidden = 3
	if isHidden(locals[0]) && len(locals) > hidden {
		step := locals[hidden].StartPc
		if entry := Instruction(p.Code[step-1]); entry.IsJump() { // a NOP if the body is empty
			step += entry.Offset()
		}
		loop := Instruction(p.Code[step])
		if loop.Op() == lua.OP_TFORLOOP {
			return loop.A(), min(hidden+loop.C(), len(locals))
		}
		return loop.A(), hidden + 1
	}

	start := locals[0].StartPc
	for count = 1; count < len(locals) && locals[count].StartPc == start && !isHidden(locals[count]); {
		count++
	}
	first = lastResult(p, start) + 1 - count
	closure := Instruction(p.Code[start])
	if first == free || closure.Op() != lua.OP_CLOSURE || closure.A()+1-count > free {
		return first, count
	}
	// A local function is listed before its value, not after. But the closure may
	// also be a temporary, which the next statement stores.
	switch Instruction(p.Code[start+width(p, start)]).Op() {
	case lua.OP_SETGLOBAL, lua.OP_SETTABLE, lua.OP_SETTABLEKS:
		if closure.A() == first+count {
			return first, count
		}
	}
	return closure.A() + 1 - count, count
}

func isHidden(local *lua.DbgLocalInfo) bool { return strings.HasPrefix(local.Name, "(") }

// lastResult returns the highest register that the instruction before end sets.
func lastResult(p *lua.FunctionProto, end int) int {
	register := -1
	for pc := 0; pc < end; pc += width(p, pc) {
		switch i := Instruction(p.Code[pc]); i.Op() {
		case lua.OP_LOADNIL:
			register = i.B()
		case lua.OP_CALL:
			register = i.A() + i.C() - 2
		case lua.OP_VARARG:
			register = i.A() + i.B() - 2
		case lua.OP_JMP, lua.OP_NOP:
		default:
			register = i.A()
		}
	}
	return register
}

// stockInScope looks for signs that the scope which began at start is over by now.
func stockInScope(p *lua.FunctionProto, register, start, now int) bool {
	if now < start || now > p.DbgLocals[register].EndPc+1 {
		return false
	}
	for pc := 0; pc <= now; pc += width(p, pc) {
		switch i := Instruction(p.Code[pc]); {
		case i.Op() == lua.OP_CALL && pc >= start && i.A() <= register:
			return false // it has become a temporary
		case i.IsJump() && pc < start && start < pc+1+i.Offset() && pc+1+i.Offset() <= now:
			return false // there is a way around its declaration
		}
	}
	return true
}
