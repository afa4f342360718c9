package arg

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Funcs holds the functions of a library by name.
type Funcs map[string]lua.LGFunction

// NewTable returns a table of the functions. It is filled in order of name, so
// that pairs gives the same order on every run.
func (funcs Funcs) NewTable(L *lua.LState) *lua.LTable {
	table := L.CreateTable(0, len(funcs))
	for _, name := range slices.Sorted(maps.Keys(funcs)) {
		table.RawSetString(name, L.NewFunction(funcs[name]))
	}
	return table
}

// Register makes a table of the functions, and stores it as a global and as a
// loaded module.
func Register(L *lua.LState, name string, funcs Funcs) *lua.LTable {
	library := funcs.NewTable(L)
	L.G.Global.RawSetString(name, library)
	Loaded(L).RawSetString(name, library)
	return library
}

// Loaded returns the table of loaded modules, which is package.loaded.
func Loaded(L *lua.LState) *lua.LTable {
	loaded, ok := L.G.Registry.RawGetString("_LOADED").(*lua.LTable)
	if !ok {
		loaded = L.CreateTable(0, 0)
		L.G.Registry.RawSetString("_LOADED", loaded)
	}
	return loaded
}

// Preload adds a loader to package.preload. The package library must be open.
func Preload(L *lua.LState, name string, load lua.LGFunction) {
	preload := L.GetField(Loaded(L).RawGetString("package"), "preload")
	L.SetField(preload, name, L.NewFunction(load))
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
	L.Push(mirror.Number(L, n))
	return 1
}
