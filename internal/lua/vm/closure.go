package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// closure does the CLOSURE at pc, and returns how many words list its upvalues.
func (t *thread) closure(frame *mirror.Frame, pc int) int {
	outer := frame.Function
	code := programOf(outer.Proto).source.Code
	i := code[pc]
	proto := outer.Proto.FunctionPrototypes[i.Bx()]
	fn := newFunction(int(proto.NumUpvalues))
	fn.Env, fn.Proto = outer.Env, proto
	t.registers.Values[frame.LocalBase+i.A()] = fn
	for n := range fn.Upvalues {
		if capture := code[pc+1+n]; capture.Op() == lua.OP_MOVE {
			fn.Upvalues[n] = t.openUpvalue(frame.LocalBase + capture.B())
		} else {
			fn.Upvalues[n] = outer.Upvalues[capture.B()]
		}
	}
	t.state.charge(closureBytes)
	return len(fn.Upvalues)
}

// newFunction allocates a function and its list of upvalues, in one piece if
// that is short.
func newFunction(upvalues int) *lua.LFunction {
	const few = 3
	if upvalues == 0 || upvalues > few {
		return &lua.LFunction{Upvalues: make([]*lua.Upvalue, upvalues)}
	}
	both := new(struct {
		function lua.LFunction
		upvalues [few]*lua.Upvalue
	})
	both.function.Upvalues = both.upvalues[:upvalues]
	return &both.function
}

// variableOf returns the place of the variable that a cell stands for.
func variableOf(cell *lua.Upvalue) *lua.LValue {
	u := mirror.UpvalueOf(cell)
	if u.Closed || u.Registers == nil {
		return &u.Value
	}
	return &u.Registers.Values[u.Index]
}

// openCells speeds up gopher-lua's list of open upvalues, which is linked from
// its oldest end.
type openCells struct {
	shortcuts []*mirror.Upvalue // some of the list in order, and some since closed
	openTop   int               // no open cell has this index or a higher one
}

// linkTo returns the link of the list that leads to the first cell from index
// on, and the cell before that or nil.
func (t *thread) linkTo(index int) (link **mirror.Upvalue, before *mirror.Upvalue) {
	link = &t.raw.OpenUpvalues
	for i := len(t.shortcuts) - 1; i >= 0; i-- {
		if u := t.shortcuts[i]; !u.Closed && u.Index < index {
			link, before = &u.Next, u
			break
		}
	}
	for *link != nil && (*link).Index < index {
		link, before = &(*link).Next, *link
	}
	return link, before
}

// openUpvalue returns the cell that closures share for the register at index.
func (t *thread) openUpvalue(index int) *lua.Upvalue {
	link, _ := t.linkTo(index)
	if *link == nil || (*link).Index != index {
		if *link = (&mirror.Upvalue{Next: *link, Registers: t.registers, Index: index}); (*link).Next == nil {
			t.shortcuts = append(t.shortcuts, *link)
		}
	}
	t.openTop = max(t.openTop, index+1)
	return (*link).Cell()
}

// closeUpvalues gives the cells of the registers from first on a value of their own.
func (t *thread) closeUpvalues(first int) { t.closeUpvaluesBetween(first, math.MaxInt) }

func (t *thread) closeUpvaluesBetween(first, end int) {
	link, before := t.linkTo(first)
	for u := *link; u != nil && u.Index < end; u = *link {
		*link = u.Next
		value := t.registers.Values[u.Index]
		if value == nil {
			value = lua.LNil
		} else if t.isReused(value) { // a debugger can capture any register
			value = mirror.Number(t.L, numberOf(value))
		}
		u.Next, u.Registers, u.Value, u.Closed = nil, nil, value, true
	}
	for last := len(t.shortcuts) - 1; last >= 0 && t.shortcuts[last].Closed; last-- {
		t.shortcuts[last], t.shortcuts = nil, t.shortcuts[:last]
	}
	switch {
	case *link != nil:
	case before != nil:
		t.openTop = before.Index + 1
	default:
		t.openTop = 0
	}
}
