package complete

import (
	"encoding/binary"
	"slices"
)

// sortNames sorts as slices.Sort does, several times faster on the keys of a
// large table, where comparing strings would be most of the cost of a Tab.
func sortNames(names []string) {
	const (
		few       = 256
		indexBits = 24
	)
	if len(names) < few || len(names) >= 1<<indexBits {
		slices.Sort(names)
		return
	}
	s := sorter{names: names}
	order := make([]uint64, 2*len(names))
	order, s.spare = order[:len(names)], order[len(names):]
	for i := range order {
		order[i] = uint64(i)
	}
	s.sort(order, 0)
	permute(names, order)
}

// A sorter orders numbers that each hold five bytes of a name above its index.
type sorter struct {
	names []string
	spare []uint64
}

const (
	indexBits = 24
	indexMask = 1<<indexBits - 1
	keyBytes  = 8 - indexBits/8
)

// sort orders names that agree in their first depth bytes.
func (s *sorter) sort(order []uint64, depth int) {
	depth += s.sharedLength(order, depth)
	longest := 0
	for i, entry := range order {
		name := s.names[entry&indexMask]
		var key [8]byte
		copy(key[:keyBytes], name[min(depth, len(name)):])
		order[i], longest = binary.BigEndian.Uint64(key[:])|entry&indexMask, max(longest, len(name))
	}
	if longest <= depth {
		// They differ at most in trailing zero bytes.
		slices.SortFunc(order, func(a, b uint64) int { return len(s.names[a&indexMask]) - len(s.names[b&indexMask]) })
		return
	}
	s.sortKeys(order)
	for start, end := 0, 1; start < len(order); start, end = end, end+1 {
		for end < len(order) && order[end]>>indexBits == order[start]>>indexBits {
			end++
		}
		if end-start > 1 {
			s.sort(order[start:end], depth+keyBytes)
		}
	}
}

// sharedLength counts the bytes from depth on that all the names have in common.
func (s *sorter) sharedLength(order []uint64, depth int) int {
	tail := func(entry uint64) string { name := s.names[entry&indexMask]; return name[min(depth, len(name)):] }
	shared := tail(order[0])
	for _, entry := range order[1:] {
		other, n := tail(entry), 0
		for n < len(shared) && n < len(other) && shared[n] == other[n] {
			n++
		}
		if shared = shared[:n]; n == 0 {
			break
		}
	}
	return len(shared)
}

// sortKeys is a radix sort, from the last byte of the key to the first.
func (s *sorter) sortKeys(order []uint64) {
	if len(order) < 64 {
		slices.Sort(order)
		return
	}
	from, to := order, s.spare[:len(order)]
	for shift := indexBits; shift < 64; shift += 8 {
		var places [256]int
		for _, entry := range from {
			places[byte(entry>>shift)]++
		}
		next := 0
		for digit, count := range places {
			places[digit], next = next, next+count
		}
		for _, entry := range from {
			to[places[byte(entry>>shift)]] = entry
			places[byte(entry>>shift)]++
		}
		from, to = to, from
	}
	copy(order, from)
}

func permute(names []string, order []uint64) {
	sorted := make([]string, len(names))
	for i, entry := range order {
		sorted[i] = names[entry&indexMask]
	}
	copy(names, sorted)
}
