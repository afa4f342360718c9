// Package chunk reads and writes the precompiled chunks of Lua 5.1 on 64-bit
// little-endian machines. What it reads is verified, so that no damage to a
// file can make the VM misbehave.
package chunk

import (
	"math/bits"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// header is the signature, the version and format, the byte order, the sizes of
// an int, a size_t, an instruction and a number, and that numbers are floats.
const header = "\x1bLua\x51\x00\x01\x04\x08\x04\x08\x00"

// The tags of constants.
const (
	nilTag     = 0
	booleanTag = 1
	numberTag  = 3
	stringTag  = 4
)

// opcodes is in Lua 5.1's order. Kx is a Bx that selects a constant.
var opcodes = [...]struct {
	op             int // gopher-lua's number
	name, operands string
}{
	{lua.OP_MOVE, "MOVE", "A B"},
	{lua.OP_LOADK, "LOADK", "A Kx"},
	{lua.OP_LOADBOOL, "LOADBOOL", "A B C"},
	{lua.OP_LOADNIL, "LOADNIL", "A B"},
	{lua.OP_GETUPVAL, "GETUPVAL", "A B"},
	{lua.OP_GETGLOBAL, "GETGLOBAL", "A Kx"},
	{lua.OP_GETTABLE, "GETTABLE", "A B C"},
	{lua.OP_SETGLOBAL, "SETGLOBAL", "A Kx"},
	{lua.OP_SETUPVAL, "SETUPVAL", "A B"},
	{lua.OP_SETTABLE, "SETTABLE", "A B C"},
	{lua.OP_NEWTABLE, "NEWTABLE", "A B C"},
	{lua.OP_SELF, "SELF", "A B C"},
	{lua.OP_ADD, "ADD", "A B C"},
	{lua.OP_SUB, "SUB", "A B C"},
	{lua.OP_MUL, "MUL", "A B C"},
	{lua.OP_DIV, "DIV", "A B C"},
	{lua.OP_MOD, "MOD", "A B C"},
	{lua.OP_POW, "POW", "A B C"},
	{lua.OP_UNM, "UNM", "A B"},
	{lua.OP_NOT, "NOT", "A B"},
	{lua.OP_LEN, "LEN", "A B"},
	{lua.OP_CONCAT, "CONCAT", "A B C"},
	{lua.OP_JMP, "JMP", "sBx"},
	{lua.OP_EQ, "EQ", "A B C"},
	{lua.OP_LT, "LT", "A B C"},
	{lua.OP_LE, "LE", "A B C"},
	{lua.OP_TEST, "TEST", "A B C"},
	{lua.OP_TESTSET, "TESTSET", "A B C"},
	{lua.OP_CALL, "CALL", "A B C"},
	{lua.OP_TAILCALL, "TAILCALL", "A B C"},
	{lua.OP_RETURN, "RETURN", "A B"},
	{lua.OP_FORLOOP, "FORLOOP", "A sBx"},
	{lua.OP_FORPREP, "FORPREP", "A sBx"},
	{lua.OP_TFORLOOP, "TFORLOOP", "A C"},
	{lua.OP_SETLIST, "SETLIST", "A B C"},
	{lua.OP_CLOSE, "CLOSE", "A"},
	{lua.OP_CLOSURE, "CLOSURE", "A Bx"},
	{lua.OP_VARARG, "VARARG", "A B"},
}

// IsBinary reports whether data is meant as a precompiled chunk.
func IsBinary(data string) bool { return strings.HasPrefix(data, header[:1]) }

// A word is an instruction in a file. From its low end it has the opcode, A, C and B.
type word uint32

func (w word) opcode() int { return int(w & 63) }
func (w word) a() int      { return int(w >> 6 & 0xff) }
func (w word) bx() int     { return int(w >> 14) }
func (w word) b() int      { return w.bx() >> 9 }
func (w word) c() int      { return w.bx() & bytecode.MaxBC }

func hasWideOperand(opcode int) bool { return strings.HasSuffix(opcodes[opcode].operands, "x") }

func decode(w word) (i bytecode.Instruction, known bool) {
	if w.opcode() >= len(opcodes) {
		return 0, false
	}
	switch op := opcodes[w.opcode()].op; {
	case hasWideOperand(w.opcode()):
		return bytecode.ABx(op, w.a(), w.bx()), true
	case op == lua.OP_NEWTABLE:
		return bytecode.ABC(op, w.a(), decodeSize(w.b()), decodeSize(w.c())), true
	default:
		return bytecode.ABC(op, w.a(), w.b(), w.c()), true
	}
}

func encode(i bytecode.Instruction) word {
	opcode := 0
	for opcodes[opcode].op != i.Op() {
		opcode++
	}
	bx := i.B()<<9 | i.C()
	if hasWideOperand(opcode) {
		bx = i.Bx()
	} else if i.Op() == lua.OP_NEWTABLE {
		bx = encodeSize(i.B())<<9 | encodeSize(i.C())
	}
	return word(bx<<14 | i.A()<<6 | opcode)
}

// wordAt returns the instruction at pc as a file has it.
func wordAt(f *bytecode.Function, pc int) word {
	if w, kept := f.LargeTables[pc]; kept {
		return word(w)
	}
	return encode(f.Code[pc])
}

// A table's size is stored as a tiny float: an exponent, then three bits of mantissa.
func decodeSize(code int) int {
	if code < 16 {
		return code
	}
	return min((8+code&7)<<min(code>>3-1, 9), bytecode.MaxBC)
}

// encodeSize rounds up.
func encodeSize(size int) int {
	if size < 16 {
		return size
	}
	shift := bits.Len(uint(size)) - 4
	return shift<<3 + (size+1<<shift-1)>>shift
}
