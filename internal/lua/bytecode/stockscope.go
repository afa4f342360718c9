package bytecode

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// Where a block ends can be read off the jumps around it, except for a "do"
// block. But every statement keeps its temporaries just above the locals. So a
// local is alive as long as the code goes on to use its register or a higher
// one, until it puts a temporary there.

// inStockScope reports whether local, which has been declared by now, is still
// in scope. The names are those of the lower registers.
func inStockScope(p *lua.FunctionProto, local stockLocal, later []stockLocal, names []string, now int) bool {
	lastEnd := p.DbgLocals[local.register].EndPc
	if isHidden(local.DbgLocalInfo) && At(p, min(lastEnd+1, len(p.Code)-1)).A() <= local.register {
		lastEnd++ // a loop's step needs them
	}
	next := slices.IndexFunc(later, func(other stockLocal) bool { return other.register <= local.register })
	isLast := !slices.ContainsFunc(later, func(other stockLocal) bool { return other.register == local.register })
	end := min(enclosingBlockEnd(p, local), lastEnd+1)
	if isLast || now >= end {
		return now < end
	}

	lastUse := local.start - 1
	for pc := local.start; pc < end; pc += width(p, pc) {
		if pc >= later[next].start || isTemporary(p, pc, local.register, later[next]) || namesOuter(p, pc, local.Name, names) {
			return now <= lastUse
		}
		if reads, writes := registersOf(p, pc); max(slices.Max(reads), writes) >= local.register {
			lastUse = pc
		}
	}
	return true
}

// enclosingBlockEnd returns the pc after the innermost branch or loop that
// holds a declaration.
func enclosingBlockEnd(p *lua.FunctionProto, local stockLocal) int {
	end := len(p.Code)
	loopEnds := map[int]int{} // by their starts, to which inner jumps may lead too
	for pc := 0; pc < len(p.Code); pc += width(p, pc) {
		i := At(p, pc)
		target := pc + 1 + i.Offset()
		switch {
		case !i.IsJump():
		case pc == local.start-1 && isHidden(local.DbgLocalInfo): // the way into its loop
		case pc < local.start && target > local.start:
			end = min(end, target)
		case pc >= local.start && (target < local.start || target == local.start && i.Op() == lua.OP_FORLOOP):
			loopEnds[target] = pc + 1
		case pc >= local.start && target == local.start && isHidden(local.DbgLocalInfo) && At(p, pc-1).Op() == lua.OP_TFORLOOP:
			loopEnds[target] = pc + 1
		}
	}
	for _, loopEnd := range loopEnds {
		end = min(end, loopEnd)
	}
	return end
}

// isTemporary reports whether the instruction at pc gives a register a value for
// its own statement to use, or for the next declaration that is no higher.
func isTemporary(p *lua.FunctionProto, pc, register int, next stockLocal) bool {
	if !overwrites(p, pc, register) {
		return false
	}
	line, tested := p.DbgSourcePositions[pc], false
	for pc += width(p, pc); pc < min(next.start, len(p.Code)); pc += width(p, pc) {
		i, sameStatement := At(p, pc), p.DbgSourcePositions[pc] <= line
		reads, writes := registersOf(p, pc)
		switch isRead := slices.Contains(reads, register); {
		case isRead && sameStatement && i.Op() == lua.OP_TEST:
			tested = true // by an "if", or by an "and" whose value is yet to come
		case tested && !sameStatement:
			return true
		case isRead && takesOnlyTemporaries(i, register):
			return true
		case isRead && writes != register:
			return sameStatement && writes < register
		case overwrites(p, pc, register) && sameStatement:
			tested = false
		case overwrites(p, pc, register), i.Op() == lua.OP_CALL && i.C() == 1:
			return false // another statement has come
		case i.IsJump() && i.Offset() < 0 && !sameStatement:
			return false
		}
	}
	return tested || next.register == register || line >= p.DbgSourcePositions[max(next.start-1, 0)]
}

func overwrites(p *lua.FunctionProto, pc, register int) bool {
	i := At(p, pc)
	_, highest := registersOf(p, pc)
	return i.A() <= register && register <= highest && i.Op() != lua.OP_FORLOOP && i.Op() != lua.OP_TFORLOOP
}

func takesOnlyTemporaries(i Instruction, register int) bool {
	switch i.Op() {
	case lua.OP_CALL, lua.OP_TAILCALL, lua.OP_SETGLOBAL, lua.OP_SETUPVAL, lua.OP_CONCAT, lua.OP_SETLIST:
		return true
	case lua.OP_SETTABLE, lua.OP_SETTABLEKS:
		return i.B() == register
	}
	return false
}

// namesOuter reports whether the instruction at pc uses a variable that a local
// of the given name would hide.
func namesOuter(p *lua.FunctionProto, pc int, name string, lower []string) bool {
	switch i := At(p, pc); i.Op() {
	case lua.OP_GETGLOBAL, lua.OP_SETGLOBAL:
		return Constant(p, i.Bx()) == lua.LString(name)
	case lua.OP_GETUPVAL, lua.OP_SETUPVAL:
		return p.DbgUpvalues[i.B()] == name
	}
	reads, writes := registersOf(p, pc)
	return name[0] != '(' && slices.ContainsFunc(append(reads, writes), func(r int) bool { return 0 <= r && r < len(lower) && lower[r] == name })
}

// registersOf returns the registers that the instruction at pc reads, which
// start with a -1, and the highest that it writes, or -1.
func registersOf(p *lua.FunctionProto, pc int) (reads []int, writes int) {
	i := At(p, pc)
	a, b, c := i.A(), i.B(), i.C()
	reads = []int{-1}
	read := func(operands ...int) {
		reads = append(reads, slices.DeleteFunc(operands, func(rk int) bool { return rk >= ConstantBit })...)
	}
	span := func(first, last int) {
		for ; first <= last; first++ {
			read(first)
		}
	}
	switch writes = a; i.Op() {
	case lua.OP_MOVE, lua.OP_MOVEN, lua.OP_UNM, lua.OP_NOT, lua.OP_LEN, lua.OP_TESTSET:
		read(b)
	case lua.OP_LOADNIL:
		writes = b
	case lua.OP_SELF, lua.OP_GETTABLE, lua.OP_GETTABLEKS, lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD, lua.OP_POW:
		read(b, c)
	case lua.OP_CONCAT:
		span(b, c)
	case lua.OP_CALL, lua.OP_TAILCALL:
		span(a, a+max(b-1, 0))
	case lua.OP_VARARG:
		writes = a + max(b-2, 0)
	case lua.OP_CLOSURE:
		for word := pc + 1; word < pc+width(p, pc); word++ {
			if capture := At(p, word); capture.Op() == lua.OP_MOVE {
				read(capture.B())
			}
		}
	case lua.OP_FORPREP, lua.OP_FORLOOP, lua.OP_TFORLOOP:
		span(a, a+2)
		writes = -1
	case lua.OP_SETGLOBAL, lua.OP_SETUPVAL, lua.OP_TEST, lua.OP_SETLIST:
		read(a)
		writes = -1
	case lua.OP_SETTABLE, lua.OP_SETTABLEKS:
		read(a, b, c)
		writes = -1
	case lua.OP_EQ, lua.OP_LT, lua.OP_LE:
		read(b, c)
		writes = -1
	case lua.OP_RETURN:
		if writes = -1; b != 1 {
			span(a, a+max(b-2, 0))
		}
	case lua.OP_JMP, lua.OP_NOP, lua.OP_CLOSE:
		writes = -1
	}
	return reads, writes
}
