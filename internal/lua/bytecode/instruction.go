// Package bytecode describes compiled code. A Function is Lua 5.1's register
// code, as it comes from source or from a precompiled chunk. A lua.FunctionProto
// is what a closure points to; this package answers questions about those,
// whether we made them from a Function or gopher-lua's own compiler did.
//
// A pc is the index of the instruction that is running.
package bytecode

import lua "github.com/yuin/gopher-lua"

// An Instruction is in gopher-lua's encoding, with its lua.OP_ numbers.
type Instruction uint32

// The ranges of operands.
const (
	MaxBC     = 1<<9 - 1
	MaxBx     = 1<<18 - 1
	MaxOffset = MaxBx >> 1
	// ConstantBit marks an operand B or C that is a constant, not a register.
	ConstantBit = 1 << 8
	// MaxRegisters is Lua 5.1's limit for one function.
	MaxRegisters = 250
	// ItemsPerBatch is how many list items one SETLIST stores.
	ItemsPerBatch = 50
)

// ABC builds an instruction of three operands.
func ABC(op, a, b, c int) Instruction { return Instruction(op<<26 | a<<18 | c<<9 | b) }

// ABx builds an instruction with one wide operand.
func ABx(op, a, bx int) Instruction { return Instruction(op<<26 | a<<18 | bx) }

// Jump builds an instruction that goes offset past the next one.
func Jump(op, a, offset int) Instruction { return ABx(op, a, offset+MaxOffset) }

// Op returns the opcode.
func (i Instruction) Op() int { return int(i >> 26) }

// A returns the first operand, mostly the register that is written.
func (i Instruction) A() int { return int(i>>18) & 0xff }

// B returns the second operand.
func (i Instruction) B() int { return int(i) & MaxBC }

// C returns the third operand.
func (i Instruction) C() int { return int(i>>9) & MaxBC }

// Bx returns B and C as one operand.
func (i Instruction) Bx() int { return int(i) & MaxBx }

// Offset returns the distance of a jump, from the next instruction.
func (i Instruction) Offset() int { return i.Bx() - MaxOffset }

// IsJump reports whether i has an Offset.
func (i Instruction) IsJump() bool {
	op := i.Op()
	return op == lua.OP_JMP || op == lua.OP_FORLOOP || op == lua.OP_FORPREP
}

// HasBatchWord reports whether the word after i is its batch number, which was
// too large for C, rather than an instruction.
func (i Instruction) HasBatchWord() bool { return i.Op() == lua.OP_SETLIST && i.C() == 0 }

// TakesOpenList reports whether i uses all the values that the instruction
// before it left, whose number is known only at run time.
func (i Instruction) TakesOpenList() bool {
	switch i.Op() {
	case lua.OP_CALL, lua.OP_TAILCALL, lua.OP_RETURN, lua.OP_SETLIST:
		return i.B() == 0
	}
	return false
}
