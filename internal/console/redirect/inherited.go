package redirect

import (
	"context"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// lookupBudget bounds an __index function of the globals or of a library.
const lookupBudget = time.Second

// global returns print, os or io as the state's code sees it, for patching.
//
// One that the globals inherit may be shared with states that other goroutines
// are running. So unless it was made for this state, a copy hides it for a while.
func (c *changes) global(L *lua.LState, name string) lua.LValue {
	globals := L.Env
	if own := table.GetString(globals, name); own != lua.LNil {
		return own
	}
	inherited := sandbox.Field(globals, name)
	if inherited == lua.LNil && c.mayRunCode {
		inherited = lookUp(L, globals, name)
	}
	if inherited == lua.LNil {
		return sandbox.Global(L, name)
	}
	standIn := inherited
	switch inherited := inherited.(type) {
	case *lua.LFunction:
		if isForeign(L, inherited) {
			standIn = new(*inherited)
		}
	case *lua.LTable:
		standIn = copyForeign(L, inherited)
	}
	if standIn != inherited {
		table.SetString(L, globals, name, standIn)
		c.add(func() {
			if table.GetString(globals, name) == standIn {
				table.SetString(L, globals, name, lua.LNil)
			}
		})
	}
	return standIn
}

// function returns one of a library, for patching. The library may be a read-only
// proxy, whose __index function then hands it out.
func (c *changes) function(L *lua.LState, library lua.LValue, name string) lua.LValue {
	found := sandbox.Field(library, name)
	if found != lua.LNil || !c.mayRunCode {
		return found
	}
	if fn, ok := lookUp(L, library, name).(*lua.LFunction); ok && !isForeign(L, fn) {
		return fn
	}
	return lua.LNil
}

// lookUp asks an __index function, whose error counts as nil.
func lookUp(L *lua.LState, holder lua.LValue, name string) lua.LValue {
	if table.Metafield(L, holder, "__index") == lua.LNil {
		return lua.LNil
	}
	ctx, cancel := context.WithTimeout(context.Background(), lookupBudget)
	defer cancel()
	found := lua.LValue(lua.LNil)
	vm.Call(ctx, L, L.NewFunction(func(L *lua.LState) int {
		found = vm.Index(L, holder, lua.LString(name))
		return 0
	}))
	return found
}

// isForeign reports whether a Go function was made in another state.
func isForeign(L *lua.LState, fn *lua.LFunction) bool {
	first := sandbox.Field(table.GetString(L.G.Registry, "_LOADED"), "_G")
	return fn.IsG && fn.Env != L.G.Global && fn.Env != L.Env && lua.LValue(fn.Env) != first
}

// copyForeign returns a library itself or, if it has foreign functions, a copy
// that passes new fields on to it.
func copyForeign(L *lua.LState, library *lua.LTable) *lua.LTable {
	copied, foreign := table.New(L, 0, table.HashedCount(library)), false
	for key, value := range table.All(library) {
		if fn, ok := value.(*lua.LFunction); ok && isForeign(L, fn) {
			value, foreign = new(*fn), true
		}
		table.Set(L, copied, key, value)
	}
	if !foreign {
		return library
	}
	metatable := table.New(L, 0, 2)
	table.SetString(L, metatable, "__index", library)
	table.SetString(L, metatable, "__newindex", library)
	copied.Metatable = metatable
	return copied
}

// ownsFiles reports whether an io library, and so its files, were made for this state.
func ownsFiles(L *lua.LState, library lua.LValue) bool {
	fn, ok := sandbox.Field(library, "read").(*lua.LFunction)
	return !ok || !isForeign(L, fn)
}
