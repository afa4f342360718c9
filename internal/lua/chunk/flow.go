package chunk

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// A registerSet has a bit for each register.
type registerSet [4]uint64

// span returns the registers from first up to, but not including, end.
func span(first, end int) (s registerSet) {
	for i := range s {
		below := func(n int) uint64 { return 1<<max(n-64*i, 0) - 1 }
		s[i] = below(end) &^ below(first)
	}
	return s
}

func only(register int) registerSet { return span(register, register+1) }

func from(register int) registerSet { return span(register, 256) }

func (s registerSet) with(t registerSet) registerSet {
	return registerSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s registerSet) without(t registerSet) registerSet {
	return registerSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s registerSet) meets(t registerSet) bool { return s.without(t) != s }

// A state is what may be true of the registers at some point. The VM erases
// those above a call's results, and reading one of them would hand Go's nil to
// the program.
type state struct {
	erased   registerSet
	captured registerSet // by a closure, which can read them at any time
	notTable registerSet // holds something other than a constructor's table
}

// A flow follows every path through a function until it learns nothing new.
type flow struct {
	*bytecode.Function
	entries map[int]*state // for each pc that is jumped to; nil until it is reached
	pending []int
	state
	fault string
}

// verifyFlow checks what the instructions of f assume about their registers.
func verifyFlow(f *bytecode.Function) error {
	w := &flow{Function: f, entries: map[int]*state{}, state: state{notTable: from(0)}}
	for pc := 0; pc < len(f.Code); pc += f.Width(pc) {
		if f.Code[pc].IsJump() {
			w.entries[pc+1+f.Code[pc].Offset()] = nil
		}
	}
	for w.reach(0); len(w.pending) > 0; {
		pc := w.pending[len(w.pending)-1]
		w.pending, w.state = w.pending[:len(w.pending)-1], *w.entries[pc]
		for goesOn := true; goesOn; {
			if goesOn = w.step(pc); w.fault != "" {
				return faultAt(pc, w.fault)
			}
			pc += f.Width(pc)
			if _, joins := w.entries[pc]; joins && goesOn {
				w.reach(pc)
				break
			}
		}
	}
	return nil
}

// reach adds the current state to what is known at pc.
func (w *flow) reach(pc int) {
	merged := w.state
	if known := w.entries[pc]; known != nil {
		merged = state{known.erased.with(w.erased), known.captured.with(w.captured), known.notTable.with(w.notTable)}
		if merged == *known {
			return
		}
	}
	w.entries[pc], w.pending = &merged, append(w.pending, pc)
}

func (w *flow) read(registers registerSet) {
	if w.erased.meets(registers) {
		w.fault = "reads a register that has no value"
	}
}

func (w *flow) readOperands(operands ...int) {
	for _, operand := range operands {
		if operand < bytecode.ConstantBit {
			w.read(only(operand))
		}
	}
}

// readList reads size-1 registers or, for an open list, those below the values
// that the previous instruction left.
func (w *flow) readList(pc, first, size int) {
	if size == 0 {
		w.read(span(first, w.Code[pc-1].A()))
	} else {
		w.read(span(first, first+size-1))
	}
}

func (w *flow) write(registers registerSet) {
	w.erased, w.notTable = w.erased.without(registers), w.notTable.with(registers)
}

// replace erases the registers from first on, and leaves count results there.
func (w *flow) replace(first, count int) {
	if w.captured.meets(from(first)) {
		w.fault = "erases a variable that a closure uses"
	}
	w.write(from(first))
	w.erased = w.erased.with(from(first + max(count, 0)))
}

// step applies an instruction, and reports whether the next one can follow it.
func (w *flow) step(pc int) bool {
	i := w.Code[pc]
	a, b, c := i.A(), i.B(), i.C()
	switch i.Op() {
	case lua.OP_RETURN:
		w.readList(pc, a, b)
		return false
	case lua.OP_JMP, lua.OP_FORPREP, lua.OP_FORLOOP, lua.OP_TFORLOOP, lua.OP_EQ, lua.OP_LT, lua.OP_LE,
		lua.OP_TEST, lua.OP_TESTSET, lua.OP_LOADBOOL:
		return w.branch(pc)
	case lua.OP_LOADK, lua.OP_GETUPVAL, lua.OP_GETGLOBAL:
		w.write(only(a))
	case lua.OP_LOADNIL:
		w.write(span(a, b+1))
	case lua.OP_MOVE, lua.OP_UNM, lua.OP_NOT, lua.OP_LEN:
		w.readOperands(b)
		w.write(only(a))
	case lua.OP_SETGLOBAL, lua.OP_SETUPVAL:
		w.readOperands(a)
	case lua.OP_SETTABLE:
		w.readOperands(a, b, c)
	case lua.OP_SELF:
		w.readOperands(b, c)
		w.write(span(a, a+2))
	case lua.OP_CONCAT:
		w.read(span(b, c+1))
		w.write(span(b, c+1).with(only(a)))
	case lua.OP_NEWTABLE:
		w.write(only(a))
		w.notTable = w.notTable.without(only(a))
	case lua.OP_SETLIST:
		if w.notTable.with(w.captured).meets(only(a)) {
			w.fault = "adds items to something that is not a new table"
		}
		w.readList(pc, a+1, b+min(b, 1))
	case lua.OP_CALL, lua.OP_TAILCALL:
		w.readOperands(a)
		w.readList(pc, a+1, b)
		w.replace(a, c-1)
	case lua.OP_VARARG:
		if b == 2 {
			w.write(only(a))
		} else {
			w.replace(a, b-1)
		}
	case lua.OP_CLOSE:
		w.captured = w.captured.without(from(a))
	case lua.OP_CLOSURE:
		w.write(only(a))
		for _, word := range w.Code[pc+1 : pc+w.Width(pc)] {
			if word.Op() == lua.OP_MOVE {
				w.readOperands(word.B())
				w.captured = w.captured.with(only(word.B()))
			}
		}
	default: // GETTABLE and arithmetic
		w.readOperands(b, c)
		w.write(only(a))
	}
	return true
}

// branch is step for the instructions that can jump or skip.
func (w *flow) branch(pc int) bool {
	i := w.Code[pc]
	switch a := i.A(); i.Op() {
	case lua.OP_JMP:
		w.reach(pc + 1 + i.Offset())
		return false
	case lua.OP_FORPREP:
		w.read(span(a, a+3))
		w.write(span(a, a+3))
		w.reach(pc + 1 + i.Offset())
		return false
	case lua.OP_FORLOOP:
		w.read(span(a, a+3))
		w.write(span(a, a+4))
		w.reach(pc + 1 + i.Offset())
		w.replace(a, 0)
	case lua.OP_TFORLOOP:
		w.read(span(a, a+3))
		w.write(only(a + 2))
		w.replace(a+3, i.C())
		w.reach(pc + 2)
	case lua.OP_LOADBOOL:
		if w.write(only(a)); i.C() != 0 {
			w.reach(pc + 2)
			return false
		}
	case lua.OP_TESTSET:
		w.readOperands(i.B())
		w.reach(pc + 2)
		w.write(only(a))
	case lua.OP_TEST:
		w.readOperands(a)
		w.reach(pc + 2)
	default:
		w.readOperands(i.B(), i.C())
		w.reach(pc + 2)
	}
	return true
}
