// Package glyph splits any bytes into what a person takes for characters, and
// says how each is shown. A character is a grapheme cluster, a control code or
// one byte that is not UTF-8.
package glyph

import (
	"fmt"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/gluap-lua/gluap/internal/text/display"
)

// tabWidth is the distance between tab stops.
const tabWidth = 4

// Glyph is a character on the screen.
type Glyph struct {
	Size  int    // bytes of the source
	Text  string // safe to send to a terminal
	Width int    // columns
}

// First returns the first character of text, which must not be empty. A tab
// reaches from column to the next stop.
func First(text string, column int) Glyph {
	if Plain(text) {
		return Glyph{1, text[:1], 1}
	}
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == '\t':
		width := tabWidth - column%tabWidth
		return Glyph{1, "        "[:width], width}
	case r < ' ' || r == 0x7f:
		return Glyph{1, "^" + string(r^0x40), 2}
	case r == utf8.RuneError && size == 1:
		return Glyph{1, fmt.Sprintf("<%02x>", text[0]), 4}
	}
	cluster, _, width, _ := uniseg.FirstGraphemeClusterInString(text, -1)
	if !utf8.ValidString(cluster) {
		cluster, width = text[:size], uniseg.StringWidth(text[:size])
	}
	if width == 0 || display.Unsafe(r) {
		name := fmt.Sprintf("<U+%04X>", r)
		return Glyph{size, name, len(name)}
	}
	return Glyph{len(cluster), cluster, width}
}

// Plain reports whether text starts with a printable ASCII character that
// nothing combines with. Loops over long texts try it before First.
func Plain(text string) bool {
	return text[0]-' ' <= '~'-' ' && (len(text) == 1 || text[1] < utf8.RuneSelf)
}

// Width returns the columns that text takes on one row.
func Width(text string) (width int) {
	for text != "" {
		g := First(text, width)
		width += g.Width
		text = text[g.Size:]
	}
	return width
}

// Fit returns the length of the longest start of text that fits in width columns.
func Fit(text string, width int) (size int) {
	for used := 0; size < len(text); {
		g := First(text[size:], used)
		if used += g.Width; used > width {
			break
		}
		size += g.Size
	}
	return size
}

// Next returns where the character at position ends.
func Next(text string, position int) int {
	if position >= len(text) {
		return len(text)
	}
	return position + First(text[position:], 0).Size
}

// Previous returns where the character before position starts.
func Previous(text string, position int) int {
	// Clusters can only be found forwards, from a sure boundary such as the
	// one between two ASCII bytes.
	start := max(position-1, 0)
	for start > 0 && (text[start] >= utf8.RuneSelf || text[start-1] >= utf8.RuneSelf) {
		start--
	}
	for {
		next := Next(text, start)
		if next >= position {
			return start
		}
		start = next
	}
}
