package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/libm"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// execute is the dispatch loop. It runs the top frame, which is ours, until the
// frame at the index floor has returned.
//
// Each case does what is common and can raise no error. Anything else breaks out
// of the switch, by detour to step, which does any instruction in full. Between
// those visits the thread's own record of its top frame, its pc and its top
// register is out of date. The alarm is read when the frame changes and on jumps back.
//
// Go inlines next to nothing into a function of over 5,000 nodes, so this one
// must not grow much.
func (t *thread) execute(floor int) outcome {
	var (
		frame *mirror.Frame
		p     *program
		r     mirror.Window
		in    *instruction
		op    opcode
		x     float64 // a result on its way to register A
		holds bool    // a test's outcome
		next  outcome
	)
reload:
	t.noticeContext()
	frame = t.raw.Frame
enter:
	p = programOf(frame.Function.Proto)
	if (t.alarm.Load() != 0 || t.state.mayTrace(p)) && !t.isCalm(p, frame) {
		next = t.attend(p, frame, frame.PC, frame.PC-1)
		goto decide
	}
	in, r = &p.code[frame.PC], t.registers.Window(frame.LocalBase)

	for ; ; in = mirror.Beside(in, 1) {
	dispatch:
		op = in.op
	perform:
		switch op {
		case opSettle:
			t.settle(r, p.reuse[in.pc].leaked)
			op = in.does
			goto perform
		case opMoveReused:
			if b := *r.At(in.b); t.isReused(b) {
				x = numberOf(b)
				goto number
			}
			fallthrough
		case opMove:
			*r.At(in.a) = *r.At(in.b)
			continue
		case opConstant:
			*r.At(in.a) = in.kb.Key
			continue
		case opBool:
			*r.At(in.a) = lua.LBool(in.b != 0)
			in = mirror.Beside(in, int(in.c))
			continue
		case opNil:
			for register := in.a; register <= in.b; register++ {
				*r.At(register) = lua.LNil
			}
			continue
		case opGetUpvalue:
			*r.At(in.a) = *variableOf(frame.Function.Upvalues[in.b])
			continue
		case opSetUpvalue:
			*variableOf(frame.Function.Upvalues[in.b]) = *r.At(in.a)
			continue

		case opGetGlobal:
			if place := in.kc.Hinted(frame.Function.Env, *in.hint()); place != nil && !isNil(*place) {
				*r.At(in.a) = *place
				continue
			}
			if value := t.quickField(frame.Function.Env, in); value != nil {
				*r.At(in.a) = value
				continue
			}
		case opGetField:
			if object, ok := (*r.At(in.b)).(*lua.LTable); ok {
				if place := in.kc.Hinted(object, *in.hint()); place != nil && !isNil(*place) {
					*r.At(in.a) = *place
					continue
				}
			}
			if value := t.quickField(*r.At(in.b), in); value != nil {
				*r.At(in.a) = value
				continue
			}
		case opSelf:
			if value := t.quickField(*r.At(in.b), in); value != nil {
				*r.At(in.a + 1) = *r.At(in.b)
				*r.At(in.a) = value
				continue
			}
		case opGetItem:
			if object, ok := (*r.At(in.b)).(*lua.LTable); ok {
				if array, i := table.Array(object), uint(in.n)-1; i < uint(len(array)) && !isNil(array[i]) {
					*r.At(in.a) = array[i]
					continue
				}
				if value := t.quickIndex(object, in.kc.Key); value != nil {
					*r.At(in.a) = value
					continue
				}
			}
		case opGetIndex:
			if object, ok := (*r.At(in.b)).(*lua.LTable); ok {
				key := *operand(r, in.c, in.kc)
				if place := table.Item(object, key); place != nil && !isNil(*place) {
					*r.At(in.a) = *place
					continue
				}
				if value := t.quickIndex(object, key); value != nil {
					*r.At(in.a) = value
					continue
				}
			}
		case opSetGlobal:
			if t.quickSetField(frame.Function.Env, in, *r.At(in.a)) {
				continue
			}
		case opSetField:
			if object, ok := (*r.At(in.a)).(*lua.LTable); ok {
				value := *operand(r, in.c, in.kc)
				if place := in.kb.Hinted(object, *in.hint()); place != nil && !isNil(*place) && !isNil(value) {
					*place = value
					continue
				}
				if t.quickSetField(object, in, value) {
					continue
				}
			}
		case opSetIndex:
			if object, ok := (*r.At(in.a)).(*lua.LTable); ok {
				key, value := *operand(r, in.b, in.kb), *operand(r, in.c, in.kc)
				if place := table.Item(object, key); place != nil && !isNil(*place) {
					if t.isPassing(value) {
						value = t.keep(value)
					}
					*place = value
					continue
				}
				if t.quickSetIndex(object, key, value) {
					continue
				}
			}
		case opNewTable:
			*r.At(in.a) = t.newTable(in)
			continue
		case opSetList:
			t.setList(frame, in)
			continue

		case opAddRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				x = numberOf(b) + numberOf(c)
				goto number
			}
		case opAddRN:
			if b := *r.At(in.b); isNumber(b) {
				x = numberOf(b) + in.kc.number
				goto number
			}
		case opAddNR:
			if c := *r.At(in.c); isNumber(c) {
				x = in.kb.number + numberOf(c)
				goto number
			}
		case opSubtractRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				x = numberOf(b) - numberOf(c)
				goto number
			}
		case opSubtractRN:
			if b := *r.At(in.b); isNumber(b) {
				x = numberOf(b) - in.kc.number
				goto number
			}
		case opSubtractNR:
			if c := *r.At(in.c); isNumber(c) {
				x = in.kb.number - numberOf(c)
				goto number
			}
		case opMultiplyRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				x = numberOf(b) * numberOf(c)
				goto number
			}
		case opMultiplyRN:
			if b := *r.At(in.b); isNumber(b) {
				x = numberOf(b) * in.kc.number
				goto number
			}
		case opMultiplyNR:
			if c := *r.At(in.c); isNumber(c) {
				x = in.kb.number * numberOf(c)
				goto number
			}
		case opDivideRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				x = numberOf(b) / numberOf(c)
				goto number
			}
		case opDivideRN:
			if b := *r.At(in.b); isNumber(b) {
				x = numberOf(b) / in.kc.number
				goto number
			}
		case opDivideNR:
			if c := *r.At(in.c); isNumber(c) {
				x = in.kb.number / numberOf(c)
				goto number
			}
		case opModuloRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				x = number.Mod(numberOf(b), numberOf(c))
				goto number
			}
		case opModuloRN:
			if b := *r.At(in.b); isNumber(b) {
				x = number.Mod(numberOf(b), in.kc.number)
				goto number
			}
		case opModuloNR:
			if c := *r.At(in.c); isNumber(c) {
				x = number.Mod(in.kb.number, numberOf(c))
				goto number
			}
		case opPower:
			if b, c := *operand(r, in.b, in.kb), *operand(r, in.c, in.kc); isNumber(b) && isNumber(c) {
				x = libm.Pow(numberOf(b), numberOf(c))
				goto number
			}
		case opNegate:
			if b := *r.At(in.b); isNumber(b) {
				x = -numberOf(b)
				goto number
			}
		case opLength:
			switch b := (*r.At(in.b)).(type) {
			case *lua.LTable:
				x = float64(table.Len(b))
				goto number
			case lua.LString:
				x = float64(len(b))
				goto number
			}
		case opNot:
			*r.At(in.a) = lua.LBool(!isTrue(*r.At(in.b)))
			continue
		case opConcat:
			if text := t.quickConcat(frame, in); text != nil {
				*r.At(in.a) = text
				continue
			}

		case opLessRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				holds = numberOf(b) < numberOf(c)
				goto test
			}
			if b, c, ok := texts(*r.At(in.b), *r.At(in.c)); ok {
				holds = b < c
				goto test
			}
		case opLessRN:
			if b := *r.At(in.b); isNumber(b) {
				holds = numberOf(b) < in.kc.number
				goto test
			}
		case opLessNR:
			if c := *r.At(in.c); isNumber(c) {
				holds = in.kb.number < numberOf(c)
				goto test
			}
		case opAtMostRR:
			if b, c := *r.At(in.b), *r.At(in.c); isNumber(b) && isNumber(c) {
				holds = numberOf(b) <= numberOf(c)
				goto test
			}
		case opAtMostRN:
			if b := *r.At(in.b); isNumber(b) {
				holds = numberOf(b) <= in.kc.number
				goto test
			}
		case opAtMostNR:
			if c := *r.At(in.c); isNumber(c) {
				holds = in.kb.number <= numberOf(c)
				goto test
			}
		case opEqual:
			var sure bool
			if holds, sure = quickEqual(*r.At(in.b), *operand(r, in.c, in.kc)); sure {
				goto test
			}
		case opEqualNumber:
			holds = isNumber(*r.At(in.b)) && numberOf(*r.At(in.b)) == in.kc.number
			goto test
		case opEqualNil:
			holds = isNil(*r.At(in.b))
			goto test
		case opTest:
			if isTrue(*r.At(in.a)) == (in.c != 0) {
				goto jump
			}
			in = mirror.Beside(in, 1)
			continue
		case opTestSet:
			if isTrue(*r.At(in.b)) == (in.c != 0) {
				*r.At(in.a) = *r.At(in.b)
				goto jump
			}
			in = mirror.Beside(in, 1)
			continue
		case opJump:
			goto jump

		case opForStart:
			if start, step := *r.At(in.a), *r.At(in.c); isNumber(start) && isNumber(*r.At(in.b)) && isNumber(step) {
				// The dialects differ unless the first turn adds up to the start again.
				if x = numberOf(start) - numberOf(step); x != numberOf(start) && math.Float64bits(x+numberOf(step)) == math.Float64bits(numberOf(start)) {
					if in.reuses {
						t.reuse(r, in.a, x)
					} else {
						*r.At(in.a) = mirror.Number(t.L, x)
					}
					goto jump
				}
			}
		case opForLoop:
			if index, limit, step := *r.At(in.a), *r.At(in.b), *r.At(in.c); isNumber(index) && isNumber(limit) && isNumber(step) {
				// This is isWithin, in a form that compiles to fewer jumps.
				if x = numberOf(index) + numberOf(step); numberOf(step) > 0 {
					if !(x <= numberOf(limit)) {
						continue
					}
				} else if !(numberOf(limit) <= x) {
					continue
				}
				if in.reuses {
					t.reuse(r, in.a, x)
					t.reuse(r, in.a+3, x)
					goto jump
				}
				if t.numbers.IsFull() {
					t.numbers.Refill()
					goto dispatch
				}
				value := t.numbers.Box(x)
				*r.At(in.a), *r.At(in.a + 3) = value, value
				goto jump
			}
		case opIterate:
			if more, sure := t.quickIterate(r, in); more {
				goto jump
			} else if sure {
				in = mirror.Beside(in, 1)
				continue
			}

		case opCall, opTailCall:
			callee, ok := (*r.At(in.a)).(*lua.LFunction)
			if !ok || frame.Index+1 >= len(t.frames) {
				break
			}
			function, arguments := frame.LocalBase+int(in.a), int(in.b)-1
			if arguments < 0 {
				arguments = t.registers.Top - function - 1
			}
			frame.PC = int(in.pc) + 1
			called := t.frames[frame.Index+1]
			if callee.IsG {
				if t.guest != nil {
					break
				}
				begin(called, callee, function, arguments, int(in.c)-1)
				t.registers.Top, t.raw.Frame, t.depth = function+1+arguments, called, called.Index+1
				if t.callGo(called) {
					return suspended
				}
				goto reload
			}
			its := programOf(callee.Proto)
			if its == nil || its.isVararg || function+its.size >= len(t.registers.Values) {
				break
			}
			for i := min(arguments, its.parameters); i < its.cleared; i++ {
				t.registers.Values[function+1+i] = lua.LNil
			}
			if in.does == opTailCall {
				t.replaceFrame(frame, callee, function, its.cleared)
				goto enter
			}
			begin(called, callee, function, arguments, int(in.c)-1)
			frame = called
			goto enter
		case opReturn:
			if t.state.alarm.Load()&alarmAsk != 0 {
				next = t.attend(p, frame, int(in.pc), int(in.pc)-1) // a profile must find short functions too
				goto decide
			}
			if t.openTop > frame.LocalBase {
				t.closeUpvalues(frame.LocalBase)
			}
			if in.b == 2 && frame.Results == 1 {
				t.registers.Values[frame.ReturnBase], t.registers.Top = *r.At(in.a), frame.ReturnBase+1
			} else if in.b == 1 && frame.Results == 0 {
				t.registers.Top = frame.ReturnBase
			} else if frame.ReturnBase+frame.Results < len(t.registers.Values) {
				t.deliver(frame, frame.LocalBase+int(in.a), int(in.b)-1)
			} else {
				break
			}
			if frame.Index == floor {
				t.pop(frame)
				return returned
			}
			frame = frame.Caller
			goto enter
		case opClose:
			t.closeUpvalues(frame.LocalBase + int(in.a))
			continue
		case opClosure:
			in = mirror.Beside(in, t.closure(frame, int(in.pc)))
			continue
		case opVararg:
			if t.vararg(frame, int(in.a), int(in.b)-1) {
				continue
			}
		}
		next = t.detour(p, frame, in)
		goto decide

	number:
		if in.reuses {
			t.reuse(r, in.a, x)
			continue
		}
		if t.numbers.IsFull() {
			*r.At(in.a) = mirror.Number(t.L, x)
			continue
		}
		*r.At(in.a) = t.numbers.Box(x)
		continue
	test:
		if holds != (in.a != 0) {
			in = mirror.Beside(in, 1)
			continue
		}
	jump:
		if in.n <= 0 && t.alarm.Load() != 0 && !t.isCalm(p, frame) {
			next = t.attend(p, frame, int(in.pc+in.n), int(in.pc))
			goto decide
		}
		in = mirror.Beside(in, int(in.n))
		goto dispatch
	}

decide:
	if next == switched {
		next = t.followSwitch(floor)
	}
	if next == continued {
		goto reload
	}
	return next
}

// operand returns the place of a constant or, without one, of a register.
func operand(r mirror.Window, register uint8, k *constant) *lua.LValue {
	if k != nil {
		return &k.Key
	}
	return r.At(register)
}

func isNil(value lua.LValue) bool {
	_, ok := value.(*lua.LNilType)
	return ok
}

func isTrue(value lua.LValue) bool {
	if b, ok := value.(lua.LBool); ok {
		return bool(b)
	}
	return !isNil(value)
}

// isNumber and numberOf compile to less than a type assertion with an ok does.
func isNumber(value lua.LValue) bool {
	_, ok := value.(lua.LNumber)
	return ok
}

func numberOf(value lua.LValue) float64 { return float64(value.(lua.LNumber)) }

func texts(a, b lua.LValue) (x, y lua.LString, ok bool) {
	if x, ok := a.(lua.LString); ok {
		if y, ok := b.(lua.LString); ok {
			return x, y, true
		}
	}
	return "", "", false
}

// isWithin reports whether a numeric for goes on with index.
func isWithin(index, limit, step float64) bool {
	if step > 0 {
		return index <= limit
	}
	return limit <= index
}
