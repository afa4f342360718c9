package vm

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A program is a function as our loop runs it. It rides in its prototype as the
// first constant.
type program struct {
	code   []instruction // one for each of source's
	reuse  []reuseNote   // likewise, or nil
	source *bytecode.Function

	size       int  // of its frame: its registers, and one for the loop's own use
	parameters int  // which a call fills with nils
	cleared    int  // registers that a call fills, parameters included
	isVararg   bool // so a call must move its arguments
	tag        uint8
}

func (p *program) Function() *bytecode.Function { return p.source }
func (*program) String() string                 { return "program" }
func (*program) Type() lua.LValueType           { return lua.LTNil }

// programOf returns the program of a Lua function, or nil if gopher-lua compiled it.
func programOf(proto *lua.FunctionProto) (p *program) {
	if len(proto.Constants) > 0 {
		p, _ = proto.Constants[0].(*program)
	}
	return p
}

// An instruction is one of 5.1's, decoded and specialised by the kinds of its
// operands. Where that has a register, so has this.
type instruction struct {
	op      opcode
	a, b, c uint8
	does    opcode // the same as op, unless that is opSettle or opMoveReused
	reuses  bool   // the numbers that it makes go in reused boxes

	pc int32
	n  int32 // how far it jumps, a list's size, an integer key or a name's hint
	// The operands B and C, where those are constants.
	kb, kc *constant
}

func (in *instruction) hint() *table.Hint { return (*table.Hint)(&in.n) }

type constant struct {
	table.Name // its Key is the value, whatever the type
	number     float64
}

type opcode uint8

// The letters say where the operands B and C are: in a Register, or a Number constant.
// Those that compute a number stand together, and so do the tests.
const (
	opGeneral opcode = iota // left to step
	opSettle
	opMove
	opMoveReused
	opConstant
	opBool
	opNil
	opGetUpvalue
	opSetUpvalue
	opGetGlobal
	opSetGlobal
	opGetField
	opSetField
	opGetItem
	opGetIndex
	opSetIndex
	opSelf
	opNewTable
	opSetList
	opAddRR
	opAddRN
	opAddNR
	opSubtractRR
	opSubtractRN
	opSubtractNR
	opMultiplyRR
	opMultiplyRN
	opMultiplyNR
	opDivideRR
	opDivideRN
	opDivideNR
	opModuloRR
	opModuloRN
	opModuloNR
	opPower
	opNegate
	opLength
	opNot
	opConcat
	opLessRR
	opLessRN
	opLessNR
	opAtMostRR
	opAtMostRN
	opAtMostNR
	opEqual
	opEqualNumber
	opEqualNil
	opTest
	opTestSet
	opJump
	opCall
	opTailCall
	opReturn
	opForStart
	opForLoop
	opIterate
	opClose
	opClosure
	opVararg
)

// NewProto returns the prototype of f, which must be valid. It runs on any
// state, and any number of states may share it.
func NewProto(f *bytecode.Function) *lua.FunctionProto {
	return newProto(f, bytecode.ShortName(f.Source.ChunkName))
}

func newProto(f *bytecode.Function, sourceName string) *lua.FunctionProto {
	code, reuse := translate(f)
	p := &program{
		code:       code,
		reuse:      reuse,
		source:     f,
		size:       f.Registers + 1,
		parameters: f.Parameters,
		cleared:    max(f.Cleared, f.Parameters),
		isVararg:   f.Vararg&lua.VarArgIsVarArg != 0,
		tag:        uint8(7*f.Line + len(f.Code)),
	}
	proto := bytecode.Describe(f, sourceName)
	proto.NumUsedRegisters = uint8(p.size)
	proto.Code, proto.Constants = slices.Repeat([]uint32{trapWord}, len(f.Code)), []lua.LValue{p, trapOperand}
	for _, inner := range f.Functions {
		name := sourceName
		if inner.Source != f.Source {
			name = bytecode.ShortName(inner.Source.ChunkName)
		}
		proto.FunctionPrototypes = append(proto.FunctionPrototypes, newProto(inner, name))
	}
	return proto
}
