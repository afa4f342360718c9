package bytecode

import lua "github.com/yuin/gopher-lua"

// HelperWidth is the number of words in a call of a Go function that stands in
// for an instruction: a NOP with the operands, a LOADK of the function into the
// last register, and a CALL of that.
const HelperWidth = 3

// IsHelperCall reports whether pc is the CALL of a helper, which users must
// never see.
func IsHelperCall(p *lua.FunctionProto, pc int) bool {
	start := pc + 1 - HelperWidth
	return start >= 0 && Instruction(p.Code[start]).Op() == lua.OP_NOP && HelperAfter(p, start) != nil
}

// HelperAfter returns the helper that the NOP at pc is for, if any. To save the
// cost of a call it may be run just before the NOP, with p's frame on top. It
// then steps over the other two words.
func HelperAfter(p *lua.FunctionProto, pc int) *lua.LFunction {
	if load := Instruction(p.Code[pc+1]); load.Op() == lua.OP_LOADK {
		helper, _ := p.Constants[load.Bx()].(*lua.LFunction)
		return helper
	}
	return nil
}
