package bytecode

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// gopher-lua's compiler lists locals in order with a true StartPc, but it files
// each EndPc under the local's register instead of its own entry. So entry r
// tells where the last local in register r ended, and the rest must be worked
// out from the code.

// A stockLocal is a declaration, and the register that it was given.
type stockLocal struct {
	*lua.DbgLocalInfo
	register int
	start    int // the first pc of the statement's scope
}

// stockLocals is ActiveLocals for a prototype from gopher-lua's compiler.
func stockLocals(p *lua.FunctionProto, pc int) []string {
	parameters := int(p.NumParameters)
	if p.IsVarArg&lua.VarArgHasArg != 0 && parameters < len(p.DbgLocals) && p.DbgLocals[parameters].Name == "arg" {
		parameters++
	}
	parameters = min(parameters, len(p.DbgLocals))
	var names []string
	for _, parameter := range p.DbgLocals[:parameters] {
		names = append(names, parameter.Name)
	}

	all := stockDeclarations(p, parameters)
	var latest []int // the declaration that each register had last, up to pc
	for i := 0; i < len(all) && all[i].start <= pc; i++ {
		latest = append(latest[:min(all[i].register-parameters, len(latest))], i)
	}
	for _, i := range latest {
		if !inStockScope(p, all[i], all[i+1:], names, pc) {
			break
		}
		names = append(names, all[i].Name)
	}
	return names
}

func stockDeclarations(p *lua.FunctionProto, parameters int) (all []stockLocal) {
	for rest, free := p.DbgLocals[parameters:], parameters; len(rest) > 0; {
		first, count := stockGroup(p, rest, free)
		first = max(min(first, free), parameters)
		start := rest[count-1].StartPc // a loop's hidden locals start with its own
		for i, local := range rest[:count] {
			all = append(all, stockLocal{local, first + i, start})
		}
		rest, free = rest[count:], first+count
	}
	return all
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
