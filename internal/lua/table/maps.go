package table

import (
	lua "github.com/yuin/gopher-lua"
)

// In gopher-lua's form, Strings and Dict hold the hashed entries. Keys lists
// their keys in order of arrival, and KeyIndex has each one's place there. A
// deleted key stays listed, since a traversal may be at it. We drop such keys
// when one is added, which ends all traversals.

// fewKeys is the length up to which the list is not worth tidying.
const fewKeys = 32

// A frontMark stands first in a list whose first keys were all deleted and have
// been dropped at once, which keeps next cheap on a queue. A traversal that was
// at one of them goes on from the start, as gopher-lua's does with unknown keys.
type frontMark struct{ first int }

func (*frontMark) String() string       { return "nil" }
func (*frontMark) Type() lua.LValueType { return lua.LTNil }

// firstListed returns the place in Keys before which no key is left.
func (t *parts) firstListed() int {
	if len(t.Keys) > 0 {
		if mark, ok := t.Keys[0].(*frontMark); ok {
			return mark.first
		}
	}
	return 0
}

func (t *parts) mappedCount() int { return len(t.Strings) + len(t.Dict) }

func (t *parts) replaceInMaps(key, value lua.LValue) (done bool) {
	if isNil(value) {
		t.deleteFromMaps(key)
		return true
	}
	if name, ok := key.(lua.LString); ok {
		// One visit to the map serves an old key and a new one.
		before := len(t.Strings)
		if t.storeString(string(name), value); len(t.Strings) > before {
			t.list(key)
		}
		return true
	}
	if t.Dict[key] == nil {
		return false
	}
	t.Dict[key] = value
	return true
}

func (t *parts) storeString(name string, value lua.LValue) {
	if t.Strings == nil {
		t.Strings = map[string]lua.LValue{}
	}
	t.Strings[name] = value
}

func (t *parts) store(key, value lua.LValue) {
	if name, ok := key.(lua.LString); ok {
		t.storeString(string(name), value)
		return
	}
	if t.Dict == nil {
		t.Dict = map[lua.LValue]lua.LValue{}
	}
	t.Dict[key] = value
}

func (t *parts) unmap(key lua.LValue) {
	if name, ok := key.(lua.LString); ok {
		delete(t.Strings, string(name))
	} else {
		delete(t.Dict, key)
	}
}

// list adds a key that is now in the maps to Keys, unless it is there from before.
func (t *parts) list(key lua.LValue) {
	if t.KeyIndex == nil {
		t.Keys, t.KeyIndex = make([]lua.LValue, 0, firstEntries), map[lua.LValue]int{}
	}
	if len(t.Keys) >= t.mappedCount() {
		if _, listed := t.KeyIndex[key]; listed {
			return
		}
	}
	if len(t.Keys) == cap(t.Keys) && len(t.Keys) > max(2*t.mappedCount(), fewKeys) {
		t.dropDeletedKeys()
	}
	t.KeyIndex[key] = len(t.Keys)
	t.Keys = append(t.Keys, key)
}

// isListed reports whether an integer key has a place in Keys to go back to.
func (t *parts) isListed(index int) bool {
	_, listed := t.KeyIndex[lua.LNumber(index)]
	return listed
}

// deleteFromMaps also drops the deleted keys at the front of the list, up to the
// key itself: gopher-lua's next would search from the start for that one.
func (t *parts) deleteFromMaps(key lua.LValue) {
	if t.unmap(key); len(t.Keys) <= fewKeys {
		return
	}
	start := t.firstListed()
	first := start
	for ; first < len(t.Keys) && t.Keys[first] != key && isNil(t.hashed(t.Keys[first])); first++ {
		delete(t.KeyIndex, t.Keys[first])
		t.Keys[first] = lua.LNil
	}
	if first > start {
		t.Keys[0] = &frontMark{first}
	}
}

func (t *parts) dropDeletedKeys() {
	live := t.mappedCount()
	keys, index := make([]lua.LValue, 0, max(2*live, len(t.Array)/arrayShare)), make(map[lua.LValue]int, live)
	for key := range t.hashedKeys {
		index[key], keys = len(keys), append(keys, key)
	}
	t.Keys, t.KeyIndex = keys, index
}
