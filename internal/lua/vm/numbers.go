package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A number is a pointer to a box, and boxes are allocated a block at a time.
// Two things keep that cheap.
//
// A transient, which is a result that only the rest of its expression will see,
// such as a*b in a*b+c, goes in a box that is used again and again. It must not
// get out, so it is given a box of its own before step can hand it to anything.
//
// And a fresh number that becomes a table's item or new field is moved to a
// block of such numbers, or it would keep a whole block of passing ones alive.
type numberBoxes struct {
	reused [reusedBoxes]float64 // by register
	kept   mirror.Numbers
}

const (
	reusedBoxes = 8
	keptBlock   = 32 // numbers
)

// markTransients finds the instructions whose results can use the reused boxes.
func (t *translator) markTransients() {
	f := t.source
	if len(f.Lines) == 0 {
		return // without the locals, nothing tells a temporary from a variable
	}
	var ends []int             // of the locals in scope
	var waiting []*instruction // whose results are yet to be used, by rising register
	later := f.Locals
	for pc := 0; pc < len(t.code); pc += f.Width(pc) {
		for len(ends) > 0 && ends[len(ends)-1] <= pc {
			ends = ends[:len(ends)-1]
		}
		for ; len(later) > 0 && later[0].Start <= pc; later = later[1:] {
			if waiting = waiting[:0]; later[0].End > pc {
				ends = append(ends, later[0].End)
			}
		}
		switch in := &t.code[pc]; {
		case in.computes():
			if waiting = t.consume(waiting, in); int(in.a) >= len(ends) {
				waiting = append(waiting, in)
			}
		case in.loads():
			waiting = t.consume(waiting, in)
		case in.compares():
			waiting = t.consume(waiting, in)[:0]
		default:
			waiting = waiting[:0]
		}
	}
}

// consume marks the waiting results that in uses up, and returns those that can
// wait on: the ones below its own register, and near enough to share no box.
func (t *translator) consume(waiting []*instruction, in *instruction) []*instruction {
	for ; len(waiting) > 0; waiting = waiting[:len(waiting)-1] {
		source := waiting[len(waiting)-1]
		if !in.reads(source.a) {
			if in.a > source.a && in.a-waiting[0].a < reusedBoxes {
				break
			}
		} else if in.op != opMove {
			source.transient = true
			for pc := source.pc + 1; pc <= in.pc; pc++ {
				t.code[pc].afterTransient = true
			}
		}
	}
	return waiting
}

func (in *instruction) computes() bool {
	return opAddRR <= in.op && in.op <= opModuloNR || in.op == opPower || in.op == opNegate || in.op == opLength
}

func (in *instruction) compares() bool {
	return opLessRR <= in.op && in.op <= opAtMostNR || in.op == opEqual || in.op == opEqualNumber
}

// loads reports whether in only fetches some value into register A.
func (in *instruction) loads() bool {
	switch in.op {
	case opMove, opConstant, opGetUpvalue, opGetGlobal, opGetField, opGetItem, opGetIndex:
		return true
	}
	return false
}

// reads is for an instruction that computes, compares or loads.
func (in *instruction) reads(register uint8) bool {
	switch in.op {
	case opConstant, opGetUpvalue, opGetGlobal:
		return false
	case opMove, opNegate, opLength:
		return in.b == register
	}
	return in.kb == nil && in.b == register || in.kc == nil && in.c == register
}

func (t *thread) reusedBox(register uint8) *float64 { return &t.state.reused[register%reusedBoxes] }

// settleTransients gives the numbers in a frame's reused boxes their own.
func (t *thread) settleTransients(frame *mirror.Frame, p *program) {
	registers := t.registers.Values[frame.LocalBase:][:p.size]
	for i, value := range registers {
		if mirror.Identical(value, mirror.Boxed(t.reusedBox(uint8(i)))) {
			registers[i] = mirror.Number(t.L, numberOf(value))
		}
	}
}

// keep returns value as a table should hold it.
func (t *thread) keep(value lua.LValue) lua.LValue {
	if !t.numbers.Holds(value) {
		return value
	}
	kept := &t.state.kept
	if kept.IsFull() {
		kept.BlockSize = keptBlock
		kept.Refill()
	}
	return kept.Box(numberOf(value))
}
