package settings

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// NewProxy returns a table whose missing keys are the settings that current
// returns. Tab offers them too.
func NewProxy(L *lua.LState, current func(*lua.LState) Table) *lua.LTable {
	metatable := table.New(L, 0, 4)
	for name, method := range map[string]lua.LGFunction{
		"__index": func(L *lua.LState) int {
			L.Push(current(L).Get(L.Get(2)))
			return 1
		},
		"__newindex": func(L *lua.LState) int {
			if err := current(L).Set(L.Get(2), L.Get(3)); err != nil {
				vm.Raise(L, "%v", err)
			}
			return 0
		},
		"__autocomplete": func(L *lua.LState) int {
			values := table.New(L, 0, 0)
			for _, s := range current(L) {
				if value := s.Get(); value != lua.LNil {
					table.SetString(L, values, s.Name, value)
				} else {
					table.SetString(L, values, s.Name, lua.LFalse)
				}
			}
			L.Push(values)
			return 1
		},
	} {
		table.SetString(L, metatable, name, L.NewFunction(method))
	}
	proxy := table.New(L, 0, 0)
	proxy.Metatable = metatable
	return proxy
}
