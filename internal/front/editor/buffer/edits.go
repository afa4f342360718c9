package buffer

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

const maxCopiedBytes = 1 << 20

// Copies repeats text, within reason.
func Copies(text string, count int) string {
	return strings.Repeat(text, min(max(count, 0), 1+maxCopiedBytes/max(len(text), 1)))
}

// Reach returns where a motion leads from the cursor, taken count times.
func (b *Buffer) Reach(motion Motion, count int) int {
	position := b.Cursor()
	for range count {
		position = motion(b.Text(), position)
	}
	return position
}

// Show replaces the text, with the cursor at its end.
func (b *Buffer) Show(text string) { b.Set(State{text, len(text)}) }

// Repeat makes an edit count times, or until it changes nothing.
func (b *Buffer) Repeat(edit func(*Buffer), count int) {
	for range count {
		before := b.state
		if edit(b); b.state == before {
			return
		}
	}
}

// Column returns the cursor's distance from the start of its line, as it is shown.
func (b *Buffer) Column() int {
	return glyph.Width(b.Text()[LineStart(b.Text(), b.Cursor()):b.Cursor()])
}

// MoveVertically goes to a column of the previous or next line, if there is one.
func (b *Buffer) MoveVertically(up bool, column int) bool {
	text, target := b.Text(), LineEnd(b.Text(), b.Cursor())+1
	if up {
		target = LineStart(text, b.Cursor()) - 1
	}
	if target < 0 || target > len(text) {
		return false
	}
	target = LineStart(text, target)
	b.MoveTo(target + glyph.Fit(text[target:LineEnd(text, target)], column))
	return true
}

// Recase maps the first letter of each word in a range one way and the rest
// another, and leaves the cursor at the range's end.
func (b *Buffer) Recase(start, end int, first, rest func(rune) rune) {
	var recased strings.Builder
	for text := b.Text()[start:end]; text != ""; {
		wordEnd, convert := Class(Alphanumeric).End(text, 0), first
		recased.WriteString(MapLetters(text[:wordEnd], func(r rune) rune {
			r, convert = convert(r), rest
			return r
		}))
		text = text[wordEnd:]
	}
	b.Replace(start, end, recased.String())
}

// MapLetters converts letters and digits. Unlike strings.Map, it keeps bytes that are not UTF-8.
func MapLetters(text string, convert func(rune) rune) string {
	var mapped strings.Builder
	copied := 0
	for i, r := range text {
		if Alphanumeric(r) != 0 {
			mapped.WriteString(text[copied:i])
			mapped.WriteRune(convert(r))
			copied = i + len(string(r))
		}
	}
	return mapped.String() + text[copied:]
}

// TransposeWords swaps the words before and at the cursor, if there are two.
func (b *Buffer) TransposeWords(word Class) bool {
	text := b.Text()
	second := word.Start(text, word.End(text, b.Cursor()))
	first := word.Start(text, second)
	firstEnd, secondEnd := word.End(text, first), word.End(text, second)
	if firstEnd > second {
		return false
	}
	b.Replace(first, secondEnd, text[second:secondEnd]+text[firstEnd:second]+text[first:firstEnd])
	return true
}

// DeleteBlanks removes those around the cursor.
func (b *Buffer) DeleteBlanks() {
	text, cursor := b.Text(), b.Cursor()
	b.Replace(len(strings.TrimRight(text[:cursor], Blanks)), len(text)-len(strings.TrimLeft(text[cursor:], Blanks)), "")
}

// Mark returns the start of the character at the place that SetMark noted, or
// the text's end if that is nearer.
func (b *Buffer) Mark() int {
	text := b.Text()
	if b.mark >= len(text) {
		return len(text)
	}
	return glyph.Previous(text, b.mark+1)
}

// SetMark notes a place.
func (b *Buffer) SetMark(position int) { b.mark = position }
