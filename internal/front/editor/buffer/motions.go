package buffer

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// Motion leads from one position in a text to another.
type Motion func(text string, position int) int

// Blanks are the characters of indentation.
const Blanks = " \t"

// LineStart leads to the start of the line.
func LineStart(text string, position int) int {
	return strings.LastIndexByte(text[:position], '\n') + 1
}

// LineEnd leads to the line's break, or to the end of the text.
func LineEnd(text string, position int) int {
	if n := strings.IndexByte(text[position:], '\n'); n >= 0 {
		return position + n
	}
	return len(text)
}

// IndentEnd leads to the end of the line's indentation.
func IndentEnd(text string, position int) int {
	return len(text) - len(strings.TrimLeft(text[LineStart(text, position):], Blanks))
}

// Left leads one character back, within the line.
func Left(text string, position int) int {
	return max(glyph.Previous(text, position), LineStart(text, position))
}

// Right leads one character on, within the line.
func Right(text string, position int) int {
	return min(glyph.Next(text, position), LineEnd(text, position))
}

// OrElse takes the second motion where the first leads nowhere.
func OrElse(first, second Motion) Motion {
	return func(text string, position int) int {
		if to := first(text, position); to != position {
			return to
		}
		return second(text, position)
	}
}

// Class sorts characters: a word is a run of one class. Class zero separates words.
type Class func(rune) int

// Alphanumeric words are those of Emacs.
func Alphanumeric(r rune) int {
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		return 1
	}
	return 0
}

// Unspaced words reach from space to space.
func Unspaced(r rune) int {
	if unicode.IsSpace(r) {
		return 0
	}
	return 1
}

// PathPart words also end at a slash.
func PathPart(r rune) int {
	if r == '/' {
		return 0
	}
	return Unspaced(r)
}

// NameOrSymbols words are those of vi.
func NameOrSymbols(r rune) int {
	if IsNamePart(r) {
		return 2
	}
	return Unspaced(r)
}

// IsNamePart reports whether r is a letter, a digit or an underscore.
func IsNamePart(r rune) bool { return r == '_' || Alphanumeric(r) != 0 }

// At returns the class of the character at position, or zero at the end.
func (c Class) At(text string, position int) int {
	if position >= len(text) {
		return 0
	}
	r, _ := utf8.DecodeRuneInString(text[position:])
	return c(r)
}

func (c Class) skip(text string, position, class int) int {
	for position < len(text) && c.At(text, position) == class {
		position = glyph.Next(text, position)
	}
	return position
}

// skipBack goes by code points, since finding clusters backwards is slow.
// Combining marks share the class of what they follow.
func (c Class) skipBack(text string, position, class int) int {
	for before := position; before > 0; {
		r, size := utf8.DecodeLastRuneInString(text[:before])
		if before -= size; unicode.IsMark(r) && before > 0 {
			continue
		}
		if c(r) != class {
			break
		}
		position = before
	}
	return position
}

// End leads past the end of this word, or of the next one.
func (c Class) End(text string, position int) int {
	position = c.skip(text, position, 0)
	return c.skip(text, position, c.At(text, position))
}

// Start leads back to the start of this word, or of the previous one.
func (c Class) Start(text string, position int) int {
	position = glyph.Previous(text, c.skipBack(text, position, 0))
	return c.skipBack(text, position, c.At(text, position))
}

// Next leads to the start of the next word.
func (c Class) Next(text string, position int) int {
	return c.skip(text, c.skip(text, position, c.At(text, position)), 0)
}

// Last leads to the next character that ends a word.
func (c Class) Last(text string, position int) int {
	return max(position, glyph.Previous(text, c.End(text, glyph.Next(text, position))))
}

// Run returns the word, or the gap between words, that position is in.
func (c Class) Run(text string, position int) (start, end int) {
	class := c.At(text, position)
	return max(c.skipBack(text, position, class), LineStart(text, position)),
		min(c.skip(text, position, class), LineEnd(text, position))
}

// brackets lists each opening bracket before its partner.
const brackets = "()[]{}"

// Partner leads to the partner of the line's next bracket, if it has one.
func Partner(text string, position int) int {
	ahead := strings.IndexAny(text[position:LineEnd(text, position)], brackets)
	if ahead < 0 {
		return position
	}
	at := position + ahead
	kind := strings.IndexByte(brackets, text[at])
	step := 1 - kind%2*2
	if partner := unmatched(text, at+step, step, brackets[kind^1], text[at]); partner >= 0 {
		return partner
	}
	return position
}

// Enclosing finds the pair of brackets or quotes around position, given one
// of the pair.
func Enclosing(text string, position int, delimiter byte) (opener, closer int, ok bool) {
	if position >= len(text) {
		return 0, 0, false
	}
	if kind := strings.IndexByte(brackets, delimiter); kind >= 0 {
		left, right := brackets[kind&^1], brackets[kind|1]
		if text[position] == right {
			position--
		}
		opener = unmatched(text, position, -1, left, right)
		closer = unmatched(text, opener+1, 1, right, left)
		return opener, closer, opener >= 0 && closer >= 0
	}
	opener = -1
	for i, end := LineStart(text, position), LineEnd(text, position); i < end; i++ {
		switch {
		case text[i] == '\\':
			i++
		case text[i] != delimiter:
		case opener < 0:
			opener = i
		case i >= position:
			return opener, i, true
		default:
			opener = -1
		}
	}
	return 0, 0, false
}

// unmatched walks to the first wanted bracket that no nested one accounts for, or returns -1.
func unmatched(text string, position, step int, wanted, nested byte) int {
	for depth := 0; position >= 0 && position < len(text); position += step {
		switch text[position] {
		case nested:
			depth++
		case wanted:
			if depth--; depth < 0 {
				return position
			}
		}
	}
	return -1
}
