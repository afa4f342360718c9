package screen

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// cell is one character on the screen or, with no width, an escape sequence
// of a prompt.
type cell struct {
	text  string
	width int
	sgr   string
}

// Row is one row of the screen. The zero value is an empty one.
type Row struct {
	cells []cell
	width int
	wraps bool // the next row continues the same line
}

func (r *Row) add(c cell) {
	r.cells = append(r.cells, c)
	r.width += c.width
}

func (r Row) equal(other Row) bool { return slices.Equal(r.cells, other.cells) }

// Add appends text in a style, and cuts it short with "…" at the column limit.
func (r *Row) Add(text, sgr string, limit int) {
	for text != "" && r.width < limit {
		g := glyph.First(text, r.width)
		text = text[g.Size:]
		if end := r.width + g.Width; end > limit || end == limit && text != "" {
			r.add(cell{"…", 1, sgr})
			return
		}
		r.add(cell{g.Text, g.Width, sgr})
	}
}

// Pad appends spaces up to a column.
func (r *Row) Pad(column int, sgr string) {
	for r.width < column {
		r.add(cell{" ", 1, sgr})
	}
}

// narrowed stands in for a character that is wider than the whole window.
func narrowed(g glyph.Glyph, width int) glyph.Glyph {
	if g.Width > width {
		g.Text, g.Width = "?", 1
	}
	return g
}

// Wrap lays out text that may hold colours and line breaks. It returns at
// least one row. Escape sequences that could move the cursor are dropped.
func Wrap(text string, width int) []Row {
	var rows []Row
	var row Row
	sgr := ""
	for text != "" {
		size := 1
		switch b := text[0]; {
		case b == escape:
			size = escapeLength(text)
			if sequence := text[:size]; isSGR(sequence) {
				sgr = addSGR(sgr, sequence[2:size-1])
			} else if isInvisible(sequence) {
				row.add(cell{text: sequence})
			}
		case b == '\n':
			rows, row = append(rows, row), Row{}
		case b == '\r':
			if len(text) > 1 && text[1] != '\n' {
				row = Row{} // as a progress display starts over
			}
		case !isMarker(b) && b != '\a':
			g := narrowed(glyph.First(text, row.width), width)
			if row.width+g.Width > width {
				row.wraps = true
				rows, row = append(rows, row), Row{}
			}
			row.add(cell{g.Text, g.Width, sgr})
			size = g.Size
		}
		text = text[size:]
	}
	return append(rows, row)
}

func isSGR(sequence string) bool {
	return strings.HasPrefix(sequence, "\x1b[") && strings.TrimLeft(sequence[2:], "0123456789;:") == "m"
}

// isInvisible reports whether sequence is a whole title or link, or sets the
// cursor's shape.
func isInvisible(sequence string) bool {
	if strings.HasPrefix(sequence, "\x1b]") {
		return strings.HasSuffix(sequence, "\a") || strings.HasSuffix(sequence, "\x1b\\")
	}
	return strings.HasSuffix(sequence, " q")
}

// addSGR returns the parameters that do what two sets do in turn.
func addSGR(old, added string) string {
	if strings.Trim(added, "0") == "" {
		return ""
	}
	if old == "" || strings.HasPrefix(added, "0;") {
		return added
	}
	return old + ";" + added
}
