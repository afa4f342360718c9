package settings

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// NewProxy returns a table whose missing keys are the settings that current
// returns. Tab offers them too.
func NewProxy(L *lua.LState, current func(*lua.LState) Table) *lua.LTable {
	metatable := L.SetFuncs(L.CreateTable(0, 4), map[string]lua.LGFunction{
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
			values := L.NewTable()
			for _, s := range current(L) {
				if value := s.Get(); value != lua.LNil {
					values.RawSetString(s.Name, value)
				} else {
					values.RawSetString(s.Name, lua.LFalse)
				}
			}
			L.Push(values)
			return 1
		},
	})
	proxy := L.CreateTable(0, 0)
	proxy.Metatable = metatable
	return proxy
}
