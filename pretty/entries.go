package pretty

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/layout"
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
		return appendInserted(found, t, length, n, func(lua.LValue) bool { return true })
	}
	found = appendStrings(addNumbers(found, t, length, n), t, n)
	for _, key := range [...]lua.LValue{lua.LFalse, lua.LTrue} {
		if len(found) < n && t.Dict[key] != nil {
			found = append(found, field{key, t.Dict[key]})
		}
	}
	// Addresses change from run to run, so the rest stay as they were inserted.
	return appendInserted(found, t, length, n, func(key lua.LValue) bool { return key.Type() > lua.LTString })
}

// addNumbers merges the least number keys of Dict with those found, up to n.
func addNumbers(found []field, t *layout.Table, length, n int) []field {
	if len(t.Dict) == 0 {
		return found
	}
	if len(found)+len(t.Dict) > n {
		return least[lua.LNumber](found, t, length, n)
	}
	for key, value := range t.Dict {
		if number, ok := key.(lua.LNumber); ok && !isIndex(number, length) {
			found = append(found, field{key, value})
		}
	}
	return sortFields(found)
}

// appendStrings fills found up to n with the least string keys.
func appendStrings(found []field, t *layout.Table, n int) []field {
	start := len(found)
	if start == n {
		return found
	}
	if start+len(t.Strings) > n {
		return append(found, least[lua.LString](nil, t, 0, n-start)...)
	}
	for key, value := range t.Strings {
		found = append(found, field{lua.LString(key), value})
	}
	sortFields(found[start:])
	return found
}

func isIndex(key lua.LNumber, length int) bool {
	return 1 <= key && key <= lua.LNumber(length) && key == lua.LNumber(int(key))
}

// fieldValue returns the value of one of t.Keys, or nil if the key was deleted
// or is among the length items of the array part.
func fieldValue(t *layout.Table, key lua.LValue, length int) lua.LValue {
	switch key := key.(type) {
	case lua.LString:
		return t.Strings[string(key)]
	case lua.LNumber:
		if isIndex(key, length) {
			return nil
		}
	}
	return t.Dict[key]
}

// appendInserted fills found up to n with wanted keys, in the order of their arrival.
func appendInserted(found []field, t *layout.Table, length, n int, wanted func(lua.LValue) bool) []field {
	for _, key := range t.Keys {
		if len(found) == n {
			break
		}
		if !wanted(key) {
			continue
		}
		if value := fieldValue(t, key, length); value != nil {
			found = append(found, field{key, value})
		}
	}
	return found
}

// least returns, in order, the n fields with the least keys among those kept
// and those of t whose key is a K. Most keys cost it one comparison.
func least[K lua.LNumber | lua.LString](kept []field, t *layout.Table, length, n int) []field {
	var bound K
	bounded := false
	offer := func(key lua.LValue) {
		if k, ok := key.(K); !ok || bounded && k > bound {
			return
		}
		if value := fieldValue(t, key, length); value != nil {
			if kept = append(kept, field{key, value}); len(kept) == 2*n {
				kept = sortFields(kept)[:n]
				bound, bounded = kept[n-1].key.(K), true
			}
		}
	}
	// A sample goes first, or falling keys would each beat the bound.
	const stride = 128
	for i := 0; i < len(t.Keys); i += stride {
		offer(t.Keys[i])
	}
	for i, key := range t.Keys {
		if i%stride != 0 {
			offer(key)
		}
	}
	return sortFields(kept)[:min(n, len(kept))]
}
