package vm

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Variable is an upvalue or a local of a live frame.
type Variable struct {
	Name  string
	Local bool
	Cell  *lua.Upvalue // reads and writes the variable itself
}

// Variables returns the upvalues of a live frame, then its active locals in
// order of declaration, without the hidden ones of loops.
func (f Frame) Variables() []Variable {
	if f.record == nil || f.Function.IsG {
		return nil
	}
	var variables []Variable
	for i, name := range f.Function.Proto.DbgUpvalues {
		if i < len(f.Function.Upvalues) && !isHidden(name) {
			variables = append(variables, Variable{Name: name, Cell: f.Function.Upvalues[i]})
		}
	}
	t := hold(f.thread)
	defer t.release()
	for register, name := range bytecode.ActiveLocals(f.Function.Proto, f.PC) {
		index := f.record.LocalBase + register
		if !isHidden(name) && index < t.registers.Top && t.registers.Values[index] != nil {
			variables = append(variables, Variable{Name: name, Local: true, Cell: t.openUpvalue(index)})
		}
	}
	return variables
}

// Varargs returns the values of "..." in a live frame.
func (f Frame) Varargs() []lua.LValue { return slices.Clone(f.varargs()) }

func (f Frame) varargs() []lua.LValue {
	if f.record == nil || f.Function.IsG || f.Function.Proto.IsVarArg == 0 {
		return nil
	}
	arguments := mirror.ThreadOf(f.thread).Registers.Values[f.record.Base+1:][:f.record.Arguments]
	return arguments[min(int(f.Function.Proto.NumParameters), len(arguments)):]
}

// DetachBlockLocals is for when the code of thread and its resumers is about to
// go on, after closures may have been made from Variables. The VM closes a cell
// at the end of a block only if the program itself captures that local. Other
// such cells now get a value of their own, or they would go on to see whatever
// takes over the register.
func DetachBlockLocals(thread *lua.LState) {
	for ; thread != nil; thread = thread.Parent {
		t := hold(thread)
		defer t.release()
		raw := t.raw
		var open []int
		for u := raw.OpenUpvalues; u != nil; u = u.Next {
			open = append(open, u.Index)
		}
		record := raw.Frame
		for _, index := range slices.Backward(open) {
			for record != nil && record.LocalBase > index {
				record = record.Caller
			}
			if record != nil && !record.Function.IsG && !closedByVM(record, index-record.LocalBase) {
				t.closeUpvaluesBetween(index, index+1)
			}
		}
	}
}

// closedByVM reports whether the local in a register lasts until its function
// returns, or may be captured by the function's own closures.
func closedByVM(record *mirror.Frame, register int) bool {
	p := record.Function.Proto
	nameAt := func(pc int) string {
		if locals := bytecode.ActiveLocals(p, pc); register < len(locals) {
			return locals[register]
		}
		return ""
	}
	name := nameAt(currentPC(record))
	for pc := 0; pc < len(p.Code); pc++ {
		switch instruction := bytecode.At(p, pc); {
		case instruction.HasBatchWord():
			pc++
		case instruction.Op() == lua.OP_CLOSURE:
			for range p.FunctionPrototypes[instruction.Bx()].NumUpvalues {
				pc++
				// A local function captures itself before it has its name, and the
				// scopes of gopher-lua's own compiler are too unsure to go by.
				if capture := bytecode.At(p, pc); capture.Op() == lua.OP_MOVE && capture.B() == register &&
					(name == "" || bytecode.Original(p) == nil || nameAt(pc) == name || instruction.A() == register) {
					return true
				}
			}
		}
	}
	return name != "" && nameAt(max(len(p.Code)-2, 0)) == name
}

func isHidden(name string) bool { return name == "" || strings.HasPrefix(name, "(") }

// Local returns the name and the place of the n-th value of a live frame,
// counted from 1 as debug.getlocal does, or "" and nil. The place is good until
// something is pushed or called.
func (f Frame) Local(n int) (name string, place *lua.LValue) {
	if f.record == nil || n < 1 {
		return "", nil
	}
	raw := mirror.ThreadOf(f.thread)
	end := raw.Registers.Top
	if above := f.record.Index + 1; above < raw.Stack.Sp() {
		end = raw.Stack.At(above).Base
	}
	if n > end-f.record.LocalBase {
		return "", nil
	}
	name, place = "(*temporary)", &raw.Registers.Values[f.record.LocalBase+n-1]
	if !f.Function.IsG {
		if locals := bytecode.ActiveLocals(f.Function.Proto, f.PC); n <= len(locals) {
			name = locals[n-1]
		}
	}
	if *place == nil {
		*place = lua.LNil
	}
	return name, place
}
