package pretty

import (
	"cmp"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/layout"
)

// measure returns the length of a table's array part, which ends at the first
// nil, and the number of all its entries.
func measure(t *layout.Table) (length, size int) {
	length, size = len(t.Array), len(t.Strings)+len(t.Dict)
	for i, value := range t.Array {
		if _, hole := value.(*lua.LNilType); hole {
			length = min(length, i)
		} else {
			size++
		}
	}
	// Only indices below lua.MaxArrayIndex are in Array.
	for len(t.Dict) > 0 && t.Dict[lua.LNumber(length+1)] != nil {
		length++
	}
	return length, size
}

// arrayPart returns a copy of the first n items.
func arrayPart(t *layout.Table, n int) []lua.LValue {
	items := slices.Clone(t.Array[:min(n, len(t.Array))])
	for len(items) < n {
		items = append(items, t.Dict[lua.LNumber(len(items)+1)])
	}
	return items
}

// fields returns the first n entries that are not among the length items of
// the array part. Its memory depends on n, not on the table's size.
func fields(t *layout.Table, length, n int, order KeyOrder) []field {
	if n == 0 {
		return nil
	}
	found := make([]field, 0, n)
	for i := length; i < len(t.Array) && len(found) < n; i++ {
		if _, hole := t.Array[i].(*lua.LNilType); !hole {
			found = append(found, field{lua.LNumber(i + 1), t.Array[i]})
		}
	}
	if order == Inserted {
		return appendInserted(found, t, func(key lua.LValue) bool { return !isIndex(key, length) })
	}
	found = appendStrings(addNumbers(found, t, length), t)
	for _, key := range [...]lua.LValue{lua.LFalse, lua.LTrue} {
		if value := t.Dict[key]; value != nil && len(found) < n {
			found = append(found, field{key, value})
		}
	}
	// Addresses change from run to run, so the rest stay as they were inserted.
	return appendInserted(found, t, func(key lua.LValue) bool { return key.Type() > lua.LTString })
}

func isIndex(key lua.LValue, length int) bool {
	n, ok := key.(lua.LNumber)
	return ok && 1 <= n && n <= lua.LNumber(length) && n == lua.LNumber(int(n))
}

// appendInserted fills found with wanted keys, in the order of their arrival.
func appendInserted(found []field, t *layout.Table, wanted func(lua.LValue) bool) []field {
	for _, key := range t.Keys {
		if len(found) == cap(found) {
			break
		}
		var value lua.LValue
		if name, ok := key.(lua.LString); ok {
			value = t.Strings[string(name)]
		} else {
			value = t.Dict[key]
		}
		if value != nil && wanted(key) {
			found = append(found, field{key, value})
		}
	}
	return found
}

// addNumbers merges the number keys of Dict with those already found.
func addNumbers(found []field, t *layout.Table, length int) []field {
	if len(t.Dict) == 0 {
		return found
	}
	type numbered struct {
		key   lua.LNumber
		value lua.LValue
	}
	least := newSelection(cap(found), len(found)+len(t.Dict), func(a, b numbered) int { return cmp.Compare(a.key, b.key) })
	for _, f := range found {
		least.offer(numbered{f.key.(lua.LNumber), f.value})
	}
	for key, value := range t.Dict {
		if n, ok := key.(lua.LNumber); ok && !isIndex(key, length) {
			least.offer(numbered{n, value})
		}
	}
	found = found[:0]
	for _, entry := range least.sorted() {
		found = append(found, field{entry.key, entry.value})
	}
	return found
}

// appendStrings fills found with the least string keys.
func appendStrings(found []field, t *layout.Table) []field {
	room := cap(found) - len(found)
	if room == 0 || len(t.Strings) == 0 {
		return found
	}
	type named struct {
		key   string
		value lua.LValue
	}
	least := newSelection(room, len(t.Strings), func(a, b named) int { return strings.Compare(a.key, b.key) })
	for key, value := range t.Strings {
		least.offer(named{key, value})
	}
	for _, entry := range least.sorted() {
		found = append(found, field{lua.LString(entry.key), entry.value})
	}
	return found
}

// A selection finds the n least of the things offered to it. Once it has seen
// a few times n, most offers cost it one comparison.
type selection[T any] struct {
	n       int
	compare func(a, b T) int
	kept    []T
	pruned  bool // kept starts with the n least of an earlier moment
}

func newSelection[T any](n, offers int, compare func(a, b T) int) selection[T] {
	return selection[T]{n: n, compare: compare, kept: make([]T, 0, min(2*n, offers))}
}

func (s *selection[T]) offer(thing T) {
	if s.pruned && s.compare(thing, s.kept[s.n-1]) > 0 {
		return
	}
	if s.kept = append(s.kept, thing); len(s.kept) == 2*s.n {
		s.kept, s.pruned = s.sorted(), true
	}
}

func (s *selection[T]) sorted() []T {
	slices.SortFunc(s.kept, s.compare)
	return s.kept[:min(s.n, len(s.kept))]
}
