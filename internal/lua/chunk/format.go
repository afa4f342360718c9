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

// opcodes lists gopher-lua's opcodes in Lua 5.1's order.
var opcodes = [...]int{
	lua.OP_MOVE, lua.OP_LOADK, lua.OP_LOADBOOL, lua.OP_LOADNIL, lua.OP_GETUPVAL, lua.OP_GETGLOBAL,
	lua.OP_GETTABLE, lua.OP_SETGLOBAL, lua.OP_SETUPVAL, lua.OP_SETTABLE, lua.OP_NEWTABLE, lua.OP_SELF,
	lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD, lua.OP_POW, lua.OP_UNM, lua.OP_NOT,
	lua.OP_LEN, lua.OP_CONCAT, lua.OP_JMP, lua.OP_EQ, lua.OP_LT, lua.OP_LE, lua.OP_TEST, lua.OP_TESTSET,
	lua.OP_CALL, lua.OP_TAILCALL, lua.OP_RETURN, lua.OP_FORLOOP, lua.OP_FORPREP, lua.OP_TFORLOOP,
	lua.OP_SETLIST, lua.OP_CLOSE, lua.OP_CLOSURE, lua.OP_VARARG,
}

// IsBinary reports whether data is meant as a precompiled chunk.
func IsBinary(data string) bool { return strings.HasPrefix(data, header[:1]) }

func hasWideOperand(op int) bool {
	switch op {
	case lua.OP_LOADK, lua.OP_GETGLOBAL, lua.OP_SETGLOBAL, lua.OP_CLOSURE, lua.OP_JMP, lua.OP_FORLOOP, lua.OP_FORPREP:
		return true
	}
	return false
}

// decode converts a word whose fields are, from its low end, the opcode, A, C and B.
func decode(word uint32) (i bytecode.Instruction, known bool) {
	number, a, bx := int(word&63), int(word>>6&0xff), int(word>>14)
	if number >= len(opcodes) {
		return 0, false
	}
	op, b, c := opcodes[number], bx>>9, bx&bytecode.MaxBC
	if hasWideOperand(op) {
		return bytecode.ABx(op, a, bx), true
	}
	if op == lua.OP_NEWTABLE {
		b, c = decodeSize(b), decodeSize(c)
	}
	return bytecode.ABC(op, a, b, c), true
}

func encode(i bytecode.Instruction) uint32 {
	number := 0
	for opcodes[number] != i.Op() {
		number++
	}
	bx := i.B()<<9 | i.C()
	if hasWideOperand(i.Op()) {
		bx = i.Bx()
	} else if i.Op() == lua.OP_NEWTABLE {
		bx = encodeSize(i.B())<<9 | encodeSize(i.C())
	}
	return uint32(bx<<14 | i.A()<<6 | number)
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
