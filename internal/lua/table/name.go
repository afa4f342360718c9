package table

import (
	"unique"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A Name is a string key that is looked up again and again, as the fields and
// globals in compiled code are. Equal names share one box, so a packed table
// can tell by an address whether its key is the name.
type Name struct {
	Key  lua.LValue
	text string
	hash uint32
	box  unique.Handle[lua.LValue] // keeps Key the shared one
}

// A Hint is where a name was last found. Tables that are made in one place have
// their fields in the same order, so it is mostly right for the next one too.
// Only packed tables write to it.
type Hint int32

// NewName returns text as a name.
func NewName(text string) Name {
	box := unique.Make[lua.LValue](lua.LString(text))
	return Name{Key: box.Value(), text: text, hash: hashString(text), box: box}
}

// Hinted returns the place of the name's value in t if the hint is right, or
// else nil. A value that is not nil may be overwritten by another such.
func (n *Name) Hinted(t *lua.LTable, hint Hint) *lua.LValue {
	inside := mirror.TableOf(t)
	if at := uint(uint32(hint)); at+1 < uint(len(inside.Keys)) && mirror.Address(&inside.Keys[at]) == mirror.Address(&n.Key) && inside.KeyIndex == nil {
		return &inside.Keys[at+1]
	}
	return nil
}

// Get is the function Get, which also corrects the hint.
func (n *Name) Get(t *lua.LTable, hint *Hint) lua.LValue {
	if place := n.Hinted(t, *hint); place != nil {
		return *place
	}
	inside := partsOf(t)
	if inside.hasMaps() {
		return orNil(inside.Strings[n.text])
	}
	return inside.valueAt(n.find(inside, hint))
}

func (n *Name) find(t *parts, hint *Hint) (at int) {
	if d := t.directory(); d != nil {
		at = t.findHashedString(d, n.text, n.hash)
	} else {
		at = t.scanForString(n.text)
	}
	if at >= 0 {
		t.Keys[at], *hint = n.Key, Hint(at)
	}
	return at
}

// Set is the function Set, which also corrects the hint.
func (n *Name) Set(L *lua.LState, t *lua.LTable, hint *Hint, value lua.LValue) {
	inside := partsOf(t)
	noteMode(L, n.Key, value)
	if inside.hasMaps() {
		inside.replaceInMaps(n.Key, value)
	} else if at := n.find(inside, hint); at >= 0 {
		inside.setValueAt(at, value)
	} else if !isNil(value) {
		inside.add(L, n.Key, value)
	}
}
