package lower

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// maxGrowth is the most words that one instruction becomes.
const maxGrowth = 8

// instruction lowers what starts at pc, and returns the pc after it.
func (l *lowering) instruction(pc int) (next int) {
	i := l.from.Code[pc]
	switch op := i.Op(); op {
	case lua.OP_MOVE:
		return l.moves(pc)
	case lua.OP_NEWTABLE:
		return l.newTable(pc)
	case lua.OP_GETTABLE:
		if _, ok := l.stringOperand(i.C()); ok {
			op = lua.OP_GETTABLEKS
		}
		l.emit(bytecode.ABx(op, i.A(), i.Bx()))
	case lua.OP_SETTABLE:
		if _, ok := l.stringOperand(i.B()); ok {
			op = lua.OP_SETTABLEKS
		}
		l.emit(bytecode.ABx(op, i.A(), i.Bx()))
	case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD, lua.OP_POW, lua.OP_UNM, lua.OP_LEN, lua.OP_CONCAT:
		l.callHelper(op, i)
	case lua.OP_FORPREP:
		l.callHelper(op, i)
		l.jump(i, pc)
	case lua.OP_JMP, lua.OP_FORLOOP:
		l.jump(i, pc)
	case lua.OP_VARARG:
		l.vararg(i)
	default:
		return l.carryOver(pc)
	}
	return pc + 1
}

// carryOver copies an instruction and the words that belong to it.
func (l *lowering) carryOver(pc int) (next int) {
	i := l.from.Code[pc]
	next = pc + l.from.Width(pc)
	for ; pc < next; pc++ {
		l.begin(pc)
		l.emit(l.from.Code[pc])
	}
	if i.Op() == lua.OP_SETLIST && i.B() == 0 {
		l.callHelper(sealList, i)
	}
	return next
}

// moves makes a run of moves on one line a single step. The later ones stay
// whole instructions, so a jump may land among them.
func (l *lowering) moves(pc int) (next int) {
	code := l.from.Code
	for next = pc + 1; next-pc <= bytecode.MaxBC && code[next].Op() == lua.OP_MOVE && l.lineOf(next) == l.line; {
		next++
	}
	op := lua.OP_MOVE
	if next > pc+1 {
		op = lua.OP_MOVEN
	}
	l.emit(bytecode.ABC(op, code[pc].A(), code[pc].B(), next-pc-1))
	for pc++; pc < next; pc++ {
		l.carryOver(pc)
	}
	return next
}

func (l *lowering) stringOperand(operand int) (lua.LString, bool) {
	if operand < bytecode.ConstantBit {
		return "", false
	}
	text, ok := l.from.Constants[operand-bytecode.ConstantBit].(lua.LString)
	return text, ok
}

// jump lowers a jump. One that growth might put out of range goes to a helper
// just after it, which the code that does not jump steps over.
func (l *lowering) jump(i bytecode.Instruction, pc int) {
	j := jump{at: len(l.to.Code), target: pc + 1 + i.Offset()}
	if distance := max(i.Offset(), -i.Offset()); distance < bytecode.MaxOffset/maxGrowth {
		l.emit(i)
	} else {
		l.emit(bytecode.Jump(i.Op(), i.A(), 1))
		l.emit(bytecode.Jump(lua.OP_JMP, 0, bytecode.HelperWidth))
		j.at = len(l.to.Code)
		l.callHelper(farJump, 0)
	}
	l.jumps = append(l.jumps, j)
}

// vararg keeps "a = ..." from erasing the registers above a. Our own code never
// asks for that, but luac's does.
func (l *lowering) vararg(i bytecode.Instruction) {
	if i.B() != 2 {
		l.emit(i)
		return
	}
	l.emit(bytecode.ABC(lua.OP_VARARG, l.spare, 2, 0))
	l.emit(bytecode.ABC(lua.OP_MOVE, i.A(), l.spare, 0))
}
