package pretty

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// measure returns the length of a table's array part, which ends at the first
// nil, and the number of all its entries.
func measure(t *lua.LTable) (length, size int) {
	array, hashed := table.Array(t), table.HashedCount(t)
	length, size = len(array), hashed
	for i, value := range array {
		if _, hole := value.(*lua.LNilType); hole {
			length = min(length, i)
		} else {
			size++
		}
	}
	for hashed > 0 && table.GetInt(t, length+1) != lua.LNil {
		length++
	}
	return length, size
}

// arrayPart returns a copy of the first n items.
func arrayPart(t *lua.LTable, n int) []lua.LValue {
	items := make([]lua.LValue, n)
	for i := copy(items, table.Array(t)); i < n; i++ {
		items[i] = table.GetInt(t, i+1)
	}
	return items
}

// A keyKind is the place of a key's type in the sorted order.
type keyKind int

const (
	numberKey keyKind = iota
	stringKey
	falseKey
	trueKey
	otherKey // addresses change from run to run, so these stay as they were inserted
	keyKinds
)

func kindOf(key lua.LValue) keyKind {
	switch key := key.(type) {
	case lua.LString:
		return stringKey
	case lua.LNumber:
		return numberKey
	case lua.LBool:
		if key {
			return trueKey
		}
		return falseKey
	}
	return otherKey
}

// isItem reports whether a key is among the length items of the array part.
func isItem(key lua.LValue, length int) bool {
	n, ok := key.(lua.LNumber)
	return ok && 1 <= n && n <= lua.LNumber(length) && n == lua.LNumber(int(n))
}

// fields returns the first n of the total entries that follow the length items
// of the array part. Its memory depends on n, not on the table's size.
func fields(t *lua.LTable, length, total, n int, order KeyOrder) []field {
	if n == 0 {
		return nil
	}
	found, array := make([]field, 0, n), table.Array(t)
	for i := length; i < len(array) && len(found) < n; i++ {
		if _, hole := array[i].(*lua.LNilType); !hole {
			found = append(found, field{lua.LNumber(i + 1), array[i]})
		}
	}
	if order == Sorted && n < total {
		return leastFields(found, t, length, n)
	}
	for key, value := range table.Hashed(t) {
		if len(found) == n {
			break
		}
		if !isItem(key, length) {
			found = append(found, field{key, value})
		}
	}
	if order == Sorted {
		sortMixed(found)
	}
	return found
}

// sortMixed sorts, in place, fields with keys of any kind.
func sortMixed(fields []field) {
	var starts [keyKinds + 1]int
	for _, f := range fields {
		starts[kindOf(f.key)+1]++
	}
	mixed := !slices.Contains(starts[:], len(fields))
	for kind := range keyKinds {
		starts[kind+1] += starts[kind]
	}
	if next := starts; mixed {
		for _, f := range slices.Clone(fields) {
			kind := kindOf(f.key)
			fields[next[kind]] = f
			next[kind]++
		}
	}
	sortFields(fields[starts[numberKey]:starts[stringKey]])
	sortFields(fields[starts[stringKey]:starts[falseKey]])
}

// leastFields returns, in order, the first n among the numbered fields found
// and the hashed entries of t. Most keys cost it one comparison.
func leastFields(found []field, t *lua.LTable, length, n int) []field {
	numbers := selection[lua.LNumber]{t: t, length: length, n: n, kept: found}
	names := selection[lua.LString]{t: t, n: n}
	var rest []field
	for key := range table.HashedKeys(t) {
		if name, ok := key.(lua.LString); ok {
			if names.wants(name) {
				names.keep(key)
			}
		} else if number, ok := key.(lua.LNumber); ok {
			if numbers.wants(number) {
				numbers.keep(key)
			}
		} else if len(rest) < n || kindOf(key) != otherKey {
			rest = append(rest, field{key: key})
		}
	}
	found = slices.Concat(numbers.kept, names.kept, rest)
	sortMixed(found)
	for i, f := range found[:n] {
		found[i].value = table.Get(t, f.key)
	}
	return found[:n]
}

// A selection keeps the n least of the keys of t that it is given, and up to as
// many more. It leaves out the length items of the array part.
type selection[K lua.LNumber | lua.LString] struct {
	t         *lua.LTable
	length, n int
	kept      []field
	bound     K // no greater key is among the least, once trims > 0
	trims     int
}

// manyTrims is more than keys in rising or random order need.
const manyTrims = 24

func (s *selection[K]) wants(key K) bool { return s.trims == 0 || key <= s.bound }

func (s *selection[K]) keep(key lua.LValue) {
	if isItem(key, s.length) {
		return
	}
	if s.kept = append(s.kept, field{key: key}); len(s.kept) < 2*s.n {
		return
	}
	s.kept = sortFields(s.kept)[:s.n]
	s.bound = s.kept[s.n-1].key.(K)
	if s.trims++; s.trims == manyTrims {
		s.boundBySample()
	}
}

// boundBySample looks ahead, or falling keys would each beat the bound.
func (s *selection[K]) boundBySample() {
	const stride = 128
	sample := selection[K]{length: s.length, n: s.n, bound: s.bound, trims: manyTrims}
	visited := uint(0)
	for key := range table.HashedKeys(s.t) {
		if visited++; visited%stride != 0 {
			continue
		}
		if k, ok := key.(K); ok && sample.wants(k) {
			sample.keep(key)
		}
	}
	s.bound = sample.bound
}
