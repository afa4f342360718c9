package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// detour does an instruction that the loop has given up on. The commonest
// reasons are calls that need none of step's decoding and searching.
func (t *thread) detour(p *program, frame *mirror.Frame, in *instruction) outcome {
	frame.PC = int(in.pc) + 1
	t.sync(frame)
	t.settleFrame(p, frame, int(in.pc))
	// Where an object's own handler is a function, the loop has found no raw value.
	switch r := t.registers.Window(frame.LocalBase); in.does {
	case opIterate:
		return t.callIterator(frame, in)
	case opCall:
		s := t.siteOf(frame)
		return s.call()
	case opGetField, opGetItem, opGetIndex:
		if handler := t.handlerFunction(*r.At(in.b), &indexEvent, &t.state.indexHint); handler != nil {
			function := frame.LocalBase + p.size
			if t.callAbove(function, handler, *r.At(in.b), *operand(r, in.c, in.kc), nil) {
				return suspended
			}
			t.registers.Values[frame.LocalBase+int(in.a)] = t.registers.Values[function]
			return continued
		}
	case opSetField, opSetIndex:
		key := *operand(r, in.b, in.kb)
		if handler := t.handlerFunction(*r.At(in.a), &newIndexEvent, &t.state.newIndexHint); handler != nil && !isNil(key) && !isNaN(key) {
			if t.callAbove(frame.LocalBase+p.size, handler, *r.At(in.a), key, *operand(r, in.c, in.kc)) {
				return suspended
			}
			return continued
		}
	}
	return t.step(frame)
}

// handlerFunction returns object's metamethod for an event, if that is a function.
func (t *thread) handlerFunction(object lua.LValue, event *table.Name, hint *table.Hint) (handler *lua.LFunction) {
	if metatable := table.Metatable(t.L, object); metatable != nil {
		handler, _ = event.Get(metatable, hint).(*lua.LFunction)
	}
	return handler
}
