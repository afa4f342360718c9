// Package table is the one way into a Lua table.
package table

import (
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// New returns an empty table with room for a list of items and for other fields.
func New(L *lua.LState, items, fields int) *lua.LTable { return L.CreateTable(items, fields) }

// Get returns t[key] without metamethods, or lua.LNil.
func Get(t *lua.LTable, key lua.LValue) lua.LValue { return t.RawGet(key) }

// GetString is Get for a string key.
func GetString(t *lua.LTable, name string) lua.LValue { return t.RawGetString(name) }

// GetInt is Get for an integer key.
func GetInt(t *lua.LTable, index int) lua.LValue { return t.RawGet(lua.LNumber(index)) }

// Set does t[key] = value without metamethods. The key must not be nil or NaN.
func Set(L *lua.LState, t *lua.LTable, key, value lua.LValue) { t.RawSet(key, value) }

// SetString is Set for a string key.
func SetString(L *lua.LState, t *lua.LTable, name string, value lua.LValue) {
	t.RawSetString(name, value)
}

// SetInt is Set for an integer key.
func SetInt(L *lua.LState, t *lua.LTable, index int, value lua.LValue) { t.RawSetInt(index, value) }

// Append does t[#t+1] = value.
func Append(L *lua.LState, t *lua.LTable, value lua.LValue) { SetInt(L, t, Len(t)+1, value) }

// Len returns #t.
func Len(t *lua.LTable) int { return t.Len() }

// Array returns the values of the keys from 1 up to some bound, with lua.LNil
// in the holes. Any other key, the next integer too, is among Hashed. The slice
// is for reading, and good until t changes.
func Array(t *lua.LTable) []lua.LValue { return mirror.TableOf(t).Array }

// HashedCount returns how many entries t has outside its Array.
func HashedCount(t *lua.LTable) int {
	inside := mirror.TableOf(t)
	return len(inside.Strings) + len(inside.Dict)
}

// Hashed yields the entries outside t's Array, in order of arrival.
func Hashed(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		for _, key := range mirror.TableOf(t).Keys {
			if value := t.RawGetH(key); value != lua.LNil && !yield(key, value) {
				return
			}
		}
	}
}

// HashedKeys yields the keys of Hashed, and is faster.
func HashedKeys(t *lua.LTable) iter.Seq[lua.LValue] {
	return func(yield func(lua.LValue) bool) {
		inside := mirror.TableOf(t)
		whole := len(inside.Keys) == HashedCount(t)
		for _, key := range inside.Keys {
			if (whole || t.RawGetH(key) != lua.LNil) && !yield(key) {
				return
			}
		}
	}
}

// All yields every entry, in the order of next.
func All(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		for i, value := range Array(t) {
			if value != lua.LNil && !yield(lua.LNumber(i+1), value) {
				return
			}
		}
		Hashed(t)(yield)
	}
}

// Metatable returns the true metatable of a value, which no __metatable field
// hides, or nil.
func Metatable(L *lua.LState, value lua.LValue) *lua.LTable { return mirror.Metatable(L, value) }

// Metafield returns a field of value's true metatable, or lua.LNil.
func Metafield(L *lua.LState, value lua.LValue, name string) lua.LValue {
	if metatable := Metatable(L, value); metatable != nil {
		return GetString(metatable, name)
	}
	return lua.LNil
}
