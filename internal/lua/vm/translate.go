package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A translator turns the instructions of one function into the loop's.
type translator struct {
	source    *bytecode.Function
	constants []constant
	named     []bool // which constants have their Name
	code      []instruction
	newTables [bytecode.MaxRegisters]int // the latest NEWTABLE of each register
}

// byOperands has the first of the three variants of an operator.
var byOperands = [...]opcode{
	lua.OP_ADD: opAddRR, lua.OP_SUB: opSubtractRR, lua.OP_MUL: opMultiplyRR, lua.OP_DIV: opDivideRR,
	lua.OP_MOD: opModuloRR, lua.OP_LT: opLessRR, lua.OP_LE: opAtMostRR,
}

// unchanged has the instructions that need only their registers.
var unchanged = [...]opcode{
	lua.OP_MOVE: opMove, lua.OP_LOADNIL: opNil, lua.OP_GETUPVAL: opGetUpvalue, lua.OP_SETUPVAL: opSetUpvalue,
	lua.OP_UNM: opNegate, lua.OP_NOT: opNot, lua.OP_LEN: opLength, lua.OP_CONCAT: opConcat,
	lua.OP_CALL: opCall, lua.OP_TAILCALL: opTailCall, lua.OP_RETURN: opReturn,
	lua.OP_CLOSE: opClose, lua.OP_CLOSURE: opClosure, lua.OP_VARARG: opVararg,
}

func translate(f *bytecode.Function) ([]instruction, []reuseNote) {
	t := translator{
		source:    f,
		constants: make([]constant, len(f.Constants)),
		named:     make([]bool, len(f.Constants)),
		code:      make([]instruction, len(f.Code)),
	}
	for i, value := range f.Constants {
		n, _ := value.(lua.LNumber)
		t.constants[i].Key, t.constants[i].number = value, float64(n)
	}
	for pc := 0; pc < len(f.Code); pc += f.Width(pc) {
		i := f.Code[pc]
		in := &t.code[pc]
		in.pc, in.a, in.b, in.c = int32(pc), uint8(i.A()), uint8(i.B()), uint8(i.C())
		in.op = t.specialise(in, i, pc)
		in.does = in.op
	}
	return t.code, t.planReuse()
}

// specialise fills in the rest of an instruction's operands, and returns its opcode.
func (t *translator) specialise(in *instruction, i bytecode.Instruction, pc int) opcode {
	switch op := i.Op(); op {
	case lua.OP_LOADK:
		in.kb = &t.constants[i.Bx()]
		return opConstant
	case lua.OP_LOADBOOL:
		in.b, in.c = uint8(min(i.B(), 1)), uint8(min(i.C(), 1))
		return opBool
	case lua.OP_GETGLOBAL:
		in.kc = t.name(i.Bx())
		return opGetGlobal
	case lua.OP_SETGLOBAL:
		in.kb = t.name(i.Bx())
		return opSetGlobal
	case lua.OP_GETTABLE, lua.OP_SELF:
		return t.get(in, i)
	case lua.OP_SETTABLE:
		in.kb, in.kc = t.operand(i.B()), t.operand(i.C())
		if isString(in.kb) {
			in.kb = t.name(i.B() - bytecode.ConstantBit)
			return opSetField
		}
		return opSetIndex
	case lua.OP_NEWTABLE:
		t.newTables[in.a] = pc
		in.n, in.c = int32(listSize(i.B())), uint8(min(i.C(), math.MaxUint8))
		return opNewTable
	case lua.OP_SETLIST:
		return t.setList(in, i, pc)
	case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD:
		return t.variant(in, i)
	case lua.OP_POW:
		in.kb, in.kc = t.operand(i.B()), t.operand(i.C())
		return opPower
	case lua.OP_LT, lua.OP_LE:
		in.n = 1 + t.distance(pc+1)
		return t.variant(in, i)
	case lua.OP_EQ:
		in.n = 1 + t.distance(pc+1)
		return t.equal(in, i)
	case lua.OP_TEST:
		in.n, in.c = 1+t.distance(pc+1), uint8(min(i.C(), 1))
		return opTest
	case lua.OP_TESTSET:
		in.n, in.c = 1+t.distance(pc+1), uint8(min(i.C(), 1))
		return opTestSet
	case lua.OP_TFORLOOP:
		in.n = 1 + t.distance(pc+1)
		return opIterate
	case lua.OP_JMP:
		in.n = t.distance(pc)
		return opJump
	case lua.OP_FORPREP:
		in.n, in.b, in.c = t.distance(pc), in.a+1, in.a+2
		return opForStart
	case lua.OP_FORLOOP:
		in.n, in.b, in.c = t.distance(pc), in.a+1, in.a+2
		return opForLoop
	default:
		return unchanged[op]
	}
}

func (t *translator) distance(jump int) int32 { return int32(1 + t.source.Code[jump].Offset()) }

// operand returns the constant that B or C is, or nil for a register.
func (t *translator) operand(rk int) *constant {
	if rk < bytecode.ConstantBit {
		return nil
	}
	return &t.constants[rk-bytecode.ConstantBit]
}

func (t *translator) name(index int) *constant {
	k := &t.constants[index]
	if !t.named[index] {
		k.Name, t.named[index] = table.NewName(string(k.Key.(lua.LString))), true
	}
	return k
}

func isString(k *constant) bool  { return k != nil && k.Key.Type() == lua.LTString }
func isNumeral(k *constant) bool { return k != nil && k.Key.Type() == lua.LTNumber }

func (t *translator) get(in *instruction, i bytecode.Instruction) opcode {
	in.kc = t.operand(i.C())
	switch isMethod := i.Op() == lua.OP_SELF; {
	case isString(in.kc):
		if in.kc = t.name(i.C() - bytecode.ConstantBit); isMethod {
			return opSelf
		}
		return opGetField
	case isMethod:
		return opGeneral
	case isNumeral(in.kc) && float64(uint16(in.kc.number)) == in.kc.number:
		in.n = int32(in.kc.number)
		return opGetItem
	}
	return opGetIndex
}

func (t *translator) setList(in *instruction, i bytecode.Instruction, pc int) opcode {
	batch := i.C()
	if i.HasBatchWord() {
		batch = int(t.source.Code[pc+1])
	}
	in.n = int32((batch - 1) * bytecode.ItemsPerBatch)
	// NEWTABLE has no room for the size of a long list.
	if made := &t.code[t.newTables[in.a]]; made.op == opNewTable && made.n >= bytecode.MaxBC {
		made.n = max(made.n, int32(listSize(int(in.n)+i.B())))
	}
	if i.HasBatchWord() {
		return opGeneral
	}
	return opSetList
}

// listSize rounds a constructor's length up to four bits as 5.1 does, which #
// shows if the list has holes.
func listSize(items int) int {
	shift := 0
	for ; items >= 16; shift++ {
		items = (items + 1) / 2
	}
	return items << shift
}

func (t *translator) variant(in *instruction, i bytecode.Instruction) opcode {
	in.kb, in.kc = t.operand(i.B()), t.operand(i.C())
	switch first := byOperands[i.Op()]; {
	case in.kb == nil && in.kc == nil:
		return first
	case in.kb == nil && isNumeral(in.kc):
		return first + 1
	case isNumeral(in.kb) && in.kc == nil:
		return first + 2
	}
	return opGeneral
}

// equal puts a constant on the right: it has no __eq, so the order cannot show.
func (t *translator) equal(in *instruction, i bytecode.Instruction) opcode {
	in.kb, in.kc = t.operand(i.B()), t.operand(i.C())
	if in.kb != nil {
		in.b, in.kb, in.kc = in.c, in.kc, in.kb
	}
	switch {
	case in.kb != nil:
		return opGeneral
	case isNumeral(in.kc):
		return opEqualNumber
	case in.kc != nil && isNil(in.kc.Key):
		return opEqualNil
	}
	return opEqual
}
