// Package lower turns Lua 5.1's register code into the prototypes that
// gopher-lua runs. Most instructions carry over. Those that the VM gets wrong
// become calls of the helpers in package operator, made through one spare
// register above the function's own.
package lower

import (
	"errors"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/operator"
)

// A unit is what the functions of one chunk share.
type unit struct {
	helpers [helperCount]*lua.LFunction
	shapes  map[string]*operator.Shape
}

// A lowering is the work on one function.
type lowering struct {
	*unit
	from  *bytecode.Function
	to    *lua.FunctionProto
	spare int // the register for helpers

	line      int
	newPC     []int32 // of each old pc, and of the end
	jumps     []jump
	isTarget  []bool
	constants [helperCount]int // 1 + the index of each helper that is used
	records   []operator.Record
}

// A jump is a word of the new code that is yet to be aimed at an old pc.
type jump struct{ at, target int }

// Proto lowers f, which must be valid. Any number of states may share the result.
func Proto(f *bytecode.Function) (*lua.FunctionProto, error) {
	return new(unit).proto(f, bytecode.ShortName(f.Source.ChunkName))
}

func (u *unit) proto(f *bytecode.Function, sourceName string) (*lua.FunctionProto, error) {
	p := &lua.FunctionProto{
		SourceName:      sourceName,
		LineDefined:     f.Line,
		LastLineDefined: f.EndLine,
		NumUpvalues:     uint8(f.Upvalues),
		NumParameters:   uint8(f.Parameters),
		IsVarArg:        f.Vararg,
		// A tail call loses the last register, so the spare one is always needed.
		NumUsedRegisters: uint8(f.Registers + 1),
		Constants:        slices.Clip(f.Constants),
		DbgUpvalues:      make([]string, f.Upvalues),
	}
	copy(p.DbgUpvalues, f.UpvalueNames)
	for _, inner := range f.Functions {
		name := sourceName
		if inner.Source != f.Source {
			name = bytecode.ShortName(inner.Source.ChunkName)
		}
		proto, err := u.proto(inner, name)
		if err != nil {
			return nil, err
		}
		p.FunctionPrototypes = append(p.FunctionPrototypes, proto)
	}

	l := &lowering{unit: u, from: f, to: p, spare: f.Registers}
	l.code()
	if len(p.Constants) > bytecode.MaxBx+1 {
		return nil, errors.New("constant table overflow")
	}
	if len(p.Code) > bytecode.MaxAx {
		return nil, errors.New("code size overflow")
	}
	l.locals()
	l.calls()
	l.stringConstants()
	bytecode.Attach(p, f)
	return p, nil
}

func (l *lowering) code() {
	code := l.from.Code
	l.newPC, l.isTarget = make([]int32, len(code)+1), make([]bool, len(code)+1)
	size := len(code) + bytecode.HelperWidth // a good guess
	for pc := 0; pc < len(code); pc += l.from.Width(pc) {
		if code[pc].IsJump() {
			l.isTarget[pc+1+code[pc].Offset()] = true
		}
		if helperFunctions[code[pc].Op()] != nil {
			size += bytecode.HelperWidth - 1
		}
	}
	l.to.Code, l.to.DbgSourcePositions = make([]uint32, 0, size), make([]int, 0, size)
	if l.isTarget[0] {
		// Debuggers take pc 0 to mean that the function has just been called.
		l.begin(0)
		l.emit(bytecode.Jump(lua.OP_JMP, 0, 0))
	}
	for pc := 0; pc < len(code); {
		l.begin(pc)
		pc = l.instruction(pc)
	}
	l.newPC[len(code)] = int32(len(l.to.Code))

	for _, j := range l.jumps {
		word, target := &l.to.Code[j.at], int(l.newPC[j.target])
		if i := bytecode.Instruction(*word); i.IsJump() {
			*word = uint32(bytecode.Jump(i.Op(), i.A(), target-j.at-1))
		} else {
			*word |= uint32(target)
		}
	}
	if len(l.records) > 0 {
		l.to.Constants[l.constants[newRecord]-1] = goFunction(operator.NewRecord(l.records))
	}
}

// begin notes that the code for an old pc starts here.
func (l *lowering) begin(pc int) {
	l.newPC[pc] = int32(len(l.to.Code))
	l.line = l.lineOf(pc)
}

func (l *lowering) lineOf(pc int) int {
	if len(l.from.Lines) == 0 {
		return 0
	}
	return int(l.from.Lines[pc])
}

func (l *lowering) emit(i bytecode.Instruction) {
	l.to.Code = append(l.to.Code, uint32(i))
	l.to.DbgSourcePositions = append(l.to.DbgSourcePositions, l.line)
}

// stringConstants fills the list as far as instructions can index it: globals
// reach all of it, and fields only its start.
func (l *lowering) stringConstants() {
	count := min(len(l.from.Constants), bytecode.ConstantBit)
	for _, i := range l.from.Code {
		if op := i.Op(); op == lua.OP_GETGLOBAL || op == lua.OP_SETGLOBAL {
			count = max(count, i.Bx()+1)
		}
	}
	texts := make([]string, count)
	for i := range texts {
		text, _ := l.from.Constants[i].(lua.LString)
		texts[i] = string(text)
	}
	*mirror.StringConstants(l.to) = texts
}
