package stdio

import (
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// A numberScanner reads a number as C's scanf does. It sees one byte ahead, so
// what only began like a number is consumed all the same.
type numberScanner struct {
	L    *lua.LState
	r    *reader
	text []byte
	err  error // once set, nothing more is read
}

// number returns io.EOF if the input does not go on with a number.
func (r *reader) number(L *lua.LState) (float64, error) {
	s := numberScanner{L: L, r: r}
	for s.accept(" \t\n\v\f\r") {
		s.text = s.text[:0]
	}
	s.accept("+-")
	var ok bool
	switch {
	case s.accept("n"):
		ok = s.word("an")
	case s.accept("i"):
		ok = s.word("nf") && (!s.accept("i") || s.word("nity"))
	default:
		ok = s.numeral()
	}
	if s.err != nil && s.err != io.EOF {
		return 0, s.err
	}
	n, length := number.ParsePrefix(string(s.text))
	if !ok || length == 0 {
		return 0, io.EOF
	}
	return n, nil
}

func (s *numberScanner) numeral() bool {
	const decimal = "0123456789"
	digits, exponent := decimal, "e"
	found := s.accept("0")
	if found && s.accept("x") {
		digits, exponent, found = decimal+"abcdef", "p", false
	}
	found = s.acceptAll(digits) || found
	point := s.accept(".")
	if point {
		found = s.acceptAll(digits) || found
	}
	if found && s.accept(exponent) {
		s.accept("+-")
		s.acceptAll(decimal)
	}
	return found || point
}

// word consumes the given letters, and the first byte that differs from them.
func (s *numberScanner) word(letters string) bool {
	for i := range len(letters) {
		if !s.accept(letters[i : i+1]) {
			if s.err == nil {
				s.r.unread = s.r.unread[1:]
			}
			return false
		}
	}
	return true
}

func (s *numberScanner) acceptAll(set string) (found bool) {
	for s.accept(set) {
		found = true
	}
	return found
}

// accept consumes the next byte if its lower case is in the set.
func (s *numberScanner) accept(set string) bool {
	if s.err == nil {
		s.err = s.r.fill(s.L)
	}
	if s.err != nil {
		return false
	}
	c := s.r.unread[0]
	if 'A' <= c && c <= 'Z' {
		c += 'a' - 'A'
	}
	if strings.IndexByte(set, c) < 0 {
		return false
	}
	s.text = append(s.text, c)
	s.r.unread = s.r.unread[1:]
	return true
}
