package pretty

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// sortFields sorts, in place, fields whose keys are all numbers or all strings.
func sortFields(fields []field) []field {
	const few = 256
	if len(fields) <= few {
		slices.SortFunc(fields, compareFields)
		return fields
	}
	// Each key is boiled down to an integer that orders it, ties aside. The
	// integers can be sorted without following a pointer, which is what costs.
	skip := commonPrefix(fields)
	ranks := make([]rank, len(fields))
	for i, f := range fields {
		ranks[i] = rank{head(f.key, skip), i}
	}
	ranks = radixSort(ranks)
	unsorted := slices.Clone(fields)
	for i, r := range ranks {
		fields[i] = unsorted[r.index]
	}
	for start, end := 0, 1; start < len(ranks); start, end = end, end+1 {
		for end < len(ranks) && ranks[end].head == ranks[start].head {
			end++
		}
		if end-start > 1 {
			slices.SortFunc(fields[start:end], compareFields)
		}
	}
	return fields
}

func compareFields(a, b field) int {
	if name, ok := a.key.(lua.LString); ok {
		return strings.Compare(string(name), string(b.key.(lua.LString)))
	}
	return cmp.Compare(a.key.(lua.LNumber), b.key.(lua.LNumber))
}

// commonPrefix returns how many bytes all the keys start with.
func commonPrefix(fields []field) int {
	prefix, _ := fields[0].key.(lua.LString)
	for _, f := range fields {
		name, _ := f.key.(lua.LString)
		for !strings.HasPrefix(string(name), string(prefix)) {
			prefix = prefix[:min(len(prefix)-1, len(name))]
		}
	}
	return len(prefix)
}

// head returns an integer that is never less for a greater key.
func head(key lua.LValue, skip int) uint64 {
	if name, ok := key.(lua.LString); ok {
		var first [8]byte
		copy(first[:], name[skip:])
		return binary.BigEndian.Uint64(first[:])
	}
	const sign = 1 << 63
	bits := math.Float64bits(float64(key.(lua.LNumber)))
	if bits&sign != 0 {
		return ^bits
	}
	return bits | sign
}

type rank struct {
	head  uint64
	index int
}

// radixSort orders ranks by head, a byte at a time.
func radixSort(ranks []rank) []rank {
	spare := make([]rank, len(ranks))
	for shift := 0; shift < 64; shift += 8 {
		var next [256]int
		for _, r := range ranks {
			next[byte(r.head>>shift)]++
		}
		if next[byte(ranks[0].head>>shift)] == len(ranks) {
			continue
		}
		start := 0
		for digit, n := range next {
			next[digit], start = start, start+n
		}
		for _, r := range ranks {
			digit := byte(r.head >> shift)
			spare[next[digit]] = r
			next[digit]++
		}
		ranks, spare = spare, ranks
	}
	return ranks
}
