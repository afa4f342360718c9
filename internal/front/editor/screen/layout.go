package screen

import (
	"slices"
	"sort"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// Span styles a range of bytes with SGR parameters, such as "1;31".
type Span struct {
	Start, End int
	SGR        string
}

// Block is an input with its prompts.
type Block struct {
	Prompt, Continuation string
	Text                 string
	Cursor               int // or -1 for none
}

// Layout is a block broken into rows. Only the rows asked for are painted,
// which keeps a key cheap in a long block.
type Layout struct {
	CursorRow, CursorColumn int

	block   Block
	width   int
	extents []extent
}

// extent is a row before painting: a piece of prompt and a range of the text.
type extent struct {
	prompt     *Row
	start, end int
	wraps      bool
	promptOnly bool // an upper row of a prompt
}

// Lay breaks block into rows of width columns.
func Lay(block Block, width int) *Layout {
	l := &Layout{block: block, width: width, extents: make([]extent, 0, strings.Count(block.Text, "\n")+2)}
	prompt, continuation := Wrap(block.Prompt, width), Wrap(block.Continuation, width)
	start := 0
	for line := range strings.SplitSeq(block.Text, "\n") {
		last := len(prompt) - 1
		for i := range last {
			l.extents = append(l.extents, extent{prompt: &prompt[i], wraps: prompt[i].wraps, promptOnly: true})
		}
		l.layLine(&prompt[last], start, start+len(line))
		start, prompt = start+len(line)+1, continuation
	}
	return l
}

func (l *Layout) layLine(prompt *Row, start, end int) {
	row, column := extent{prompt: prompt, start: start}, prompt.width
	margin, cursor := column, l.block.Cursor
	wrapAt := func(position int) {
		row.end, row.wraps = position, true
		l.extents = append(l.extents, row)
		row, column, margin = extent{start: position}, 0, 0
	}
	for position := start; position < end; {
		rest := l.block.Text[position:end]
		g := glyph.Glyph{Size: 1, Width: 1}
		if !glyph.Plain(rest) {
			g = narrowed(glyph.First(rest, column-margin), l.width)
		}
		if column+g.Width > l.width {
			wrapAt(position)
			continue
		}
		if position <= cursor && cursor < position+g.Size {
			l.CursorRow, l.CursorColumn = len(l.extents), column
		}
		position, column = position+g.Size, column+g.Width
	}
	if cursor == end {
		if column == l.width {
			wrapAt(end)
		}
		l.CursorRow, l.CursorColumn = len(l.extents), column
	}
	row.end = end
	l.extents = append(l.extents, row)
}

// Height returns the number of rows.
func (l *Layout) Height() int { return len(l.extents) }

// PositionAt returns the place in the text that is nearest to a column of a
// row, unless that row shows none of the text.
func (l *Layout) PositionAt(row, column int) (position int, ok bool) {
	if row < 0 || row >= len(l.extents) {
		return 0, false
	}
	e := l.extents[row]
	if e.prompt != nil {
		column -= e.prompt.width
	}
	position = e.start + glyph.Fit(l.block.Text[e.start:e.end], column)
	if position == e.end && e.wraps {
		position = max(glyph.Previous(l.block.Text, position), e.start) // its end is the next row's start
	}
	return position, !e.promptOnly
}

func (l *Layout) wraps() bool {
	return slices.ContainsFunc(l.extents, func(e extent) bool { return e.wraps })
}

// Rows paints count rows, starting at first. Spans are in order.
func (l *Layout) Rows(first, count int, spans []Span) []Row {
	rows := make([]Row, count)
	for i := range rows {
		rows[i] = l.paint(l.extents[first+i], spans, nil)
	}
	return rows
}

// paint makes a row, in the storage of cells if that is large enough.
func (l *Layout) paint(e extent, spans []Span, cells []cell) Row {
	row := Row{cells: cells, wraps: e.wraps}
	if e.prompt != nil {
		row.cells, row.width = append(cells, e.prompt.cells...), e.prompt.width
	}
	row.cells = slices.Grow(row.cells, min(e.end-e.start, l.width))
	margin := row.width
	spans = spans[sort.Search(len(spans), func(i int) bool { return spans[i].End > e.start }):]
	for position := e.start; position < e.end; {
		for len(spans) > 0 && spans[0].End <= position {
			spans = spans[1:]
		}
		sgr := ""
		if len(spans) > 0 && spans[0].Start <= position {
			sgr = spans[0].SGR
		}
		g := narrowed(glyph.First(l.block.Text[position:e.end], row.width-margin), l.width)
		row.add(cell{g.Text, g.Width, sgr})
		position += g.Size
	}
	return row
}

// Overlay returns spans with top in place of whatever it covers.
func Overlay(spans []Span, top Span) []Span {
	var before, after []Span
	for _, span := range spans {
		if span.Start < top.Start {
			before = append(before, Span{span.Start, min(span.End, top.Start), span.SGR})
		}
		if span.End > top.End {
			after = append(after, Span{max(span.Start, top.End), span.End, span.SGR})
		}
	}
	return append(append(before, top), after...)
}
