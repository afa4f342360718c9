package mirror

import (
	"context"

	lua "github.com/yuin/gopher-lua"
)

// ContextLoop returns gopher-lua's main loop in the variant that calls
// Context.Done before every instruction.
func ContextLoop() Loop {
	var L lua.LState
	L.SetContext(context.Background())
	return ThreadOf(&L).Loop
}

// SetStack makes the VM keep t's frames in stack.
//
//go:noinline
func (t *Thread) SetStack(stack FrameStack) {
	t.Stack = stack
	if t.G == nil {
		// Never run. The linker drops methods that nothing calls through their
		// interface, and it cannot see that the VM calls these.
		t.Stack.Push(*t.Stack.At(t.Stack.Last().Index + t.Stack.Pop().Index))
	}
}

// Arguments returns the stack of the running Go function, without copying it.
// The slice is good until something is pushed or called.
func Arguments(L *lua.LState) []lua.LValue {
	t := ThreadOf(L)
	return t.Registers.Values[t.Frame.LocalBase:t.Registers.Top]
}

// Grow makes room for n more values, and reports whether the limit allows them.
func (r *Registers) Grow(n int) bool {
	if n <= len(r.Values)-r.Top {
		return true
	}
	if n > r.MaxSize-r.Top {
		return false
	}
	values := make([]lua.LValue, min(max(r.Top+n, 2*len(r.Values)), r.MaxSize))
	copy(values, r.Values[:r.Top])
	r.Values = values
	return true
}

// SetTop drops the values from top on, or adds nils up to there. There must be
// room for them.
func (r *Registers) SetTop(top int) {
	for i := r.Top; i < top; i++ {
		r.Values[i] = lua.LNil
	}
	if top < r.Top {
		clear(r.Values[top:r.Top])
	}
	r.Top = top
}

// OpenUpvalue returns the cell that closures share for the register at index.
func (t *Thread) OpenUpvalue(index int) *lua.Upvalue {
	link := &t.OpenUpvalues
	for *link != nil && (*link).Index < index {
		link = &(*link).Next
	}
	if *link == nil || (*link).Index != index {
		*link = &Upvalue{Next: *link, Registers: t.Registers, Index: index}
	}
	return (*link).Cell()
}

// CloseUpvalues gives the cells of the registers from first up to, but not
// including, end a value of their own.
func (t *Thread) CloseUpvalues(first, end int) {
	link := &t.OpenUpvalues
	for *link != nil && (*link).Index < first {
		link = &(*link).Next
	}
	for u := *link; u != nil && u.Index < end; u = *link {
		*link = u.Next
		*u = Upvalue{Value: t.Registers.Values[u.Index], Closed: true}
		if u.Value == nil {
			u.Value = lua.LNil
		}
	}
}
