package pattern

// A byteSet has a bit for each byte.
type byteSet [4]uint64

func allBytes() byteSet { return byteSet{}.complement() }

func (s *byteSet) has(c byte) bool { return s[c>>6]>>(c&63)&1 != 0 }

func (s *byteSet) add(c byte) { s[c>>6] |= 1 << (c & 63) }

func (s *byteSet) addRange(low, high byte) {
	for c := int(low); c <= int(high); c++ {
		s.add(byte(c))
	}
}

func (s byteSet) union(t byteSet) byteSet {
	return byteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s byteSet) overlaps(t byteSet) bool {
	return s[0]&t[0]|s[1]&t[1]|s[2]&t[2]|s[3]&t[3] != 0
}

func (s byteSet) complement() byteSet { return byteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

func setOf(c byte) (s byteSet) {
	s.add(c)
	return s
}

// Classes says which letters name a class after a '%'.
type Classes uint8

const (
	Standard  Classes = iota // those of Lua 5.1
	WithGraph                // also 'g', for what is printable and no space
)

// ranges returns the members of a class in the C locale, as pairs of
// first and last byte, or "" if the letter names no class.
func (classes Classes) ranges(letter byte) string {
	switch letter | 0x20 {
	case 'a':
		return "azAZ"
	case 'c':
		return "\x00\x1f\x7f\x7f"
	case 'd':
		return "09"
	case 'g':
		if classes == WithGraph {
			return "!~"
		}
	case 'l':
		return "az"
	case 'p':
		return "!/:@[`{~"
	case 's':
		return "\t\r  "
	case 'u':
		return "AZ"
	case 'w':
		return "azAZ09"
	case 'x':
		return "afAF09"
	case 'z':
		return "\x00\x00"
	}
	return ""
}

// escapedSet returns what '%' followed by c matches.
func (classes Classes) escapedSet(c byte) (s byteSet) {
	ranges := classes.ranges(c)
	if ranges == "" {
		return setOf(c)
	}
	for ; ranges != ""; ranges = ranges[2:] {
		s.addRange(ranges[0], ranges[1])
	}
	if c < 'a' {
		return s.complement()
	}
	return s
}

// bracketSet reads the "[...]" that text starts with, and returns its length,
// which is 0 if it is never closed.
func (classes Classes) bracketSet(text string) (s byteSet, length int) {
	first := 1
	negated := len(text) > 1 && text[1] == '^'
	if negated {
		first++
	}
	end := first
	for end < len(text) && (end == first || text[end] != ']') {
		if text[end] == '%' {
			end++
		}
		end++
	}
	if end >= len(text) {
		return s, 0
	}
	for i := first; i < end; {
		switch {
		case text[i] == '%':
			s = s.union(classes.escapedSet(text[i+1]))
			i += 2
		case i+2 < end && text[i+1] == '-':
			s.addRange(text[i], text[i+2])
			i += 3
		default:
			s.add(text[i])
			i++
		}
	}
	if negated {
		s = s.complement()
	}
	return s, end + 1
}
