package table

import (
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Next returns the entry after key, as Lua's next does: the array's in order,
// then the others in order of arrival. At the end the key is lua.LNil, and it is
// Go's nil if t never had the given one. A loop that keeps its hint from one
// call to the next saves a lookup.
func Next(L *lua.LState, t *lua.LTable, key lua.LValue, hint *Hint) (next, value lua.LValue) {
	inside := partsOf(t)
	index := indexOf(key)
	if index > 0 && index <= len(inside.Array) || isNil(key) {
		for ; index < len(inside.Array); index++ {
			if value := inside.Array[index]; !isNil(value) {
				return mirror.Number(L, float64(index+1)), value
			}
		}
		return inside.hashedFrom(0, hint)
	}
	if at, found := inside.placeOf(key, int(*hint)); found {
		return inside.hashedFrom(at+inside.stride(), hint)
	}
	// The key may have been the last of the array, or among the first hashed ones.
	if index > 0 && index <= cap(inside.Array) || inside.firstListed() > 0 {
		return inside.hashedFrom(0, hint)
	}
	return nil, nil
}

// stride returns how many places of Keys an entry takes.
func (t *parts) stride() int {
	if t.KeyIndex != nil {
		return 1
	}
	return 2
}

func (t *parts) placeOf(key lua.LValue, guess int) (at int, found bool) {
	if guess < len(t.Keys) && guess&(t.stride()-1) == 0 && mirror.Identical(t.Keys[guess], key) {
		return guess, true
	}
	if t.hasMaps() {
		at, found = t.KeyIndex[key]
		return at, found
	}
	at = t.find(key)
	return at, at >= 0
}

// hashedFrom returns the first hashed entry from a place on, and notes its place.
func (t *parts) hashedFrom(at int, hint *Hint) (key, value lua.LValue) {
	if at == 0 {
		at = t.firstPlace()
	}
	for stride := t.stride(); at < len(t.Keys); at += stride {
		if value := t.listedValue(at); !isNil(value) {
			*hint = Hint(at)
			return t.Keys[at], value
		}
	}
	return lua.LNil, lua.LNil
}

func (t *parts) firstPlace() int {
	if t.hasMaps() {
		return t.firstListed()
	}
	d := t.directory()
	if d == nil {
		return 0
	}
	if d.live == 0 {
		d.first = len(t.Keys)
	}
	for d.first < len(t.Keys) && isNil(t.Keys[d.first+1]) {
		d.first += 2
	}
	return d.first
}

func (t *parts) listedValue(at int) lua.LValue {
	if t.KeyIndex != nil {
		return t.hashed(t.Keys[at])
	}
	return t.Keys[at+1]
}

func (t *parts) hashedEntries(yield func(key, value lua.LValue) bool) {
	for at, stride := t.firstPlace(), t.stride(); at < len(t.Keys); at += stride {
		if value := t.listedValue(at); !isNil(value) && !yield(t.Keys[at], value) {
			return
		}
	}
}

func (t *parts) hashedKeys(yield func(key lua.LValue) bool) {
	noneDeleted := t.hasMaps() && len(t.Keys) == t.mappedCount()
	for at, stride := t.firstPlace(), t.stride(); at < len(t.Keys); at += stride {
		if (noneDeleted || !isNil(t.listedValue(at))) && !yield(t.Keys[at]) {
			return
		}
	}
}

// HashedCount returns how many entries t has outside its Array.
func HashedCount(t *lua.LTable) int { return partsOf(t).hashedCount() }

func (t *parts) hashedCount() int {
	if t.hasMaps() {
		return t.mappedCount()
	}
	return t.entryCount()
}

// Hashed yields the entries outside t's Array, in order of arrival.
func Hashed(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] { return partsOf(t).hashedEntries }

// HashedKeys yields the keys of Hashed, and is faster.
func HashedKeys(t *lua.LTable) iter.Seq[lua.LValue] { return partsOf(t).hashedKeys }

// All yields every entry, in the order of Next.
func All(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		for i, value := range Array(t) {
			if !isNil(value) && !yield(lua.LNumber(i+1), value) {
				return
			}
		}
		partsOf(t).hashedEntries(yield)
	}
}

// Substitute passes the keys and values of t through two functions, keeps their
// order, and reports whether any changed. A nil from either drops the entry.
func Substitute(t *lua.LTable, newKey, newValue func(lua.LValue) lua.LValue) (changed bool) {
	inside, rekeyed := partsOf(t), false
	for i, old := range inside.Array {
		if value := newValue(old); !mirror.Identical(value, old) {
			inside.Array[i], changed = value, true
		}
	}
	for at, stride := 0, inside.stride(); at < len(inside.Keys); at += stride {
		oldKey, old := inside.Keys[at], inside.listedValue(at)
		key, value := newKey(oldKey), newValue(old)
		if !mirror.Identical(key, oldKey) || !mirror.Identical(value, old) {
			inside.rewrite(at, key, value)
			changed, rekeyed = true, rekeyed || !isNil(key) && !mirror.Identical(key, oldKey)
		}
	}
	if rekeyed && !inside.hasMaps() && inside.directory() != nil {
		inside.reindex(inside.directory())
	}
	return changed
}

// rewrite puts another entry in a place. It leaves a directory out of date.
func (t *parts) rewrite(at int, key, value lua.LValue) {
	if isNil(key) {
		value = lua.LNil
	}
	old := t.Keys[at]
	t.Keys[at] = key
	if !t.hasMaps() {
		t.setValueAt(at, value)
		return
	}
	t.unmap(old)
	delete(t.KeyIndex, old)
	if !isNil(key) {
		t.KeyIndex[key] = at
	}
	if !isNil(value) {
		t.store(key, value)
	}
}

// HasDeletedKeys reports whether t remembers keys that it no longer holds.
func HasDeletedKeys(t *lua.LTable) bool { return partsOf(t).hasDeletedKeys() }

func (t *parts) hasDeletedKeys() bool { return len(t.Keys) > t.stride()*t.hashedCount() }

// Forget makes t let go of those deleted keys that are gone, which means that
// no traversal can be at them.
func Forget(t *lua.LTable, gone func(key lua.LValue) bool) {
	inside := partsOf(t)
	for at, stride := inside.firstListed(), inside.stride(); at < len(inside.Keys); at += stride {
		if gone(inside.Keys[at]) && isNil(inside.listedValue(at)) {
			inside.rewrite(at, lua.LNil, lua.LNil)
		}
	}
}
