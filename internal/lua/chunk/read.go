package chunk

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// maxNesting is how deep Lua 5.1 nests functions.
const maxNesting = 200

// A reader consumes a chunk. After its first fault it reads only zeros.
type reader struct {
	data  string
	fault error
}

// Read returns the main function of a precompiled chunk. The name is for errors.
func Read(data, chunkName string) (*bytecode.Function, error) {
	r := &reader{data: data}
	r.header()
	f := r.function(&bytecode.Source{ChunkName: "=?"}, 1)
	if r.fault == nil {
		return f, nil
	}
	if IsBinary(chunkName) {
		chunkName = "binary string"
	}
	return nil, fmt.Errorf("%s: %w", bytecode.BareName(chunkName), r.fault)
}

// fail words a fault as Lua 5.1 does, and adds any detail after that.
func (r *reader) fail(what, detail string) {
	if r.fault != nil {
		return
	}
	message := what + " in precompiled chunk"
	if detail != "" {
		message += " (" + detail + ")"
	}
	r.data, r.fault = "", errors.New(message)
}

func (r *reader) header() {
	got := r.bytes(len(header))
	switch {
	case got == header:
	case strings.HasPrefix(got, "\x1bLJ"):
		r.fail("bad header", "made by LuaJIT, not Lua 5.1")
	case !strings.HasPrefix(got, header[:4]):
		r.fail("bad header", "")
	case got[4] != header[4]:
		r.fail("bad header", fmt.Sprintf("made for Lua %d.%d, not 5.1", got[4]>>4, got[4]&15))
	default:
		r.fail("bad header", "not made for a 64-bit little-endian machine")
	}
}

func (r *reader) bytes(n int) (data string) {
	if n > len(r.data) {
		r.fail("unexpected end", "")
		return strings.Repeat("\x00", min(n, 8))
	}
	data, r.data = r.data[:n], r.data[n:]
	return data
}

func (r *reader) byte() int { return int(r.bytes(1)[0]) }

func (r *reader) uint32() uint32 { return binary.LittleEndian.Uint32([]byte(r.bytes(4))) }

func (r *reader) uint64() uint64 { return binary.LittleEndian.Uint64([]byte(r.bytes(8))) }

func (r *reader) int() int {
	n := int32(r.uint32())
	if n < 0 {
		r.fail("bad integer", "")
		return 0
	}
	return int(n)
}

// count reads the length of a list whose entries take at least size bytes, so
// that a damaged one cannot ask for much memory.
func (r *reader) count(size int) int {
	n := r.int()
	if n > len(r.data)/size {
		r.fail("unexpected end", "")
		return 0
	}
	return n
}

// string reads a size and that many bytes, the last of which is a terminator.
func (r *reader) string() (text string, present bool) {
	size := r.uint64()
	if size > uint64(len(r.data)) {
		r.fail("unexpected end", "")
	}
	if size == 0 || r.fault != nil {
		return "", false
	}
	return r.bytes(int(size))[:size-1], true
}

func (r *reader) function(source *bytecode.Source, depth int) *bytecode.Function {
	if depth > maxNesting {
		r.fail("code too deep", "")
	}
	if name, present := r.string(); present {
		source = &bytecode.Source{ChunkName: name}
	}
	f := &bytecode.Function{Source: source, Line: r.int(), EndLine: r.int()}
	f.Upvalues, f.Parameters, f.Vararg, f.Registers = r.byte(), r.byte(), uint8(r.byte()), r.byte()
	f.Cleared = f.Registers
	r.code(f)
	f.Constants = make([]lua.LValue, r.count(1))
	for i := range f.Constants {
		f.Constants[i] = r.constant()
	}
	for n := r.count(1); n > 0 && r.fault == nil; n-- {
		f.Functions = append(f.Functions, r.function(source, depth+1))
	}
	r.debugInformation(f)
	if r.fault == nil {
		if err := verify(f); err != nil {
			r.fail("bad code", err.Error())
		}
	}
	return f
}

func (r *reader) code(f *bytecode.Function) {
	code := make([]bytecode.Instruction, r.count(4))
	for pc := 0; pc < len(code); pc++ {
		w := word(r.uint32())
		i, known := decode(w)
		if !known {
			r.fail("bad code", "unknown opcode")
		} else if i.Op() == lua.OP_NEWTABLE && encode(i) != w {
			if f.LargeTables == nil {
				f.LargeTables = map[int]uint32{}
			}
			f.LargeTables[pc] = uint32(w)
		}
		if code[pc] = i; i.HasBatchWord() && pc+1 < len(code) {
			pc++
			code[pc] = bytecode.Instruction(r.uint32())
		}
	}
	f.Code = code
}

func (r *reader) constant() lua.LValue {
	switch r.byte() {
	case nilTag:
		return lua.LNil
	case booleanTag:
		return lua.LBool(r.byte() != 0)
	case numberTag:
		return lua.LNumber(math.Float64frombits(r.uint64()))
	case stringTag:
		if text, present := r.string(); present {
			return lua.LString(text)
		}
	}
	r.fail("bad constant", "")
	return lua.LNil
}

func (r *reader) debugInformation(f *bytecode.Function) {
	f.Lines = make([]int32, r.count(4))
	for i := range f.Lines {
		f.Lines[i] = int32(r.int())
	}
	f.Locals = make([]bytecode.Local, r.count(16))
	for i := range f.Locals {
		name, _ := r.string()
		f.Locals[i] = bytecode.Local{Name: name, Start: r.int(), End: r.int()}
	}
	f.UpvalueNames = make([]string, r.count(8))
	for i := range f.UpvalueNames {
		f.UpvalueNames[i], _ = r.string()
	}
}
