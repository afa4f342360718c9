package collector

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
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
		*to.(*lua.LTable), *from = *from, lua.LTable{}
	case *lua.LFunction:
		*to.(*lua.LFunction), *from = *from, lua.LFunction{}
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

// replaceEntries passes the keys and values of t through the functions, keeps
// their order, and reports whether any changed. A nil for either drops the entry.
func replaceEntries(t *lua.LTable, replaceKey, replaceValue func(lua.LValue) lua.LValue) (changed bool) {
	inside := mirror.TableOf(t)
	replaced := func(value *lua.LValue, replace func(lua.LValue) lua.LValue) bool {
		old := *value
		if !isObject(old) {
			return false
		}
		*value = replace(old)
		changed = changed || *value != old
		return *value != old
	}
	for i := range inside.Array {
		replaced(&inside.Array[i], replaceValue)
	}
	for i, key := range inside.Keys {
		value := t.RawGetH(key)
		if replaced(&value, replaceValue) {
			t.RawSetH(key, value)
		}
		if newKey := key; replaced(&newKey, replaceKey) {
			delete(inside.Dict, key)
			delete(inside.KeyIndex, key)
			inside.Keys[i] = newKey
			if newKey != lua.LNil {
				inside.KeyIndex[newKey] = i
				t.RawSetH(newKey, value)
			}
		}
	}
	return changed
}
