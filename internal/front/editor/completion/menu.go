package completion

import (
	"fmt"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
)

const (
	noSelection = -1
	maxMenuRows = 10
	// maxMeasured is how many candidates are measured exactly. For the rest,
	// the length in bytes is near enough.
	maxMeasured = 500
	// sharedDetailWidth is what a detail may take when there are several columns.
	sharedDetailWidth = 20
	gap               = 2
)

// menu lists candidates in pages, each filled column by column.
type menu struct {
	candidates []Candidate
	start, end int          // what a candidate replaces in typed
	typed      buffer.State // the input without a selection
	opened     int          // the cursor when the menu opened
	selected   int

	labelWidth, detailWidth int // of the widest
	pageRows, pageColumns   int // as last drawn
}

func newMenu(answer Completion, typed buffer.State) *menu {
	m := &menu{
		candidates: answer.Candidates, start: answer.Start, end: answer.End,
		typed: typed, opened: typed.Cursor, selected: noSelection, pageRows: maxMenuRows, pageColumns: 1,
	}
	for i := range m.candidates {
		c := &m.candidates[i]
		label, detail := len(c.label()), len(c.Detail)
		if i < maxMeasured {
			label, detail = glyph.Width(c.label()), glyph.Width(c.Detail)
		}
		m.labelWidth, m.detailWidth = max(m.labelWidth, label), max(m.detailWidth, detail)
	}
	return m
}

func (c *Candidate) label() string {
	if c.Label != "" {
		return c.Label
	}
	return c.Text
}

// step returns the candidate that many places on, going round at the ends.
func (m *menu) step(by int) int {
	from, count := m.selected, len(m.candidates)
	if from == noSelection && by <= 0 {
		from = 0
	}
	return ((from+by)%count + count) % count
}

// stepSideways returns the candidate in the next or previous column, if there is one.
func (m *menu) stepSideways(by int) int {
	to := m.selected + by*m.pageRows
	if m.selected == noSelection || m.pageColumns == 1 || to < 0 || to >= len(m.candidates) {
		return m.step(by)
	}
	return to
}

func (m *menu) turnPage(by int) int {
	return min(max(max(m.selected, 0)+by*m.pageRows*m.pageColumns, 0), len(m.candidates)-1)
}

// arrange picks the page's shape, and returns the width of a column.
func (m *menu) arrange(width, room int) int {
	count, rows := len(m.candidates), min(room, maxMenuRows)
	if count <= rows {
		m.pageRows, m.pageColumns = count, 1
		return width
	}
	full := gap + m.labelWidth
	if m.detailWidth > 0 {
		full += gap + m.detailWidth
	}
	narrowest := min(full, 2*gap+m.labelWidth+sharedDetailWidth)
	m.pageColumns = min(max(width/narrowest, 1), (count+rows-1)/rows)
	if m.pageRows = (count + m.pageColumns - 1) / m.pageColumns; m.pageRows > rows {
		m.pageRows = max(min(room-1, rows), 1) // a row says which page this is
	}
	return min(width/m.pageColumns, full)
}

// rows draws the page that holds the selection.
func (m *menu) rows(width, room int, theme screen.Theme) []screen.Row {
	columnWidth := m.arrange(width, room)
	count, pageSize := len(m.candidates), m.pageRows*m.pageColumns
	first := max(m.selected, 0) / pageSize * pageSize
	last := min(first+pageSize, count)
	rows := make([]screen.Row, m.pageRows)
	for i := first; i < last; i++ {
		left := (i - first) / m.pageRows * columnWidth
		m.drawCandidate(&rows[(i-first)%m.pageRows], i, left, left+columnWidth, theme)
	}
	if pageSize < count {
		var status screen.Row
		status.Add(fmt.Sprintf("  %d-%d of %d", first+1, last, count), theme.Dim, width)
		rows = append(rows, status)
	}
	return rows
}

func (m *menu) drawCandidate(row *screen.Row, index, left, right int, theme screen.Theme) {
	c, labelStyle, detailStyle := &m.candidates[index], "", theme.Dim
	row.Pad(left, "")
	if index == m.selected {
		if labelStyle, detailStyle = theme.Selected, theme.Selected; theme.Selected == "" {
			row.Add("*", "", right)
		}
	}
	row.Pad(min(left+gap, right-1), "")
	row.Add(c.label(), labelStyle, right)
	if c.Detail != "" {
		// One very long label does not push the others' details out of sight.
		row.Pad(min(left+gap+m.labelWidth, left+(right-left)*2/3), labelStyle)
		row.Add("  "+c.Detail, detailStyle, right)
	}
}
