package bytecode

import (
	"cmp"

	lua "github.com/yuin/gopher-lua"
)

// Describe returns a prototype with all that gopher-lua's debug functions and
// tracebacks ask of f, but without code, constants or inner functions.
func Describe(f *Function, sourceName string) *lua.FunctionProto {
	p := &lua.FunctionProto{
		SourceName:         sourceName,
		LineDefined:        f.Line,
		LastLineDefined:    f.EndLine,
		NumUpvalues:        uint8(f.Upvalues),
		NumParameters:      uint8(f.Parameters),
		IsVarArg:           f.Vararg,
		DbgSourcePositions: make([]int, len(f.Code)),
		DbgLocals:          make([]*lua.DbgLocalInfo, len(f.Locals)),
		DbgUpvalues:        make([]string, f.Upvalues),
	}
	for pc, line := range f.Lines {
		p.DbgSourcePositions[pc] = int(line)
	}
	locals := make([]lua.DbgLocalInfo, len(f.Locals))
	for i, local := range f.Locals {
		// gopher-lua takes a local's scope to begin after StartPc.
		locals[i] = lua.DbgLocalInfo{Name: local.Name, StartPc: local.Start - 1, EndPc: local.End}
		p.DbgLocals[i] = &locals[i]
	}
	copy(p.DbgUpvalues, f.UpvalueNames)
	p.DbgCalls = calledNames(f, p.DbgUpvalues)
	return p
}

// calledNames lists the names of called functions, which gopher-lua puts in its
// own tracebacks and in the argument errors of a host's functions.
func calledNames(f *Function, upvalues []string) (calls []lua.DbgCall) {
	var names [MaxRegisters]string // of what each register was last loaded from
	var active []Local
	later := f.Locals
	for pc := 0; pc < len(f.Code); pc += f.Width(pc) {
		for len(active) > 0 && active[len(active)-1].End <= pc {
			active = active[:len(active)-1]
		}
		for ; len(later) > 0 && later[0].Start <= pc; later = later[1:] {
			if later[0].End > pc {
				active = append(active, later[0])
			}
		}
		switch i := f.Code[pc]; i.Op() {
		case lua.OP_MOVE:
			if names[i.A()] = ""; i.B() < len(active) {
				names[i.A()] = active[i.B()].Name
			}
		case lua.OP_GETUPVAL:
			names[i.A()] = upvalues[i.B()]
		case lua.OP_GETGLOBAL:
			names[i.A()] = f.Constants[i.Bx()].String()
		case lua.OP_GETTABLE, lua.OP_SELF:
			if names[i.A()] = ""; i.C() >= ConstantBit {
				key, _ := f.Constants[i.C()-ConstantBit].(lua.LString)
				names[i.A()] = string(key)
			}
		case lua.OP_CLOSURE:
			names[i.A()] = ""
		case lua.OP_CALL, lua.OP_TAILCALL:
			calls = append(calls, lua.DbgCall{Name: cmp.Or(names[i.A()], "?"), Pc: pc})
			names[i.A()] = ""
		}
	}
	return calls
}
