package vm

import (
	"math/bits"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A number is a pointer to a box, and boxes are allocated a block at a time.
// Two things keep that cheap.
//
// Each of a frame's first registers has a box that is used again and again, so
// a loop that only computes allocates nothing. Such a box must not get out: its
// number is settled, which gives it a box of its own, before it is copied and
// before any other code runs. So all frames can share one set. reuse.go plans this.
//
// And a fresh number that becomes a table's item or new field is moved to a
// block of such numbers, or it would keep a whole block of passing ones alive.
type numberBoxes struct {
	reused [reusedBoxes]float64 // by register
	kept   mirror.Numbers
}

const (
	reusedBoxes = 64 // the bits of a registerSet
	keptBlock   = 32 // numbers
)

// reuse puts x in a register, in that register's own box.
func (t *thread) reuse(r mirror.Window, register uint8, x float64) {
	mirror.PutNumber(r.At(register), &t.state.reused[register%reusedBoxes], x)
}

func (t *thread) isReused(value lua.LValue) bool { return mirror.LiesIn(value, t.state.reused[:]) }

// settle gives boxes of their own to those of some registers that have reused ones.
func (t *thread) settle(r mirror.Window, registers registerSet) {
	for ; registers != 0; registers &= registers - 1 {
		if place := r.At(uint8(bits.TrailingZeros64(uint64(registers)))); t.isReused(*place) {
			*place = mirror.Number(t.L, numberOf(*place))
		}
	}
}

// settleFrame is for a frame that leaves the loop before the instruction at pc.
func (t *thread) settleFrame(p *program, frame *mirror.Frame, pc int) {
	if p.reuse != nil && p.reuse[pc].held != 0 {
		t.settle(t.registers.Window(frame.LocalBase), p.reuse[pc].held)
	}
}

// isPassing reports whether value is a number that keep would move.
func (t *thread) isPassing(value lua.LValue) bool { return t.isReused(value) || t.numbers.Holds(value) }

// keep returns value as a table should hold it.
func (t *thread) keep(value lua.LValue) lua.LValue {
	if !t.isPassing(value) {
		return value
	}
	kept := &t.state.kept
	if kept.IsFull() {
		kept.BlockSize = keptBlock
		kept.Refill()
	}
	return kept.Box(numberOf(value))
}
