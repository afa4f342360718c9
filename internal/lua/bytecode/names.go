package bytecode

import (
	"cmp"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// ActiveLocals returns the names of the locals in scope at pc, by register.
// Hidden ones, such as "(for index)", start with a parenthesis.
func ActiveLocals(p *lua.FunctionProto, pc int) []string {
	f := Original(p)
	if f == nil {
		return stockLocals(p, pc)
	}
	var names []string
	for _, local := range f.Locals {
		if local.Start > pc {
			break
		}
		if pc < local.End {
			names = append(names, local.Name)
		}
	}
	return names
}

// RegisterName tells where the value in a register at pc came from. The kind
// is "local", "global", "upvalue", "field" or "method", or "" if it has no name.
func RegisterName(p *lua.FunctionProto, pc, register int) (name, kind string) {
	if locals := ActiveLocals(p, pc); register < len(locals) {
		return locals[register], "local"
	}
	i, found := lastWrite(p, pc, register)
	if !found {
		return "", ""
	}
	switch i.Op() {
	case lua.OP_MOVE, lua.OP_MOVEN:
		if i.B() < i.A() {
			return RegisterName(p, pc, i.B())
		}
	case lua.OP_GETGLOBAL:
		return Constant(p, i.Bx()).String(), "global"
	case lua.OP_GETUPVAL:
		name = cmp.Or(p.DbgUpvalues[i.B()], "?")
		if p.LineDefined == 0 {
			return name, "local" // a chunk's only upvalues are a prompt's locals
		}
		return name, "upvalue"
	case lua.OP_GETTABLE, lua.OP_GETTABLEKS:
		return keyName(p, i.C()), "field"
	case lua.OP_SELF:
		return keyName(p, i.C()), "method"
	}
	return "", ""
}

// CallName names the function that the instruction at pc calls.
func CallName(p *lua.FunctionProto, pc int) (name, kind string) {
	if pc < 0 {
		return "", ""
	}
	switch i := At(p, pc); i.Op() {
	case lua.OP_CALL, lua.OP_TAILCALL, lua.OP_TFORLOOP:
		return RegisterName(p, pc, i.A())
	}
	return "", ""
}

// Culprit describes the value of an operand, register or constant, that the
// instruction at pc could not work on: "local 'x' (a nil value)", "a nil value".
func Culprit(p *lua.FunctionProto, pc, operand int, value lua.LValue) string {
	if operand&ConstantBit == 0 {
		if name, kind := RegisterName(p, pc, operand); kind != "" {
			return fmt.Sprintf("%s '%s' (a %s value)", kind, name, value.Type())
		}
	}
	return fmt.Sprintf("a %s value", value.Type())
}

func keyName(p *lua.FunctionProto, operand int) string {
	if operand&ConstantBit != 0 {
		if key, ok := Constant(p, operand-ConstantBit).(lua.LString); ok {
			name, _, _ := strings.Cut(string(key), "\x00") // 5.1 reads it as a C string
			return name
		}
	}
	return "?"
}

// lastWrite finds the instruction that gave a register its value at end. Of
// the ways there it follows the one that takes every jump forward, so a value
// that depends on a condition mostly goes unnamed.
func lastWrite(p *lua.FunctionProto, end, register int) (last Instruction, found bool) {
	for pc := 0; pc < end; {
		i := At(p, pc)
		if writes(i, register) {
			last, found = i, true
		}
		if pc += width(p, pc); i.IsJump() && i.Offset() > 0 && pc+i.Offset() <= end {
			pc += i.Offset()
		}
	}
	return last, found
}

// width is Function.Width for a prototype.
func width(p *lua.FunctionProto, pc int) int {
	switch i := At(p, pc); {
	case i.Op() == lua.OP_CLOSURE:
		return 1 + int(p.FunctionPrototypes[i.Bx()].NumUpvalues)
	case i.HasBatchWord():
		return 2
	}
	return 1
}

// writes counts a test as a write: the value may be either operand of an "or".
func writes(i Instruction, register int) bool {
	switch a := i.A(); i.Op() {
	case lua.OP_SETGLOBAL, lua.OP_SETUPVAL, lua.OP_SETTABLE, lua.OP_SETTABLEKS, lua.OP_SETLIST,
		lua.OP_JMP, lua.OP_EQ, lua.OP_LT, lua.OP_LE, lua.OP_RETURN, lua.OP_CLOSE, lua.OP_NOP:
		return false
	case lua.OP_LOADNIL:
		return a <= register && register <= i.B()
	case lua.OP_SELF:
		return register == a || register == a+1
	case lua.OP_CALL, lua.OP_TAILCALL:
		return register >= a
	case lua.OP_TFORLOOP:
		return register >= a+2
	default:
		return register == a
	}
}
