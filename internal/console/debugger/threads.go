package debugger

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// maxSearched bounds the values that a search for threads looks at, since the
// host waits meanwhile.
const maxSearched = 100_000

// threadsOf returns the waiting threads that the state's registry and globals
// lead to, the nearest first. gopher-lua keeps no list of them, and one that the
// host resumes from Go hears a hook only if it is set there.
func threadsOf(L *lua.LState) (threads []*lua.LState) {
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
	for i := 0; i < len(queue); i++ {
		switch value := queue[i].(type) {
		case *lua.LState:
			if value.G == L.G && !value.Dead && !value.IsClosed() {
				threads = append(threads, value)
			}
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
	return threads
}
