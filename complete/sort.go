package complete

import "slices"

// Comparing strings would be most of the cost of a Tab in a large table. So we
// sort numbers, each of which holds five bytes of a name above its index.
const (
	indexBits = 24
	indexMask = 1<<indexBits - 1
	keyBytes  = 5
	digitBits = 10
	fewNames  = 256 // not worth the trouble
)

// sorted returns names in the order of slices.Sort, and may reorder its argument.
func sorted(names []string) []string {
	if len(names) < fewNames || len(names) > indexMask {
		slices.Sort(names)
		return names
	}
	order := make([]uint64, len(names))
	for i := range order {
		order[i] = uint64(i)
	}
	sorter{names: names, spare: make([]uint64, len(names))}.sort(order, 0)
	result := make([]string, len(names))
	for i, entry := range order {
		result[i] = names[entry&indexMask]
	}
	return result
}

type sorter struct {
	names []string
	spare []uint64
}

// sort orders names that agree in their first depth bytes.
func (s sorter) sort(order []uint64, depth int) {
	depth += s.sharedLength(order, depth)
	longest := 0
	for i, entry := range order {
		name := s.names[entry&indexMask]
		entry &= indexMask
		for j := range min(keyBytes, len(name)-depth) {
			entry |= uint64(name[depth+j]) << ((56 - 8*j) & 63)
		}
		order[i], longest = entry, max(longest, len(name))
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
func (s sorter) sharedLength(order []uint64, depth int) int {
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

// sortKeys is a radix sort, from the last digit of the key to the first.
func (s sorter) sortKeys(order []uint64) {
	const digits, digitMask = 8 * keyBytes / digitBits, 1<<digitBits - 1
	if len(order) < fewNames {
		slices.Sort(order)
		return
	}
	from, to := order, s.spare[:len(order)]
	// The number of digits is even, so the result ends up in order.
	for digit := range digits {
		shift := (indexBits + digit*digitBits) & 63
		var places [digitMask + 1]uint32
		for _, entry := range from {
			places[entry>>shift&digitMask]++
		}
		next := uint32(0)
		for value, count := range places {
			places[value], next = next, next+count
		}
		for _, entry := range from {
			place := &places[entry>>shift&digitMask]
			to[*place] = entry
			*place++
		}
		from, to = to, from
	}
}
