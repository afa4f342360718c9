package collector

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// blankTwin returns an empty object of the same kind, or Go's nil for one whose
// identity matters to Go code: a thread, a Go function or a host's userdata.
func blankTwin(object lua.LValue) lua.LValue {
	switch object := object.(type) {
	case *lua.LTable:
		return new(lua.LTable)
	case *lua.LFunction:
		if !object.IsG {
			return new(lua.LFunction)
		}
	case *lua.LUserData:
		if _, ok := object.Value.(proxy); ok {
			return new(lua.LUserData)
		}
	}
	return nil
}

// move gives the contents of from to its twin, and empties it.
func move(to, from lua.LValue) {
	switch from := from.(type) {
	case *lua.LTable:
		table.Move(to.(*lua.LTable), from)
	case *lua.LFunction:
		twin, upvalues := to.(*lua.LFunction), from.Upvalues
		*twin, *from = *from, lua.LFunction{}
		twin.Upvalues = slices.Clone(upvalues) // which may lie in from's own allocation
		clear(upvalues)
	case *lua.LUserData:
		*to.(*lua.LUserData), *from = *from, lua.LUserData{}
	}
}

// replaceReferences passes all that a twin refers to through the functions.
func replaceReferences(twin lua.LValue, replace func(lua.LValue) lua.LValue, replaceCell func(*lua.Upvalue) *lua.Upvalue) {
	replaceEnvironment := func(env **lua.LTable) {
		if *env != nil {
			*env = replace(*env).(*lua.LTable)
		}
	}
	switch twin := twin.(type) {
	case *lua.LTable:
		twin.Metatable = replace(twin.Metatable)
		replaceEntries(twin, replace, replace)
	case *lua.LUserData:
		twin.Metatable = replace(twin.Metatable)
		replaceEnvironment(&twin.Env)
	case *lua.LFunction:
		replaceEnvironment(&twin.Env)
		for i, cell := range twin.Upvalues {
			twin.Upvalues[i] = replaceCell(cell)
		}
	}
}

// replaceEntries passes the objects among the keys and values of t through the
// functions, and reports whether any changed. A nil for either drops the entry.
func replaceEntries(t *lua.LTable, replaceKey, replaceValue func(lua.LValue) lua.LValue) (changed bool) {
	objectsOnly := func(replace func(lua.LValue) lua.LValue) func(lua.LValue) lua.LValue {
		return func(value lua.LValue) lua.LValue {
			if isObject(value) {
				return replace(value)
			}
			return value
		}
	}
	return table.Substitute(t, objectsOnly(replaceKey), objectsOnly(replaceValue))
}
