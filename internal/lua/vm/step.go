package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// An outcome says where a thread stands after an instruction, or a run of them.
type outcome uint8

const (
	continued outcome = iota // in the same call
	switched                 // in another call, or in none
	suspended                // in a Go function that yields its stack
	returned                 // below the call that was being run
	handedOn                 // in gopher-lua's code, which that call has tail-called
)

// A site is the instruction that one of our frames is at.
type site struct {
	*thread
	frame   *mirror.Frame
	program *program
	bytecode.Instruction
}

func (t *thread) siteOf(frame *mirror.Frame) site {
	p := programOf(frame.Function.Proto)
	return site{t, frame, p, p.source.Code[frame.PC-1]}
}

// get returns a register or a constant.
func (s *site) get(operand int) lua.LValue {
	if operand >= bytecode.ConstantBit {
		return s.program.source.Constants[operand-bytecode.ConstantBit]
	}
	return s.registers.Values[s.frame.LocalBase+operand]
}

func (s *site) set(register int, value lua.LValue) outcome {
	s.registers.Values[s.frame.LocalBase+register] = value
	return continued
}

func (s *site) setNumber(register int, n float64) outcome {
	return s.set(register, mirror.Number(s.L, n))
}

// scratch is the register in which an instruction keeps a note during a metamethod.
func (s *site) scratch() int { return s.program.size - 1 }

// guard makes all registers count as in use, so that anything may be called.
func (s *site) guard() {
	if !s.TakesOpenList() {
		s.registers.Top = s.frame.LocalBase + s.program.size
	}
}

// reject raises the error for an operand of the wrong type.
func (s *site) reject(action string, operand int, value lua.LValue) outcome {
	runtimeError(s.L, "attempt to "+action+" "+bytecode.Culprit(s.frame.Function.Proto, s.frame.PC-1, operand, value))
	return continued
}

// branch takes the jump that follows a test, or skips it.
func (s *site) branch(taken bool) outcome {
	if taken {
		s.frame.PC += s.program.source.Code[s.frame.PC].Offset()
	}
	s.frame.PC++
	return continued
}

// step does the instruction that the top frame's pc has just passed, with all
// its conversions, metamethods and errors.
func (t *thread) step(frame *mirror.Frame) outcome {
	s := t.siteOf(frame)
	s.guard()
	switch a, b, c := s.A(), s.B(), s.C(); s.Op() {
	case lua.OP_MOVE:
		s.set(a, s.get(b))
	case lua.OP_LOADK:
		s.set(a, s.program.source.Constants[s.Bx()])
	case lua.OP_LOADBOOL:
		s.set(a, lua.LBool(b != 0))
		frame.PC += min(c, 1)
	case lua.OP_LOADNIL:
		for ; a <= b; a++ {
			s.set(a, lua.LNil)
		}
	case lua.OP_GETUPVAL:
		s.set(a, *variableOf(frame.Function.Upvalues[b]))
	case lua.OP_SETUPVAL:
		*variableOf(frame.Function.Upvalues[b]) = s.get(a)
	case lua.OP_GETGLOBAL:
		return s.index(frame.Function.Env, s.program.source.Constants[s.Bx()], bytecode.ConstantBit)
	case lua.OP_GETTABLE:
		return s.index(s.get(b), s.get(c), b)
	case lua.OP_SELF:
		object, key := s.get(b), s.get(c)
		s.set(a+1, object)
		return s.index(object, key, b)
	case lua.OP_SETGLOBAL:
		return s.assign(frame.Function.Env, s.program.source.Constants[s.Bx()], s.get(a), bytecode.ConstantBit)
	case lua.OP_SETTABLE:
		return s.assign(s.get(a), s.get(b), s.get(c), a)
	case lua.OP_NEWTABLE:
		s.set(a, t.newTable(&s.program.code[frame.PC-1]))
	case lua.OP_SETLIST:
		t.setList(frame, &s.program.code[frame.PC-1])
		frame.PC += s.program.source.Width(frame.PC-1) - 1
	case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD, lua.OP_POW:
		return s.arithmetic(b, c)
	case lua.OP_UNM:
		return s.arithmetic(b, b)
	case lua.OP_NOT:
		s.set(a, lua.LBool(!isTrue(s.get(b))))
	case lua.OP_LEN:
		return s.length(b)
	case lua.OP_CONCAT:
		return s.concat(c)
	case lua.OP_JMP:
		frame.PC += s.Offset()
	case lua.OP_EQ:
		return s.equal(s.get(b), s.get(c))
	case lua.OP_LT, lua.OP_LE:
		return s.order(s.get(b), s.get(c))
	case lua.OP_TEST:
		s.branch(isTrue(s.get(a)) == (c != 0))
	case lua.OP_TESTSET:
		taken := isTrue(s.get(b)) == (c != 0)
		if s.branch(taken); taken {
			s.set(a, s.get(b))
		}
	case lua.OP_CALL, lua.OP_TAILCALL:
		return s.call()
	case lua.OP_RETURN:
		return s.leave()
	case lua.OP_FORPREP:
		if n := s.loopNumbers(); t.state.followsLuaJIT {
			s.startLoopAsLuaJIT(n[0], n[1], n[2])
		} else {
			s.setNumber(a, n[0]-n[2])
			frame.PC += s.Offset()
		}
	case lua.OP_FORLOOP:
		if n := s.loopNumbers(); isWithin(n[0]+n[2], n[1], n[2]) {
			s.setNumber(a, n[0]+n[2])
			s.set(a+3, s.get(a))
			frame.PC += s.Offset()
		}
	case lua.OP_TFORLOOP:
		return t.callIterator(frame, &s.program.code[frame.PC-1])
	case lua.OP_CLOSE:
		t.closeUpvalues(frame.LocalBase + a)
	case lua.OP_CLOSURE:
		frame.PC += t.closure(frame, frame.PC-1)
	case lua.OP_VARARG:
		t.reserve(frame.Arguments)
		t.vararg(frame, a, b-1)
	}
	return continued
}

// callHandler calls a metamethod, and finishes the instruction with its result.
func (s *site) callHandler(handler, a, b lua.LValue) outcome {
	if s.callAbove(s.frame.LocalBase+s.program.size, handler, a, b, nil) {
		return suspended
	}
	return s.finish()
}

// finish ends an instruction whose call has returned. If that call yielded, the
// Go code that made it is gone by now, so all that this needs is in the frame.
func (s *site) finish() outcome {
	base, a := s.frame.LocalBase, s.A()
	switch s.Op() {
	case lua.OP_CALL, lua.OP_TAILCALL:
		if s.C() > 0 {
			s.registers.SetTop(base + a + s.C() - 1)
		}
		return continued
	case lua.OP_TFORLOOP:
		s.registers.SetTop(base + a + 3 + s.C())
		return s.followIterator(s.frame, &s.program.code[s.frame.PC-1])
	}
	s.registers.SetTop(base + s.program.size + 1)
	switch result := s.registers.Values[base+s.program.size]; s.Op() {
	case lua.OP_SETGLOBAL, lua.OP_SETTABLE:
		return continued
	case lua.OP_EQ, lua.OP_LT:
		return s.branch(isTrue(result) == (a != 0))
	case lua.OP_LE:
		negated := isTrue(s.get(s.scratch()))
		return s.branch(isTrue(result) != negated == (a != 0))
	case lua.OP_CONCAT:
		last := int(s.get(s.scratch()).(lua.LNumber))
		s.set(last, result)
		return s.concat(last)
	default:
		return s.set(a, result)
	}
}

// loopNumbers makes numbers of the start, limit and step of a numeric for.
func (s *site) loopNumbers() (n [3]float64) {
	for i, role := range [...]string{"initial value", "limit", "step"} {
		value, ok := s.get(s.A()+i), false
		if n[i], ok = asNumber(value); !ok {
			runtimeError(s.L, "'for' "+role+" must be a number")
		}
		if value.Type() != lua.LTNumber {
			s.setNumber(s.A()+i, n[i])
		}
	}
	return n
}

func (s *site) call() outcome {
	frame, function := s.frame, s.frame.LocalBase+s.A()
	if s.B() > 0 {
		s.registers.Top = function + s.B()
	}
	called := s.push(function, s.C()-1)
	if called.Function.IsG {
		if s.callGo(called) {
			return suspended
		}
		return continued
	}
	s.announce(called)
	if s.Op() == lua.OP_TAILCALL {
		s.closeUpvaluesBetween(frame.LocalBase, function)
		values, shift := s.registers.Values, function-frame.Base
		copy(values[frame.Base:], values[function:s.registers.Top])
		s.registers.Top -= shift
		frame.Function, frame.PC, frame.TailCalls = called.Function, 0, frame.TailCalls+1
		frame.LocalBase, frame.Arguments = called.LocalBase-shift, called.Arguments
		s.pop(called)
	}
	return switched
}

func (s *site) leave() outcome {
	frame, first := s.frame, s.frame.LocalBase+s.A()
	s.reportReturn(frame, first, s.B()-1)
	s.closeUpvalues(frame.LocalBase)
	s.reserve(frame.Results)
	s.deliver(frame, first, s.B()-1)
	s.pop(frame)
	return switched
}

// followSwitch is for when step has changed the top frame. It runs gopher-lua's
// code there, but leaves that at the floor to its caller: tail calls back and
// forth would otherwise fill Go's stack.
func (t *thread) followSwitch(floor int) outcome {
	switch top := t.raw.Frame; {
	case top == nil || top.Index < floor:
		return returned
	case programOf(top.Function.Proto) != nil:
	case top.Index == floor:
		return handedOn
	case t.runStock(top):
		return suspended
	}
	return continued
}

// vararg copies so many of a frame's extra arguments, or all, to its registers.
// It does nothing and reports false if those have no room.
func (t *thread) vararg(frame *mirror.Frame, register, wanted int) bool {
	values, first := t.registers.Values, frame.LocalBase+register
	extra := values[frame.Base+1+int(frame.Function.Proto.NumParameters) : frame.LocalBase]
	if wanted < 0 {
		if wanted = len(extra); first+wanted > len(values) {
			return false
		}
		t.registers.Top = first + wanted
	}
	spread(values[first:first+wanted], extra)
	return true
}

// spread fills places with values, and with nils when those run out.
func spread(places, values []lua.LValue) {
	for i := range places {
		if i < len(values) {
			places[i] = values[i]
		} else {
			places[i] = lua.LNil
		}
	}
}

func (t *thread) newTable(in *instruction) *lua.LTable {
	t.state.charge(tableBytes + valueBytes*(int(in.n)+2*int(in.c)))
	return t.state.tables.Layout.New(int(in.n), int(in.c))
}

func (t *thread) setList(frame *mirror.Frame, in *instruction) {
	values, at := t.registers.Values, frame.LocalBase+int(in.a)
	end := at + 1 + int(in.b)
	if in.b == 0 {
		end = t.registers.Top
	}
	items := values[at+1 : end]
	for i, item := range items {
		if t.isPassing(item) {
			items[i] = t.keep(item)
		}
	}
	table.SetList(t.L, values[at].(*lua.LTable), int(in.n), items)
}
