package lpeg

import (
	"iter"
	"math/bits"
)

// A byteSet has a bit for each byte. The zero value is empty.
type byteSet [4]uint64

func allBytes() byteSet { return byteSet{}.complement() }

func setOf(members string) (s byteSet) {
	for i := range len(members) {
		s[members[i]/64] |= 1 << (members[i] % 64)
	}
	return s
}

// rangesOf takes the first and last byte of each range, in one string.
func rangesOf(bounds string) (s byteSet) {
	for i := 0; i+1 < len(bounds); i += 2 {
		for c := int(bounds[i]); c <= int(bounds[i+1]); c++ {
			s[c/64] |= 1 << (c % 64)
		}
	}
	return s
}

func (s byteSet) union(t byteSet) byteSet {
	return byteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s byteSet) intersection(t byteSet) byteSet {
	return byteSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]}
}

func (s byteSet) complement() byteSet       { return byteSet{^s[0], ^s[1], ^s[2], ^s[3]} }
func (s byteSet) without(t byteSet) byteSet { return s.intersection(t.complement()) }
func (s byteSet) isEmpty() bool             { return s == byteSet{} }

func (s byteSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// members yields the bytes in order.
func (s byteSet) members() iter.Seq[byte] {
	return func(yield func(byte) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(byte(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
