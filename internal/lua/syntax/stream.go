package syntax

import "strings"

// A stream collects a source that comes in pieces. Copies of a lexer share it.
type stream struct {
	next func() string // nil once it has returned ""
	text strings.Builder
}

// fill asks for pieces until the source has a byte at index, or has ended.
func (l *Lexer) fill(index int) bool {
	s := l.stream
	if s == nil {
		return false
	}
	for s.text.Len() <= index && s.next != nil {
		piece := s.next()
		if piece == "" {
			s.next = nil
		}
		s.text.Grow(len(piece)) // doubles, which WriteString would not
		s.text.WriteString(piece)
	}
	l.source = s.text.String()
	return index < len(l.source)
}
