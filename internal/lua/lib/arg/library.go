package arg

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Funcs holds the functions of a library by name.
type Funcs map[string]lua.LGFunction

// NewTable returns a table of the functions.
func (funcs Funcs) NewTable(L *lua.LState) *lua.LTable {
	t := table.New(L, 0, len(funcs))
	funcs.AddTo(L, t)
	return t
}

// AddTo stores the functions in t, in order of name, so that pairs gives the
// same order on every run.
func (funcs Funcs) AddTo(L *lua.LState, t *lua.LTable) {
	for _, name := range slices.Sorted(maps.Keys(funcs)) {
		table.SetString(L, t, name, L.NewFunction(funcs[name]))
	}
}

// Register makes a table of the functions, and stores it as a global and as a
// loaded module.
func Register(L *lua.LState, name string, funcs Funcs) *lua.LTable {
	library := funcs.NewTable(L)
	table.SetString(L, L.G.Global, name, library)
	table.SetString(L, Loaded(L), name, library)
	return library
}

// Loaded returns the table of loaded modules, which is package.loaded.
func Loaded(L *lua.LState) *lua.LTable { return RegistryTable(L, "_LOADED") }

// RegistryTable returns the table that the registry has under key, which it makes if need be.
func RegistryTable(L *lua.LState, key string) *lua.LTable {
	t, ok := table.GetString(L.G.Registry, key).(*lua.LTable)
	if !ok {
		t = table.New(L, 0, 0)
		table.SetString(L, L.G.Registry, key, t)
	}
	return t
}

// Extend adds functions to a library that has just been opened, or replaces
// them, and returns its table.
func Extend(L *lua.LState, name string, funcs Funcs) *lua.LTable {
	library := table.GetString(Loaded(L), name).(*lua.LTable)
	funcs.AddTo(L, library)
	return library
}

// Return pushes a function's results and returns their count.
func Return(L *lua.LState, results ...lua.LValue) int {
	for _, result := range results {
		L.Push(result)
	}
	return len(results)
}

// ReturnNumber is Return for one number.
func ReturnNumber(L *lua.LState, n float64) int {
	L.Push(vm.Number(L, n))
	return 1
}
