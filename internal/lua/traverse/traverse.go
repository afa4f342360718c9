// Package traverse steps through tables as Lua's next does.
//
// gopher-lua lists a table's keys in order of arrival and never takes a deleted
// one off that list, so a table used as a queue or a changing set gets ever
// slower to traverse. This package also tidies such lists.
package traverse

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// untidyKeys is how many deleted keys are not worth tidying.
const untidyKeys = 32

// After returns the position that follows key's in a traversal of t, and false
// if t never had that key. Positions count through the array, then through the
// list of other keys. The guess is the one that At gave with key, if known.
func After(t *lua.LTable, key lua.LValue, guess int) (position int, ok bool) {
	inside := mirror.TableOf(t)
	size := len(inside.Array)
	switch key := key.(type) {
	case *lua.LNilType:
		Tidy(t)
		return 0, true
	case lua.LNumber:
		if index := int(key); lua.LNumber(index) == key && index > 0 && index < lua.MaxArrayIndex {
			// Deleting the last items may have shortened the array.
			return min(index, size), index <= cap(inside.Array)
		}
	}
	if i := guess - size - 1; uint(i) < uint(len(inside.Keys)) && mirror.Identical(inside.Keys[i], key) {
		return guess, true
	}
	if i, ok := inside.KeyIndex[key]; ok {
		return size + i + 1, true
	}
	if g := graveyardOf(inside); g != nil {
		i, ok := g.resumeAt[key]
		return size + i, ok
	}
	return 0, false
}

// At returns the first entry at or after a position, and the position that
// follows it. At the end of t, key is Go's nil.
func At(L *lua.LState, t *lua.LTable, position int) (key, value lua.LValue, next int) {
	inside := mirror.TableOf(t)
	array := inside.Array
	for ; position < len(array); position++ {
		if _, hole := array[position].(*lua.LNilType); !hole {
			return mirror.Number(L, float64(position+1)), array[position], position + 1
		}
	}
	i := position - len(array)
	if g := graveyardOf(inside); g != nil {
		i = max(i, g.first)
	}
	for ; i < len(inside.Keys); i++ {
		if value := lookup(inside, inside.Keys[i]); value != nil {
			return inside.Keys[i], value, len(array) + i + 1
		}
	}
	return nil, nil, 0
}

// lookup returns the value of a key that is not in the array, or Go's nil.
func lookup(t *mirror.Table, key lua.LValue) lua.LValue {
	if name, ok := key.(lua.LString); ok {
		return t.Strings[string(name)]
	}
	return t.Dict[key]
}

// A graveyard stands first in a tidied list of keys. A traversal may be at a
// key that was deleted and then tidied away, so it remembers where those were.
// They can be forgotten once a key is added, which ends all traversals.
type graveyard struct {
	resumeAt map[lua.LValue]int
	first    int // the list holds only fillers before this place
	length   int // of the list when last seen
}

func (*graveyard) String() string       { return "nil" }
func (*graveyard) Type() lua.LValueType { return lua.LTNil }

func graveyardOf(t *mirror.Table) *graveyard {
	if len(t.Keys) == 0 {
		return nil
	}
	g, _ := t.Keys[0].(*graveyard)
	return g
}

// Tidy takes deleted keys off the list of t, if there are many. Traversals in
// progress are not disturbed.
func Tidy(t *lua.LTable) {
	inside := mirror.TableOf(t)
	live := len(inside.Strings) + len(inside.Dict)
	dead := len(inside.Keys) - live
	if dead <= untidyKeys {
		return
	}
	g := graveyardOf(inside)
	if g == nil {
		if dead <= live && lookup(inside, inside.Keys[0]) != nil {
			return
		}
		g = new(graveyard)
		inside.Keys = slices.Clone(inside.Keys) // tables of one constructor share it
	}
	if g.length != len(inside.Keys) {
		g.resumeAt = nil
	}
	if dead > live && dead > len(g.resumeAt)/2 {
		g.compact(inside, live)
	} else {
		g.buryFront(inside)
	}
	inside.Keys[0], g.length = g, len(inside.Keys)
}

func (g *graveyard) bury(key lua.LValue, resumeAt int) {
	if key.Type() == lua.LTNil {
		return
	}
	if g.resumeAt == nil {
		g.resumeAt = map[lua.LValue]int{}
	}
	g.resumeAt[key] = resumeAt
}

// buryFront replaces the deleted keys at the start of the list by fillers,
// which keeps taking the first key from a queue a constant amount of work.
func (g *graveyard) buryFront(t *mirror.Table) {
	for ; g.first < len(t.Keys) && lookup(t, t.Keys[g.first]) == nil; g.first++ {
		key := t.Keys[g.first]
		g.bury(key, 0)
		delete(t.KeyIndex, key)
		t.Keys[g.first] = lua.LNil
	}
}

// compact makes a new list of the live keys.
func (g *graveyard) compact(t *mirror.Table, live int) {
	keys := append(make([]lua.LValue, 0, live+1), g)
	index := make(map[lua.LValue]int, live)
	moved := make([]int, len(t.Keys)+1)
	for i, key := range t.Keys {
		moved[i] = len(keys)
		if lookup(t, key) != nil {
			index[key] = len(keys)
			keys = append(keys, key)
		}
	}
	moved[len(t.Keys)] = len(keys)
	for key, place := range g.resumeAt {
		g.resumeAt[key] = moved[place]
	}
	for i, key := range t.Keys {
		if moved[i] == moved[i+1] {
			g.bury(key, moved[i])
		}
	}
	t.Keys, t.KeyIndex, g.first = keys, index, 1
}

// HasDeletedKeys reports whether t remembers keys that it no longer holds.
func HasDeletedKeys(t *lua.LTable) bool {
	inside := mirror.TableOf(t)
	return len(inside.Keys) > len(inside.Strings)+len(inside.Dict)
}

// MostlyDeleted reports whether deleted keys are most of those that t lists,
// and many.
func MostlyDeleted(t *lua.LTable) bool {
	inside := mirror.TableOf(t)
	live := len(inside.Strings) + len(inside.Dict)
	return len(inside.Keys)-live > max(live, 8*untidyKeys)
}

// Release makes t let go of the keys that Tidy took off its list. It reports
// false if a traversal may still be at one of them.
func Release(t *lua.LTable) bool {
	inside := mirror.TableOf(t)
	g := graveyardOf(inside)
	if g != nil && g.length != len(inside.Keys) {
		g.resumeAt = nil
	}
	return g == nil || g.resumeAt == nil
}

// Forget makes t let go of those deleted keys that are gone, which means that
// no traversal can be at them. Only objects can be gone.
func Forget(t *lua.LTable, gone func(key lua.LValue) bool) {
	inside := mirror.TableOf(t)
	for i, key := range inside.Keys {
		if gone(key) && inside.Dict[key] == nil {
			delete(inside.KeyIndex, key)
			inside.Keys[i] = lua.LNil
		}
	}
	if g := graveyardOf(inside); g != nil {
		for key := range g.resumeAt {
			if gone(key) {
				delete(g.resumeAt, key)
			}
		}
	}
}
