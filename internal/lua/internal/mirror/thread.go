package mirror

import (
	"context"
	"sync"

	lua "github.com/yuin/gopher-lua"
)

// StockLoops returns the two variants of gopher-lua's main loop. The second
// calls Context.Done before every instruction.
var StockLoops = sync.OnceValues(func() (plain, withContext Loop) {
	var L lua.LState
	L.SetContext(context.Background())
	withContext = ThreadOf(&L).Loop
	L.RemoveContext()
	return ThreadOf(&L).Loop, withContext
})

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
