package debugger

import (
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// maxSearched bounds the values that a search looks at, since the host waits meanwhile.
const maxSearched = 100_000

// reachable yields the tables, functions and threads that the state's registry
// and globals lead to, the nearest first.
func reachable(L *lua.LState) iter.Seq[lua.LValue] {
	return func(yield func(lua.LValue) bool) {
		var queue []lua.LValue
		seen, searched := map[lua.LValue]bool{}, 0
		follow := func(value lua.LValue) {
			searched++
			switch value.(type) {
			case *lua.LTable, *lua.LFunction, *lua.LState:
				if !seen[value] {
					seen[value], queue = true, append(queue, value)
				}
			}
		}
		follow(L.G.Registry)
		follow(L.G.Global)
		for i := 0; i < len(queue) && yield(queue[i]); i++ {
			switch value := queue[i].(type) {
			case *lua.LFunction:
				for _, cell := range value.Upvalues {
					if cell != nil && searched < maxSearched {
						follow(cell.Value())
					}
				}
			case *lua.LTable:
				for key, field := range table.All(value) {
					if searched >= maxSearched {
						break
					}
					follow(key)
					follow(field)
				}
			}
		}
	}
}

// threadsOf returns the waiting threads that are reachable. gopher-lua keeps no
// list of them, and one that the host resumes from Go hears a hook only if it is
// set there.
func threadsOf(L *lua.LState) (threads []*lua.LState) {
	for value := range reachable(L) {
		if thread, ok := value.(*lua.LState); ok && thread.G == L.G && !thread.Dead && !thread.IsClosed() {
			threads = append(threads, thread)
		}
	}
	return threads
}

// Code returns a function of the chunk that a breakpoint is in, or nil if the
// state leads to none.
func (p *Point) Code(L *lua.LState) *lua.FunctionProto {
	if p.proto != nil {
		return p.proto
	}
	for value := range reachable(L) {
		if fn, ok := value.(*lua.LFunction); ok && !fn.IsG && p.isIn(fn.Proto) {
			return fn.Proto
		}
	}
	return nil
}
