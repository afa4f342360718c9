package bytecode

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// A Function is Lua 5.1's code for one function. It uses none of the opcodes
// that gopher-lua added, and NEWTABLE holds its sizes as plain numbers.
type Function struct {
	Source        *Source
	Line, EndLine int // 0 for a chunk

	Parameters int
	Vararg     uint8 // lua.VarArg flags
	Registers  int
	Cleared    int // how many of those a call must fill with nil, where it has no argument
	Upvalues   int

	Code      []Instruction
	Constants []lua.LValue
	Functions []*Function
	// LargeTables keeps, by pc, the word that a precompiled chunk had for each
	// NEWTABLE whose sizes an Instruction cannot hold.
	LargeTables map[int]uint32

	// A stripped chunk has none of these.
	Lines        []int32 // for each instruction
	Locals       []Local // in order of Start
	UpvalueNames []string
}

// A Local is in scope from the pc Start up to, but not at, End.
type Local struct {
	Name       string
	Start, End int
}

// A Source is where the functions of a chunk came from.
type Source struct {
	ChunkName string
	Input     string // the text, if it was typed at a prompt
}

// Width returns how many words the instruction at pc takes: a closure is
// followed by one for each upvalue.
func (f *Function) Width(pc int) int {
	switch i := f.Code[pc]; {
	case i.Op() == lua.OP_CLOSURE:
		return 1 + f.Functions[i.Bx()].Upvalues
	case i.HasBatchWord():
		return 2
	}
	return 1
}

// A Program is the first constant of a prototype that we made.
type Program interface{ Function() *Function }

// Original returns what p was made from, or nil if gopher-lua compiled it.
func Original(p *lua.FunctionProto) *Function {
	if len(p.Constants) > 0 {
		if program, ok := p.Constants[0].(Program); ok {
			return program.Function()
		}
	}
	return nil
}

// At returns the instruction of p at pc.
func At(p *lua.FunctionProto, pc int) Instruction {
	if f := Original(p); f != nil {
		return f.Code[pc]
	}
	return Instruction(p.Code[pc])
}

// Constant returns the constant that p's instructions know by an index.
func Constant(p *lua.FunctionProto, index int) lua.LValue {
	if f := Original(p); f != nil {
		return f.Constants[index]
	}
	return p.Constants[index]
}

// ChunkName returns debug.getinfo's source for p: "@file", "=name" or the code
// itself. Its short_src is p.SourceName.
func ChunkName(p *lua.FunctionProto) string {
	if f := Original(p); f != nil {
		return f.Source.ChunkName
	}
	// gopher-lua keeps a file's path, or a name such as "<string>".
	if strings.HasPrefix(p.SourceName, "<") {
		return "=" + p.SourceName
	}
	return "@" + p.SourceName
}

// BareName returns a chunk's name without its "@" or "=".
func BareName(chunkName string) string {
	if strings.HasPrefix(chunkName, "@") || strings.HasPrefix(chunkName, "=") {
		return chunkName[1:]
	}
	return chunkName
}

// SourceText returns the whole text of the prompt input that defined p.
func SourceText(p *lua.FunctionProto) (string, bool) {
	if f := Original(p); f != nil && f.Source.Input != "" {
		return f.Source.Input, true
	}
	return "", false
}

// IsStripped reports whether p lacks lines, which then read as 0, and names.
func IsStripped(p *lua.FunctionProto) bool {
	f := Original(p)
	return f != nil && len(f.Lines) == 0
}

// Parameters returns the names of p's parameters, with "?" for those that were
// stripped, and whether "..." follows them.
func Parameters(p *lua.FunctionProto) (names []string, vararg bool) {
	names = make([]string, p.NumParameters)
	for i := range names {
		names[i] = "?"
		if i < len(p.DbgLocals) {
			names[i] = p.DbgLocals[i].Name
		}
	}
	return names, p.IsVarArg&lua.VarArgIsVarArg != 0
}

// ShortName returns the form of a chunk's name that run-time messages use.
func ShortName(chunkName string) string { return shorten(chunkName, 60) }

// SyntaxName returns the form that syntax errors use, which is cut later.
func SyntaxName(chunkName string) string { return shorten(chunkName, 80) }

// shorten cuts a name where Lua 5.1 does for a buffer of the given size.
func shorten(name string, size int) string {
	name, _, _ = strings.Cut(name, "\x00")
	if text, ok := strings.CutPrefix(name, "="); ok {
		return text[:min(len(text), size-1)]
	}
	if path, ok := strings.CutPrefix(name, "@"); ok {
		if room := size - 8; len(path) > room {
			return "..." + path[len(path)-room:]
		}
		return path
	}
	line := name[:min(len(name), size-17)]
	if end := strings.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	if len(line) < len(name) {
		line += "..."
	}
	return `[string "` + line + `"]`
}

// StepLine returns the line at which a debugger shows an instruction. That is
// the usual one, but a function is made at its first line and not at its "end".
func StepLine(p *lua.FunctionProto, pc int) int {
	if pc >= len(p.DbgSourcePositions) {
		return -1
	}
	if instruction := At(p, pc); instruction.Op() == lua.OP_CLOSURE && instruction.Bx() < len(p.FunctionPrototypes) {
		return p.FunctionPrototypes[instruction.Bx()].LineDefined
	}
	return p.DbgSourcePositions[pc]
}
