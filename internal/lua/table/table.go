// Package table is the one way into a Lua table, for the loop, the libraries,
// the printer and completion. Nothing here runs a metamethod.
//
// A table has an array for the keys from 1 up to some size, and a hashed part
// for all others, which keeps them in order of arrival. Which keys go where, and
// how the hashed part is stored, depends on the state's Layout. Reading works
// on any table, and never writes to one that a host could share.
package table

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A Layout says how a state stores the tables that it writes to.
type Layout uint8

const (
	// Dense is gopher-lua's own: every integer key below lua.MaxArrayIndex is in
	// the array, and the others are in Go maps.
	Dense Layout = iota
	// Sparse hashes the integer keys that would leave the array mostly empty.
	// gopher-lua's accessors miss those.
	Sparse
	// Packed is Sparse with a plain list of entries in place of the maps, which
	// is several times smaller and faster. Only this package can read it.
	Packed
)

// Settings are what the tables of one state have in common.
type Settings struct {
	Layout Layout
	// SawMode tells that a table has been given the key "__mode". Until then no
	// table of a Packed state can be weak.
	SawMode bool
	// NewMode tells that some table has been given that key since the collector
	// last looked, perhaps when it was a metatable already.
	NewMode bool
	// DeletedObject tells that some table may still list a deleted key which is an
	// object, and so keep that alive. Whoever calls Forget resets it.
	DeletedObject bool

	lastHole int // see isFull
}

// An Owner is the frame stack of a main thread whose state has Settings.
type Owner interface{ Tables() *Settings }

func settingsOf(L *lua.LState) *Settings {
	if main := L.G.MainThread; main != nil {
		if owner, ok := mirror.ThreadOf(main).Stack.(Owner); ok {
			return owner.Tables()
		}
	}
	return nil
}

func layoutOf(L *lua.LState) Layout {
	if settings := settingsOf(L); settings != nil {
		return settings.Layout
	}
	return Dense
}

// parts is the inside of a table. The capacity of Array is the array's size,
// and its length is how much of that has been written.
type parts mirror.Table

func partsOf(t *lua.LTable) *parts { return (*parts)(mirror.TableOf(t)) }

// hasMaps reports whether the hashed part is in gopher-lua's form. An empty one
// has no form until a key is added.
func (t *parts) hasMaps() bool { return t.KeyIndex != nil || t.Strings != nil || t.Dict != nil }

func isNil(value lua.LValue) bool {
	_, ok := value.(*lua.LNilType)
	return ok
}

func isObject(key lua.LValue) bool {
	kind := key.Type()
	return kind != lua.LTString && kind != lua.LTNumber && kind != lua.LTBool
}

// indexOf returns the positive integer that key is, or 0.
func indexOf(key lua.LValue) int {
	if n, ok := key.(lua.LNumber); ok && n >= 1 && n <= maxArray && lua.LNumber(int(n)) == n {
		return int(n)
	}
	return 0
}

// Get returns t[key], or lua.LNil.
func Get(t *lua.LTable, key lua.LValue) lua.LValue {
	inside := partsOf(t)
	if index := indexOf(key); uint(index-1) < uint(len(inside.Array)) {
		return inside.Array[index-1]
	}
	return inside.hashed(key)
}

// GetString is Get for a string key.
func GetString(t *lua.LTable, name string) lua.LValue {
	inside := partsOf(t)
	if inside.hasMaps() {
		return orNil(inside.Strings[name])
	}
	return inside.valueAt(inside.findString(name))
}

// GetInt is Get for an integer key.
func GetInt(t *lua.LTable, index int) lua.LValue {
	if array := partsOf(t).Array; uint(index-1) < uint(len(array)) {
		return array[index-1]
	}
	return partsOf(t).hashedNumber(lua.LNumber(index))
}

// hashed returns the value of a key in the hashed part, or lua.LNil.
func (t *parts) hashed(key lua.LValue) lua.LValue {
	if !t.hasMaps() {
		return t.valueAt(t.find(key))
	}
	if name, ok := key.(lua.LString); ok {
		return orNil(t.Strings[string(name)])
	}
	return orNil(t.Dict[key])
}

func (t *parts) hashedNumber(key lua.LNumber) lua.LValue {
	if !t.hasMaps() {
		return t.valueAt(t.findNumber(key))
	}
	return orNil(t.Dict[key])
}

func orNil(value lua.LValue) lua.LValue {
	if value == nil {
		return lua.LNil
	}
	return value
}

// Set does t[key] = value. The key must not be nil or NaN.
func Set(L *lua.LState, t *lua.LTable, key, value lua.LValue) {
	inside := partsOf(t)
	if index := indexOf(key); index > 0 {
		inside.setIndex(L, index, key, value)
		return
	}
	noteMode(L, key, value)
	if !inside.replace(key, value) {
		inside.add(L, key, value)
	} else if isNil(value) && isObject(key) {
		if settings := settingsOf(L); settings != nil {
			settings.DeletedObject = true
		}
	}
}

// SetString is Set for a string key.
func SetString(L *lua.LState, t *lua.LTable, name string, value lua.LValue) {
	Set(L, t, lua.LString(name), value)
}

// SetInt is Set for an integer key.
func SetInt(L *lua.LState, t *lua.LTable, index int, value lua.LValue) {
	if index > 0 && index <= maxArray {
		partsOf(t).setIndex(L, index, nil, value)
	} else {
		Set(L, t, lua.LNumber(index), value)
	}
}

// Append does t[#t+1] = value.
func Append(L *lua.LState, t *lua.LTable, value lua.LValue) { SetInt(L, t, Len(t)+1, value) }

// replace stores the value of a hashed key, unless that takes a new entry.
func (t *parts) replace(key, value lua.LValue) (done bool) {
	if t.hasMaps() {
		return t.replaceInMaps(key, value)
	}
	if at := t.find(key); at >= 0 {
		t.setValueAt(at, value)
		return true
	}
	return isNil(value)
}

// add gives the hashed part a new entry.
func (t *parts) add(L *lua.LState, key, value lua.LValue) {
	if t.hasMaps() || len(t.Keys) == 0 && layoutOf(L) != Packed {
		t.store(key, value)
		t.list(key)
		return
	}
	t.addEntry(key, value)
}

func noteMode(L *lua.LState, key, value lua.LValue) {
	if name, ok := key.(lua.LString); ok && name == "__mode" && !isNil(value) {
		if settings := settingsOf(L); settings != nil {
			settings.SawMode, settings.NewMode = true, true
		}
	}
}

// Metatable returns the true metatable of a value, which no __metatable field
// hides, or nil.
func Metatable(L *lua.LState, value lua.LValue) *lua.LTable {
	var found lua.LValue
	switch value := value.(type) {
	case *lua.LTable:
		found = value.Metatable
	case *lua.LUserData:
		found = value.Metatable
	default:
		found = mirror.GlobalOf(L).TypeMetatables[int(value.Type())]
	}
	metatable, _ := found.(*lua.LTable)
	return metatable
}

// Metafield returns a field of value's true metatable, or lua.LNil.
func Metafield(L *lua.LState, value lua.LValue, name string) lua.LValue {
	if metatable := Metatable(L, value); metatable != nil {
		return GetString(metatable, name)
	}
	return lua.LNil
}
