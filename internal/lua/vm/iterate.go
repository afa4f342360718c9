package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// iterators are the functions whose loops need no calls.
type iterators struct {
	next, pairs, ipairs *lua.LFunction
	hints               [16]table.Hint // by the register that the loop starts at
}

// SetIterators tells a state from NewState which functions are next and the
// iterators of pairs and ipairs, so that loops over them run without calls.
func SetIterators(L *lua.LState, next, pairs, ipairs *lua.LFunction) {
	stateOf(L).iterators = iterators{next: next, pairs: pairs, ipairs: ipairs}
}

// quickIterate does one round of a generic for, if it is sure how that ends.
func (t *thread) quickIterate(r mirror.Window, in *instruction) (more, sure bool) {
	known := &t.state.iterators
	function, _ := (*r.At(in.a)).(*lua.LFunction)
	object, isTable := (*r.At(in.a + 1)).(*lua.LTable)
	if function == nil || !isTable || in.c > 2 {
		return false, false
	}
	var key, value lua.LValue
	switch control := *r.At(in.a + 2); function {
	case known.pairs, known.next:
		if key, value = table.Next(t.L, object, control, &known.hints[in.a%uint8(len(known.hints))]); key == nil {
			return false, false
		} else if isNil(value) {
			return false, true
		}
		*r.At(in.a + 2), *r.At(in.a + 3) = key, key
	case known.ipairs:
		last, ok := control.(lua.LNumber)
		if !ok || lua.LNumber(int32(last+1)) != last+1 {
			return false, false
		}
		if value = table.GetInt(object, int(last+1)); isNil(value) {
			return false, true
		}
		if in.reuses {
			t.reuse(r, in.a+2, float64(last+1))
			t.reuse(r, in.a+3, float64(last+1))
		} else {
			key = mirror.Number(t.L, float64(last+1))
			*r.At(in.a + 2), *r.At(in.a + 3) = key, key
		}
	default:
		return false, false
	}
	if in.c == 2 {
		*r.At(in.a + 4) = value
	}
	return true, true
}

// callIterator does one round of any generic for.
func (t *thread) callIterator(frame *mirror.Frame, in *instruction) outcome {
	function := frame.LocalBase + int(in.a) + 3
	t.registers.Top = function
	t.reserve(3)
	loop := t.registers.Values[function-3 : function+3]
	loop[3], loop[4], loop[5], t.registers.Top = loop[0], loop[1], loop[2], function+3
	if t.callNested(function, int(in.c), t.state.yieldsAnywhere) {
		return suspended
	}
	return t.followIterator(frame, in)
}

// followIterator goes round again, unless the iterator has returned nil.
func (t *thread) followIterator(frame *mirror.Frame, in *instruction) outcome {
	if r := t.registers.Window(frame.LocalBase); isNil(*r.At(in.a + 3)) {
		frame.PC++
	} else {
		*r.At(in.a + 2), frame.PC = *r.At(in.a + 3), int(in.pc+in.n)
	}
	return continued
}
