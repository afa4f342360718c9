package vm

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// This file plans which results go in the reused boxes of numbers.go, and where
// those must be settled. It needs to know only what the loop's own cases do,
// since everything is settled before step.

// A registerSet has a bit for each register that has a reused box.
type registerSet uint64

const allRegisters = ^registerSet(0)

func only(register uint8) registerSet { return 1 << register }
func below(register int) registerSet  { return 1<<register - 1 }

// span returns so many registers from first on, or all if count is negative.
func span(first, count int) registerSet {
	if count < 0 {
		return ^below(first)
	}
	return below(count) << first
}

// A reuseNote says which registers may have reused boxes as an instruction
// starts, and which of those it would let out.
type reuseNote struct{ held, leaked registerSet }

// planReuse marks the instructions that reuse boxes or must settle them. It
// returns a note for each instruction, or nil if none reuses.
func (t *translator) planReuse() []reuseNote {
	if !slices.ContainsFunc(t.code, func(in instruction) bool { return in.makes() != 0 && in.op != opMove }) {
		return nil
	}
	notes := make([]reuseNote, len(t.code))
	t.forecastLeaks(notes)
	// A closure reads its upvalues from the registers without asking.
	barred := t.capturedRegisters()
	var sources []int
	for pc := range t.code {
		in := &t.code[pc]
		in.reuses = in.makes() != 0 && in.makes()&(barred|t.leakedAfter(in, notes)) == 0
		if in.reuses && in.op != opMove {
			sources = append(sources, pc)
		}
	}
	if sources == nil {
		return nil
	}
	t.followBoxes(sources, notes)
	for pc := range t.code {
		in, note := &t.code[pc], &notes[pc]
		if note.leaked = note.held & in.leaks(); note.leaked != 0 {
			in.op = opSettle
		} else if in.op == opMove && note.held&only(in.b) != 0 {
			in.op = opMoveReused
		}
	}
	return notes
}

func (t *translator) capturedRegisters() (captured registerSet) {
	for pc := range t.code {
		if t.code[pc].op != opClosure {
			continue
		}
		for _, capture := range t.source.Code[pc+1 : pc+t.source.Width(pc)] {
			if capture.Op() == lua.OP_MOVE {
				captured |= only(uint8(capture.B()))
			}
		}
	}
	return captured
}

// forecastLeaks notes as leaked the registers whose values will get out anyway
// from each instruction on, for which reuse would only add work. A wrong
// forecast costs time and no more, so it looks just once round each loop.
func (t *translator) forecastLeaks(notes []reuseNote) {
	for range 2 {
		for pc := len(t.code) - 1; pc >= 0; pc-- {
			in := &t.code[pc]
			notes[pc].leaked = in.leaks() | t.leakedAfter(in, notes)&^in.overwrites()
		}
	}
}

// leakedAfter takes it that loops go on, and that other branches go either way.
func (t *translator) leakedAfter(in *instruction, notes []reuseNote) registerSet {
	switch next, target := t.successors(in); {
	case next < 0:
		return 0
	case target <= int(in.pc):
		return notes[target].leaked
	case t.code[target-1].op == opJump && t.code[target-1].pc+t.code[target-1].n <= in.pc:
		return notes[next].leaked // the target is past the end of a while loop
	default:
		return notes[next].leaked & notes[target].leaked
	}
}

// followBoxes notes the registers that may be held at each instruction, by
// every way that leads there from those that reuse.
func (t *translator) followBoxes(pending []int, notes []reuseNote) {
	for len(pending) > 0 {
		in := &t.code[pending[len(pending)-1]]
		pending = pending[:len(pending)-1]
		before := notes[in.pc].held
		held := before &^ in.leaks() &^ in.overwrites()
		if in.reuses && (in.op != opMove || before&only(in.b) != 0) {
			held |= in.makes()
		}
		next, target := t.successors(in)
		for _, pc := range [...]int{next, target} {
			if pc >= 0 && held&^notes[pc].held != 0 {
				notes[pc].held |= held
				pending = append(pending, pc)
			}
		}
	}
}

// successors returns the two places where the loop may go on with boxes in
// hand. They are the same if it has no choice, and -1 if there is none.
func (t *translator) successors(in *instruction) (next, target int) {
	pc := int(in.pc)
	switch {
	case in.op == opReturn || in.op == opGeneral || in.op == opCall || in.op == opTailCall:
		return -1, -1
	case in.op == opJump || in.op == opForStart:
		return pc + int(in.n), pc + int(in.n)
	case in.op == opForLoop:
		return pc + 1, pc + int(in.n)
	case opLessRR <= in.op && in.op <= opTestSet || in.op == opIterate:
		return pc + 2, pc + int(in.n)
	case in.op == opBool:
		return pc + 1 + int(in.c), pc + 1 + int(in.c)
	}
	return pc + t.source.Width(pc), pc + t.source.Width(pc)
}

// makes returns the registers in which in could put a reused box, if all have one.
func (in *instruction) makes() registerSet {
	switch {
	case in.op == opMove || in.op == opForStart || opAddRR <= in.op && in.op <= opLength:
		return only(in.a)
	case in.a+3 >= reusedBoxes:
	case in.op == opForLoop:
		return only(in.a) | only(in.a+3)
	case in.op == opIterate:
		return only(in.a+2) | only(in.a+3)
	}
	return 0
}

// overwrites returns registers whose old values nothing reads after in.
func (in *instruction) overwrites() registerSet {
	switch in.op {
	case opConstant, opBool, opGetUpvalue, opGetGlobal, opGetField, opGetItem, opGetIndex, opNewTable, opNot, opConcat, opClosure:
		return only(in.a)
	case opSelf:
		return span(int(in.a), 2)
	case opNil:
		return below(int(in.b)+1) &^ below(int(in.a))
	}
	return in.makes()
}

// leaks returns the registers whose values in may copy as they are, or show to
// other code. Stores by index and lists are not among those: they use keep.
func (in *instruction) leaks() registerSet {
	switch in.op {
	case opGeneral:
		return allRegisters
	case opCall, opTailCall:
		if in.b == 0 {
			return allRegisters
		}
		return below(int(in.a) + int(in.b))
	case opReturn:
		return span(int(in.a), int(in.b)-1)
	case opSetUpvalue:
		return only(in.a)
	case opSelf, opTestSet:
		return only(in.b)
	case opSetField:
		if in.kc == nil {
			return only(in.c)
		}
	}
	return 0
}
