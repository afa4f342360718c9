package screen

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	eraseRestOfRow = "\x1b[K"
	eraseBelow     = "\x1b[J"
)

// painter knows what the terminal shows, and produces the bytes that change
// it. While editing, it ends each row itself rather than let the terminal
// wrap, so that widening the window moves nothing.
type painter struct {
	output      []byte
	width       int
	shown       []Row
	row, column int // the cursor, from the first shown row
}

func (p *painter) write(text string) { p.output = append(p.output, text...) }

func (p *painter) control(count int, final byte) {
	p.write("\x1b[")
	p.output = append(strconv.AppendInt(p.output, int64(count), 10), final)
}

// freshLine fills a row with spaces. From the margin they just fit; from
// anywhere else they spill into the next row, where the cursor then stays.
func (p *painter) freshLine() {
	p.write(strings.Repeat(" ", p.width) + "\r" + eraseRestOfRow)
}

// erase removes all shown rows and goes to where they began.
func (p *painter) erase() {
	if len(p.shown) == 0 {
		return
	}
	p.moveToRow(0)
	// Erasing from the window's very corner would make tmux save it all.
	p.write("\r" + eraseRestOfRow + "\x1b[C" + eraseBelow + "\r")
	p.shown, p.column = nil, 0
}

// rewrap finds the cursor's row after the terminal has wrapped each row to width.
func (p *painter) rewrap(width int) {
	added := 0
	for y, row := range p.shown[:min(p.row+1, len(p.shown))] {
		column, old := 0, 0
		for _, c := range row.cells {
			if y == p.row && old > p.column {
				break
			}
			parts, each := 1, c.width
			if len(c.text) == c.width { // a tab or a spelt-out code, which can be split
				parts, each = c.width, 1
			}
			for range parts {
				if column += each; column > width {
					added, column = added+1, each
				}
			}
			old += c.width
		}
	}
	p.row += added
}

func (p *painter) moveToRow(row int) {
	if row < p.row {
		p.control(p.row-row, 'A')
	} else if row > p.row {
		p.control(row-p.row, 'B')
	}
	p.row = row
}

func (p *painter) moveTo(row, column int) {
	p.moveToRow(row)
	if column != p.column {
		if p.write("\r"); column > 0 {
			p.control(column, 'C')
		}
		p.column = column
	}
}

// paint makes the terminal show rows.
func (p *painter) paint(rows []Row) {
	p.grow(len(rows))
	p.shift(rows)
	for y, row := range rows {
		if !row.equal(p.shown[y]) {
			p.paintRow(y, row)
		}
	}
	if len(p.shown) > len(rows) {
		p.moveTo(len(rows), 0)
		p.write(eraseBelow)
	}
	p.shown = append(p.shown[:0], rows...)
}

// grow adds empty rows, which scrolls the window if it must.
func (p *painter) grow(count int) {
	if len(p.shown) == 0 {
		p.shown = append(p.shown, Row{})
	}
	for len(p.shown) < count {
		p.moveToRow(len(p.shown) - 1)
		p.write("\r\n" + eraseRestOfRow)
		p.shown, p.row, p.column = append(p.shown, Row{}), p.row+1, 0
	}
}

// shift has the terminal move rows up or down by one, if that saves sending several.
func (p *painter) shift(rows []Row) {
	from := 1 // some terminals save a deleted top row in the scrollback
	for from < len(rows) && rows[from].equal(p.shown[from]) {
		from++
	}
	matches := func(offset int) (count int) {
		for y := from + max(-offset, 0); y < len(rows) && y+offset < len(p.shown); y++ {
			if rows[y].equal(p.shown[y+offset]) {
				count++
			}
		}
		return count
	}
	up, down, last := matches(1), matches(-1), len(p.shown)-1
	switch {
	case max(up, down) < matches(0)+2:
	case up > down:
		p.moveTo(from, 0)
		p.control(1, 'M')
		p.shown = append(slices.Delete(p.shown, from, from+1), Row{})
	default:
		p.moveTo(last, 0)
		p.write(eraseRestOfRow)
		p.moveTo(from, 0)
		p.control(1, 'L')
		p.shown = slices.Insert(p.shown[:last], from, Row{})
	}
}

func (p *painter) paintRow(y int, row Row) {
	old := p.shown[y]
	same, column := 0, 0
	for same < min(len(row.cells), len(old.cells)) && row.cells[same] == old.cells[same] && !doubtful(row.cells[same]) {
		column += row.cells[same].width
		same++
	}
	if row.width < old.width || slices.ContainsFunc(old.cells, doubtful) {
		// Erasing just the end would leave blanks that tmux counts when it rewraps.
		same = 0
		p.moveTo(y, 0)
		p.write(eraseRestOfRow)
	} else {
		p.moveTo(y, column)
	}
	p.writeCells(row.cells[same:])
	p.column = row.width
	if row.width == p.width || slices.ContainsFunc(row.cells, doubtful) {
		p.write("\r") // terminals differ on where the cursor is now
		p.column = 0
	}
}

// doubtful reports whether terminals disagree on a cell's width, as they do
// for many sequences of code points.
func doubtful(c cell) bool {
	_, size := utf8.DecodeRuneInString(c.text)
	return size < len(c.text) && len(c.text) != c.width
}

func (p *painter) writeCells(cells []cell) {
	sgr := ""
	for _, c := range cells {
		if c.sgr != sgr {
			if sgr != "" {
				p.write("\x1b[0m")
			}
			if sgr = c.sgr; sgr != "" {
				p.write("\x1b[")
				p.write(sgr)
				p.write("m")
			}
		}
		p.write(c.text)
	}
	if sgr != "" {
		p.write("\x1b[0m")
	}
}

// print sends a block as ordinary output. Here the terminal does the wrapping,
// so that a long line can be copied from it in one piece.
func (p *painter) print(layout *Layout, spans []Span) {
	var row Row
	for _, e := range layout.extents {
		row = layout.paint(e, spans, row.cells[:0])
		p.writeCells(row.cells)
		if !row.wraps || row.width < p.width || row.cells[len(row.cells)-1].width != 1 {
			p.write("\r\n")
		}
	}
}
