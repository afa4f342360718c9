package chunk

import (
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// verify checks that every operand of f is in range and that its instructions
// come in the groups that the VM expects. Inner functions are verified already.
func verify(f *bytecode.Function) error {
	if err := verifyOutline(f); err != nil {
		return err
	}
	v := &verifier{Function: f, isStart: make([]bool, len(f.Code))}
	for pc := 0; pc < len(f.Code); pc += f.Width(pc) {
		i := f.Code[pc]
		if i.Op() == lua.OP_CLOSURE && i.Bx() >= len(f.Functions) || pc+f.Width(pc) > len(f.Code) {
			return faultAt(pc, "is incomplete")
		}
		v.isStart[pc] = true
		if i.Op() == lua.OP_SETLIST {
			v.batches++
		}
	}
	if last := len(f.Code) - 1; !v.is(last, lua.OP_RETURN) {
		return faultAt(last, "should be a return")
	}
	for pc := 0; pc < len(f.Code); pc += f.Width(pc) {
		if !v.operandsFit(pc) {
			return faultAt(pc, "has an operand out of range")
		}
		if !v.neighboursFit(pc) {
			return faultAt(pc, "is out of place")
		}
	}
	return verifyFlow(f)
}

func faultAt(pc int, fault string) error { return fmt.Errorf("instruction %d %s", pc+1, fault) }

func verifyOutline(f *bytecode.Function) error {
	parameters := f.Parameters
	switch f.Vararg {
	case 0, lua.VarArgIsVarArg:
	case lua.VarArgIsVarArg | lua.VarArgHasArg, lua.VarArgIsVarArg | lua.VarArgHasArg | lua.VarArgNeedsArg:
		parameters++
	default:
		return errors.New("unknown kind of function")
	}
	switch {
	case len(f.Code) == 0:
		return errors.New("a function has no code")
	case f.Registers > bytecode.MaxRegisters || parameters > f.Registers:
		return errors.New("wrong number of registers")
	case len(f.Lines) != 0 && len(f.Lines) != len(f.Code), len(f.UpvalueNames) > f.Upvalues:
		return errors.New("the debug information does not fit the code")
	}
	var ends []int // of the locals in scope, which are the first registers
	start := 0
	for _, local := range f.Locals {
		for len(ends) > 0 && ends[len(ends)-1] <= local.Start {
			ends = ends[:len(ends)-1]
		}
		ends = append(ends, local.End)
		if local.Start < start || local.End < local.Start || local.End > len(f.Code) || len(ends) > f.Registers {
			return errors.New("the locals do not fit the code")
		}
		start = local.Start
	}
	return nil
}

type verifier struct {
	*bytecode.Function
	isStart []bool // false for the words that belong to an earlier instruction
	batches int    // how many SETLISTs there are
}

func (v *verifier) is(pc, op int) bool {
	return 0 <= pc && pc < len(v.Code) && v.isStart[pc] && v.Code[pc].Op() == op
}

func (v *verifier) register(r int) bool { return r < v.Registers }

func (v *verifier) operand(rk int) bool {
	if rk >= bytecode.ConstantBit {
		return rk-bytecode.ConstantBit < len(v.Constants)
	}
	return v.register(rk)
}

func (v *verifier) stringConstant(index int) bool {
	return index < len(v.Constants) && v.Constants[index].Type() == lua.LTString
}

func (v *verifier) operandsFit(pc int) bool {
	i := v.Code[pc]
	a, b, c := i.A(), i.B(), i.C()
	switch i.Op() {
	case lua.OP_JMP:
		return true
	case lua.OP_EQ, lua.OP_LT, lua.OP_LE:
		return a <= 1 && v.operand(b) && v.operand(c)
	case lua.OP_RETURN:
		return b == 1 || v.register(a+max(b-2, 0))
	}
	return v.register(a) && v.restFit(pc, a, b, c)
}

// restFit checks what is left of an instruction whose A is a register.
func (v *verifier) restFit(pc, a, b, c int) bool {
	switch i := v.Code[pc]; i.Op() {
	case lua.OP_MOVE, lua.OP_LOADNIL, lua.OP_UNM, lua.OP_NOT, lua.OP_LEN, lua.OP_TESTSET:
		return v.register(b)
	case lua.OP_LOADK:
		return i.Bx() < len(v.Constants)
	case lua.OP_GETGLOBAL, lua.OP_SETGLOBAL:
		return v.stringConstant(i.Bx())
	case lua.OP_GETUPVAL, lua.OP_SETUPVAL:
		return b < v.Upvalues
	case lua.OP_GETTABLE:
		return v.register(b) && v.operand(c)
	case lua.OP_SETTABLE, lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD, lua.OP_POW:
		return v.operand(b) && v.operand(c)
	case lua.OP_SELF:
		return v.register(a+1) && v.register(b) && v.isMethodName(pc, c)
	case lua.OP_CONCAT:
		return b < c && v.register(c)
	case lua.OP_CALL, lua.OP_TAILCALL:
		return v.register(a+b-1) && v.register(a+c-2)
	case lua.OP_FORLOOP, lua.OP_FORPREP:
		return v.register(a + 3)
	case lua.OP_TFORLOOP:
		return c > 0 && v.register(a+2+c)
	case lua.OP_SETLIST:
		// A wild batch number would fill gigabytes with nils.
		if c == 0 {
			c = int(v.Code[pc+1])
		}
		return v.register(a+b) && 0 < c && c <= v.batches
	case lua.OP_CLOSURE:
		return v.capturesFit(v.Code[pc+1 : pc+v.Width(pc)])
	case lua.OP_VARARG:
		return v.Vararg != 0 && v.register(a+b-2)
	}
	return true
}

// isMethodName accepts a string constant, or a register just loaded with one.
func (v *verifier) isMethodName(pc, operand int) bool {
	if operand >= bytecode.ConstantBit {
		return v.stringConstant(operand - bytecode.ConstantBit)
	}
	return v.is(pc-1, lua.OP_LOADK) && v.Code[pc-1].A() == operand && v.stringConstant(v.Code[pc-1].Bx())
}

func (v *verifier) capturesFit(words []bytecode.Instruction) bool {
	for _, i := range words {
		local := i.Op() == lua.OP_MOVE && v.register(i.B())
		if !local && (i.Op() != lua.OP_GETUPVAL || i.B() >= v.Upvalues) {
			return false
		}
	}
	return true
}

func (v *verifier) neighboursFit(pc int) bool {
	i := v.Code[pc]
	if givesOpenList(i) && !(v.Code[pc+1].TakesOpenList() && firstOfList(v.Code[pc+1]) <= i.A()) {
		return false
	}
	if i.TakesOpenList() && !(pc > 0 && v.isStart[pc-1] && givesOpenList(v.Code[pc-1])) {
		return false
	}
	switch i.Op() {
	case lua.OP_JMP, lua.OP_FORLOOP, lua.OP_FORPREP:
		return v.canLandAt(pc + 1 + i.Offset())
	case lua.OP_EQ, lua.OP_LT, lua.OP_LE, lua.OP_TEST, lua.OP_TESTSET, lua.OP_TFORLOOP:
		return v.is(pc+1, lua.OP_JMP)
	case lua.OP_LOADBOOL:
		return i.C() == 0 || v.is(pc+1, lua.OP_LOADBOOL)
	case lua.OP_TAILCALL:
		return i.C() == 0 && v.is(pc+1, lua.OP_RETURN)
	}
	return true
}

// canLandAt refuses instructions that depend on the one before them.
func (v *verifier) canLandAt(pc int) bool {
	if pc < 0 || pc >= len(v.Code) || !v.isStart[pc] {
		return false
	}
	i := v.Code[pc]
	return !i.TakesOpenList() && (i.Op() != lua.OP_SELF || i.C() >= bytecode.ConstantBit)
}

// givesOpenList reports whether i leaves a number of values known only at run time.
func givesOpenList(i bytecode.Instruction) bool {
	op := i.Op()
	return (op == lua.OP_CALL || op == lua.OP_TAILCALL) && i.C() == 0 || op == lua.OP_VARARG && i.B() == 0
}

// firstOfList returns the register of the first argument, item or result of i.
func firstOfList(i bytecode.Instruction) int {
	if i.Op() == lua.OP_RETURN {
		return i.A()
	}
	return i.A() + 1
}
