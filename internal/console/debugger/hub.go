package debugger

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Hub shares a state's one line hook among the debuggers of its consoles. The
// hook is set only while one of them needs it. The zero value is ready.
type Hub struct {
	armed    []*Debugger
	quiet    int
	searched uint64 // the version of the points when threads were last looked for
}

// Quietly runs job without stopping in it: it is the console's own work, such
// as printing a value, and not the user's program.
func (h *Hub) Quietly(job func()) {
	h.quiet++
	defer func() { h.quiet-- }()
	job()
}

// Quiet reports whether a job of Quietly is running.
func (h *Hub) Quiet() bool { return h.quiet > 0 }

func (h *Hub) arm(L *lua.LState, d *Debugger, armed bool) {
	if !armed && !slices.Contains(h.armed, d) {
		return
	}
	// onLine may be ranging over the old list.
	h.armed = slices.DeleteFunc(slices.Clone(h.armed), func(other *Debugger) bool { return other == d })
	if armed {
		h.armed = append(h.armed, d)
	}
	if L.IsClosed() {
		return
	}
	if len(h.armed) == 0 {
		h.searched = 0
		vm.SetLineHook(L, nil)
		return
	}
	vm.SetLineHook(L, h.onLine)
	if d.SharesState && len(d.active) > 0 && h.searched != d.version {
		h.searched = d.version
		for _, thread := range threadsOf(L) {
			vm.SetLineHook(thread, h.onLine)
		}
	}
	vm.SetReturnHook(L, h.onReturn)
	vm.SetLineFilter(L, func(proto *lua.FunctionProto) bool {
		return slices.ContainsFunc(h.armed, func(d *Debugger) bool { return d.wants(proto) })
	})
}

func (h *Hub) onLine(thread *lua.LState, fn *lua.LFunction, line int) {
	if h.quiet > 0 {
		return
	}
	for _, d := range h.armed {
		d.onLine(thread, fn, line)
	}
}

func (h *Hub) onReturn(thread *lua.LState, values []lua.LValue) {
	if h.quiet > 0 {
		return
	}
	for _, d := range h.armed {
		d.onReturn(thread, values)
	}
}
