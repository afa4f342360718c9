package termtest

import (
	"bytes"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
)

// Lines returns the screen's rows, without trailing blanks or trailing empty rows.
func (term *Terminal) Lines() []string {
	term.mu.Lock()
	defer term.mu.Unlock()
	lines := term.rows(term.emulator.Height(), term.emulator.CellAt)
	for len(lines) > 0 && lines[len(lines)-1] == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// Screen returns Lines as one text.
func (term *Terminal) Screen() string { return strings.Join(term.Lines(), "\n") }

// Scrollback returns the rows that have left the top of the screen, oldest first.
func (term *Terminal) Scrollback() []string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.rows(term.emulator.ScrollbackLen(), term.emulator.ScrollbackCellAt)
}

func (term *Terminal) rows(count int, cellAt func(x, y int) *uv.Cell) []string {
	rows := make([]string, count)
	for y := range rows {
		var row strings.Builder
		for x := range term.emulator.Width() {
			if cell := cellAt(x, y); cell != nil {
				row.WriteString(cell.Content)
			}
		}
		rows[y] = strings.TrimRight(row.String(), " ")
	}
	return rows
}

// Output returns every byte that the program has written.
func (term *Terminal) Output() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return string(term.output)
}

// Cursor returns the cursor's place, counted from zero.
func (term *Terminal) Cursor() (column, row int) {
	term.mu.Lock()
	defer term.mu.Unlock()
	position := term.emulator.CursorPosition()
	return position.X, position.Y
}

// Style is how a cell looks. The zero value is plain text.
type Style struct {
	Foreground, Background                color.Color
	Bold, Dim, Italic, Underline, Reverse bool
}

// StyleAt returns the style of a cell of the screen.
func (term *Terminal) StyleAt(column, row int) Style {
	term.mu.Lock()
	defer term.mu.Unlock()
	cell := term.emulator.CellAt(column, row)
	if cell == nil {
		return Style{}
	}
	has := func(attribute uint8) bool { return cell.Style.Attrs&attribute != 0 }
	return Style{
		Foreground: cell.Style.Fg, Background: cell.Style.Bg,
		Bold: has(uv.AttrBold), Dim: has(uv.AttrFaint), Italic: has(uv.AttrItalic),
		Underline: cell.Style.Underline != 0, Reverse: has(uv.AttrReverse),
	}
}

// StyleOf returns the style of the first character of text, where the screen
// shows it last. Text that is not shown has the zero style.
func (term *Terminal) StyleOf(text string) Style {
	for row, line := range slices.Backward(term.Lines()) {
		if at := strings.LastIndex(line, text); at >= 0 {
			term.mu.Lock()
			column := term.emulator.WidthMethod().StringWidth(line[:at])
			term.mu.Unlock()
			return term.StyleAt(column, row)
		}
	}
	return Style{}
}

// WaitUntil waits for condition to hold; what names it if the test fails.
func (term *Terminal) WaitUntil(what string, condition func() bool) {
	term.t.Helper()
	deadline := time.Now().Add(patience)
	for !condition() {
		if time.Now().After(deadline) {
			column, row := term.Cursor()
			term.t.Fatalf("gave up waiting for %s\nthe screen, with the cursor in column %d of row %d:\n%s", what, column, row, term.Screen())
		}
		select {
		case <-term.changed:
		case <-time.After(time.Millisecond): // not every condition is about output
		}
	}
}

// WaitFor waits until the screen shows text somewhere.
func (term *Terminal) WaitFor(text string) {
	term.t.Helper()
	term.WaitUntil(fmt.Sprintf("%q", text), func() bool { return strings.Contains(term.Screen(), text) })
}

// WaitForScreen waits until the screen shows these lines and nothing else.
func (term *Terminal) WaitForScreen(lines ...string) {
	term.t.Helper()
	want := strings.Join(lines, "\n")
	term.WaitUntil("this screen:\n"+want, func() bool { return term.Screen() == want })
}

// WaitForEnd waits until these are the last lines on the screen.
func (term *Terminal) WaitForEnd(lines ...string) {
	term.t.Helper()
	want := "\n" + strings.Join(lines, "\n")
	term.WaitUntil("a screen that ends in:"+want, func() bool { return strings.HasSuffix("\n"+term.Screen(), want) })
}

// WaitForCursor waits until the cursor is in this place.
func (term *Terminal) WaitForCursor(column, row int) {
	term.t.Helper()
	term.WaitUntil(fmt.Sprintf("the cursor in column %d of row %d", column, row), func() bool {
		x, y := term.Cursor()
		return x == column && y == row
	})
}

// Sync waits until the screen shows all that has been written so far.
func (term *Terminal) Sync() {
	term.t.Helper()
	marker := []byte("\x00\x00\x00\x00") // terminals ignore NUL
	if _, err := term.tty.Write(marker); err != nil {
		return // macOS revokes a terminal, once drained, when its program ends
	}
	term.WaitUntil("the output to be shown", func() bool {
		term.mu.Lock()
		defer term.mu.Unlock()
		at := bytes.LastIndex(term.output, marker)
		if at >= 0 {
			term.output = slices.Delete(term.output, at, at+len(marker))
		}
		return at >= 0
	})
}
