package help

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/text/display"
)

// The width of a page is kept within these: long lines are hard to read.
const (
	minWidth = 30
	maxWidth = 100
)

// A page lays out documentation, escaping all that it is given.
type page struct {
	width int
	lines []string
}

func newPage(width int) *page {
	if width <= 0 {
		width = 80
	}
	return &page{width: min(max(width, minWidth), maxWidth)}
}

func (p *page) String() string { return strings.TrimRight(strings.Join(p.lines, "\n"), "\n") }

func (p *page) line(text string) {
	p.lines = append(p.lines, strings.TrimRight(display.Line(strings.ReplaceAll(text, "\t", "    ")), " "))
}

// gap leaves a blank line, unless there is one.
func (p *page) gap() {
	if n := len(p.lines); n > 0 && p.lines[n-1] != "" {
		p.lines = append(p.lines, "")
	}
}

func (p *page) heading(text string) {
	p.gap()
	p.line("  " + text)
}

// wrap fills lines with the words of text: the first after lead, and the others
// after as many spaces.
func (p *page) wrap(lead, text string) {
	line, empty := lead, true
	for word := range strings.FieldsSeq(text) {
		word = display.Line(word)
		if !empty && display.Width(line)+1+display.Width(word) > p.width {
			p.line(line)
			line, empty = strings.Repeat(" ", display.Width(lead)), true
		}
		if !empty {
			line += " "
		}
		line, empty = line+word, false
	}
	p.line(line)
}

// prose adds a description. It refills paragraphs, and keeps the shape of lists,
// and of code that is indented or fenced.
func (p *page) prose(text string) {
	var paragraph []string
	flush := func() {
		if len(paragraph) > 0 {
			p.wrap("  ", strings.Join(paragraph, " "))
		}
		paragraph = nil
	}
	fenced := false
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, " \t\r\n")
		trimmed := strings.TrimSpace(line)
		switch {
		case strings.HasPrefix(trimmed, "```"):
			flush()
			fenced = !fenced
		case line == "":
			flush()
			p.gap()
		case fenced:
			p.line("      " + line)
		case strings.HasPrefix(line, "   "), line[0] == '\t':
			flush()
			p.line("  " + line)
		case strings.HasPrefix(trimmed, "* "), strings.HasPrefix(trimmed, "- "):
			flush()
			fallthrough
		default:
			paragraph = append(paragraph, trimmed)
		}
	}
	flush()
}

// A row is a term and what is said of it.
type row struct {
	term, text string
	below      []row // set further in
}

// rows adds two columns. With brief, each row is cut to one line.
func (p *page) rows(rows []row, brief bool) { p.rowsAt("    ", rows, brief) }

func (p *page) rowsAt(margin string, rows []row, brief bool) {
	column := 0
	for _, row := range rows {
		if width := display.Width(display.Line(row.term)); width <= p.width*2/5 {
			column = max(column, width)
		}
	}
	for _, row := range rows {
		term := display.Line(row.term)
		lead := margin
		if term != "" {
			lead += term + strings.Repeat(" ", max(column-display.Width(term), 0)+2)
		}
		switch {
		case brief:
			p.line(display.Truncate(strings.TrimRight(lead+display.Line(row.text), " "), p.width))
		case display.Width(term) > column && row.text != "":
			p.line(lead)
			p.wrap(margin+"    ", row.text)
		default:
			p.wrap(lead, row.text)
		}
		p.rowsAt(margin+"    ", row.below, brief)
	}
}

// summary returns the first sentence of a description.
func summary(description string) string {
	paragraph, _, _ := strings.Cut(description, "\n\n")
	text := strings.Join(strings.Fields(paragraph), " ")
	if i := strings.Index(text, ". "); i >= 0 {
		return text[:i+1]
	}
	return text
}
