// Package listing shows lines of Lua source with their numbers, in colour and
// safe for a terminal.
package listing

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

const (
	tab      = "    "
	minWidth = 40
)

// Line shows one line, counted from 1, cut to the width. It is "" if there is
// no such line.
func Line(lines []string, number, width int, palette theme.Palette) string {
	if number < 1 || number > len(lines) {
		return ""
	}
	gutter := fmt.Sprintf("%3d | ", number)
	return palette.Paint(theme.Comment, gutter) + paint(lines[number-1], width-len(gutter), palette)
}

// Trimmed is Line without the number and the indentation.
func Trimmed(lines []string, number, width int, palette theme.Palette) string {
	if number < 1 || number > len(lines) {
		return ""
	}
	return paint(strings.TrimSpace(lines[number-1]), width, palette)
}

func paint(line string, width int, palette theme.Palette) string {
	width = max(width, minWidth)
	return highlight.Paint(display.Truncate(safe(display.Prefix(line, 4*width)), width), palette)
}

// Around shows the lines within reach of the middle one, and points at the marked
// one. It is "" if there is no such middle line.
func Around(lines []string, middle, reach, marked int, palette theme.Palette) string {
	if middle < 1 || middle > len(lines) {
		return ""
	}
	// Painting from the top gets long strings and comments right.
	last := min(middle+reach, len(lines))
	painted := strings.Split(highlight.Paint(strings.Join(lines[:last], "\n"), palette), "\n")
	var rows []string
	for number := max(middle-reach, 1); number <= min(last, len(painted)); number++ {
		mark := "  "
		if number == marked {
			mark = palette.Paint(theme.Warning, "->")
		}
		gutter := fmt.Sprintf(" %*d |", len(fmt.Sprint(last)), number)
		rows = append(rows, strings.TrimRight(mark+palette.Paint(theme.Comment, gutter)+" "+painted[number-1], " "))
	}
	return strings.Join(rows, "\n")
}

// Pointer shows the line of source that holds offset, with a caret under it.
func Pointer(source string, offset, width int, palette theme.Palette) string {
	offset = min(max(offset, 0), len(source))
	lineStart := strings.LastIndexByte(source[:offset], '\n') + 1
	after, _, _ := strings.Cut(source[offset:], "\n")
	gutter := fmt.Sprintf("%3d | ", 1+strings.Count(source[:lineStart], "\n"))
	width = max(width-len(gutter), minWidth)

	before := source[lineStart:offset]
	if keep := width * 2 / 3; len(before) > width-4 {
		for before = before[len(before)-keep:]; before != "" && !utf8.RuneStart(before[0]); {
			before = before[1:]
		}
		before = "..." + before
	}
	before = safe(before)
	text := display.Truncate(before+safe(display.Prefix(after, 4*width)), max(width, display.Width(before)+4))
	indent := strings.Repeat(" ", len(gutter)+display.Width(before))
	return palette.Paint(theme.Comment, gutter) + highlight.Paint(text, palette) + "\n" + indent + palette.Paint(theme.Error, "^")
}

func safe(text string) string {
	return display.Line(strings.ReplaceAll(strings.TrimSuffix(text, "\r"), "\t", tab))
}
