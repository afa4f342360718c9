package chunk

import (
	"encoding/binary"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// Write returns f as a precompiled chunk, which Lua 5.1 can run too. A stripped
// one has no names or lines.
func Write(f *bytecode.Function, strip bool) []byte {
	w := writer{data: []byte(header), strip: strip}
	w.function(f, nil)
	return w.data
}

type writer struct {
	data  []byte
	strip bool
}

func (w *writer) uint32(n uint32) { w.data = binary.LittleEndian.AppendUint32(w.data, n) }

func (w *writer) uint64(n uint64) { w.data = binary.LittleEndian.AppendUint64(w.data, n) }

func (w *writer) int(n int) { w.uint32(uint32(n)) }

func (w *writer) bytes(bytes ...byte) { w.data = append(w.data, bytes...) }

func (w *writer) string(text string) {
	w.uint64(uint64(len(text) + 1))
	w.data = append(append(w.data, text...), 0)
}

func (w *writer) function(f *bytecode.Function, outer *bytecode.Source) {
	if w.strip || outer != nil && f.Source.ChunkName == outer.ChunkName {
		w.uint64(0)
	} else {
		w.string(f.Source.ChunkName)
	}
	w.int(f.Line)
	w.int(f.EndLine)
	w.bytes(byte(f.Upvalues), byte(f.Parameters), f.Vararg, byte(f.Registers))
	w.code(f)
	w.int(len(f.Constants))
	for _, constant := range f.Constants {
		w.constant(constant)
	}
	w.int(len(f.Functions))
	for _, inner := range f.Functions {
		w.function(inner, f.Source)
	}
	if w.strip {
		f = &bytecode.Function{}
	}
	w.debugInformation(f)
}

func (w *writer) code(f *bytecode.Function) {
	code := f.Code
	w.int(len(code))
	for pc := 0; pc < len(code); pc++ {
		if w.uint32(uint32(wordAt(f, pc))); code[pc].HasBatchWord() {
			pc++
			w.uint32(uint32(code[pc]))
		}
	}
}

func (w *writer) constant(value lua.LValue) {
	switch value := value.(type) {
	case lua.LBool:
		if value {
			w.bytes(booleanTag, 1)
		} else {
			w.bytes(booleanTag, 0)
		}
	case lua.LNumber:
		w.bytes(numberTag)
		w.uint64(math.Float64bits(float64(value)))
	case lua.LString:
		w.bytes(stringTag)
		w.string(string(value))
	default:
		w.bytes(nilTag)
	}
}

func (w *writer) debugInformation(f *bytecode.Function) {
	w.int(len(f.Lines))
	for _, line := range f.Lines {
		w.int(int(line))
	}
	w.int(len(f.Locals))
	for _, local := range f.Locals {
		w.string(local.Name)
		w.int(local.Start)
		w.int(local.End)
	}
	w.int(len(f.UpvalueNames))
	for _, name := range f.UpvalueNames {
		w.string(name)
	}
}
