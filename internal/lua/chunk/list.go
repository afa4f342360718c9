package chunk

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// List writes f and its inner functions as "luac -l" does. A full listing adds
// the constants, locals and upvalues of each, as "luac -l -l" does.
func List(w io.Writer, f *bytecode.Function, full bool) error {
	l := lister{bufio.NewWriter(w), full}
	l.function(f)
	return l.Flush()
}

// A lister leaves write errors to Flush.
type lister struct {
	*bufio.Writer
	full bool
}

func (l lister) function(f *bytecode.Function) {
	l.heading(f)
	for pc := 0; pc < len(f.Code); pc++ {
		line := "-"
		if pc < len(f.Lines) && f.Lines[pc] > 0 {
			line = strconv.Itoa(int(f.Lines[pc]))
		}
		word := wordAt(f, pc)
		fmt.Fprintf(l, "\t%d\t[%s]\t%-9s\t%s", pc+1, line, opcodes[word.opcode()].name, operands(word))
		if note, ok := remark(f, pc); ok {
			fmt.Fprint(l, "\t; ", note)
		}
		fmt.Fprintln(l)
		if f.Code[pc].HasBatchWord() {
			pc++
		}
	}
	if l.full {
		l.tables(f)
	}
	for _, inner := range f.Functions {
		l.function(inner)
	}
}

func (l lister) heading(f *bytecode.Function) {
	kind, more := "function", ""
	if f.Line == 0 {
		kind = "main"
	}
	if f.Vararg != 0 {
		more = "+"
	}
	fmt.Fprintf(l, "\n%s <%s:%d,%d> (%s, %d bytes at %p)\n",
		kind, listedName(f), f.Line, f.EndLine, display.Count(len(f.Code), "instruction"), 4*len(f.Code), f)
	fmt.Fprintf(l, "%s, %s, %s, %s, %s, %s\n",
		strings.Replace(display.Count(f.Parameters, "param"), " ", more+" ", 1), display.Count(f.Registers, "slot"), display.Count(f.Upvalues, "upvalue"),
		display.Count(len(f.Locals), "local"), display.Count(len(f.Constants), "constant"), display.Count(len(f.Functions), "function"))
}

func (l lister) tables(f *bytecode.Function) {
	fmt.Fprintf(l, "constants (%d) for %p:\n", len(f.Constants), f)
	for i, constant := range f.Constants {
		fmt.Fprintf(l, "\t%d\t%s\n", i+1, literal(constant))
	}
	fmt.Fprintf(l, "locals (%d) for %p:\n", len(f.Locals), f)
	for i, local := range f.Locals {
		fmt.Fprintf(l, "\t%d\t%s\t%d\t%d\n", i, local.Name, local.Start+1, local.End+1)
	}
	fmt.Fprintf(l, "upvalues (%d) for %p:\n", len(f.UpvalueNames), f)
	for i, name := range f.UpvalueNames {
		fmt.Fprintf(l, "\t%d\t%s\n", i, name)
	}
}

func listedName(f *bytecode.Function) string {
	switch name := f.Source.ChunkName; {
	case strings.HasPrefix(name, "@"), strings.HasPrefix(name, "="):
		return name[1:]
	case IsBinary(name):
		return "(bstring)"
	}
	return "(string)"
}

// operands counts constants from -1 down.
func operands(w word) string {
	signed := func(operand int) int {
		if operand >= bytecode.ConstantBit {
			return bytecode.ConstantBit - 1 - operand
		}
		return operand
	}
	var values []string
	for name := range strings.FieldsSeq(opcodes[w.opcode()].operands) {
		value := w.a()
		switch name {
		case "B":
			value = signed(w.b())
		case "C":
			value = signed(w.c())
		case "Bx":
			value = w.bx()
		case "Kx":
			value = -1 - w.bx()
		case "sBx":
			value = w.bx() - bytecode.MaxOffset
		}
		values = append(values, strconv.Itoa(value))
	}
	return strings.Join(values, " ")
}

// remark explains the operands of an instruction. Like luac, it passes over MOD.
func remark(f *bytecode.Function, pc int) (text string, ok bool) {
	operand := func(rk int) string {
		if rk < bytecode.ConstantBit {
			return "-"
		}
		return literal(f.Constants[rk-bytecode.ConstantBit])
	}
	switch i := f.Code[pc]; i.Op() {
	case lua.OP_LOADK:
		return literal(f.Constants[i.Bx()]), true
	case lua.OP_GETGLOBAL, lua.OP_SETGLOBAL:
		return f.Constants[i.Bx()].String(), true
	case lua.OP_GETUPVAL, lua.OP_SETUPVAL:
		if i.B() < len(f.UpvalueNames) {
			return f.UpvalueNames[i.B()], true
		}
		return "-", true
	case lua.OP_GETTABLE, lua.OP_SELF:
		return operand(i.C()), i.C() >= bytecode.ConstantBit
	case lua.OP_SETTABLE, lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_POW, lua.OP_EQ, lua.OP_LT, lua.OP_LE:
		return operand(i.B()) + " " + operand(i.C()), max(i.B(), i.C()) >= bytecode.ConstantBit
	case lua.OP_JMP, lua.OP_FORLOOP, lua.OP_FORPREP:
		return "to " + strconv.Itoa(pc+2+i.Offset()), true
	case lua.OP_CLOSURE:
		return fmt.Sprintf("%p", f.Functions[i.Bx()]), true
	case lua.OP_SETLIST:
		if i.HasBatchWord() {
			return strconv.Itoa(int(f.Code[pc+1])), true
		}
		return strconv.Itoa(i.C()), true
	}
	return "", false
}

func literal(constant lua.LValue) string {
	switch constant := constant.(type) {
	case lua.LNumber:
		return number.Format(float64(constant))
	case lua.LString:
		return quoted(string(constant))
	}
	return constant.String()
}

func quoted(s string) string {
	text := []byte{'"'}
	for _, c := range []byte(s) {
		if i := strings.IndexByte("\"\\\a\b\f\n\r\t\v", c); i >= 0 {
			text = append(text, '\\', `"\abfnrtv`[i])
		} else if c < ' ' || c > '~' {
			text = fmt.Appendf(text, `\%03d`, c)
		} else {
			text = append(text, c)
		}
	}
	return string(append(text, '"'))
}
