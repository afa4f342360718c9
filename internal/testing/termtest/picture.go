package termtest

import (
	"fmt"
	"html"
	"image/color"
	"strings"
	"unicode/utf8"
)

// The measures of a picture, in pixels, and its colours.
const (
	cellWidth, cellHeight = 8, 18
	margin, gap           = 14, 10

	paper, ink = "#1c2128", "#d8dee6"
)

// Picture draws the screens side by side, as SVG. They must hold no wide characters.
func Picture(terminals ...*Terminal) string {
	var windows strings.Builder
	width, height := -gap, 0
	for _, term := range terminals {
		term.mu.Lock()
		w, h := term.emulator.Width()*cellWidth+2*margin, term.emulator.Height()*cellHeight+2*margin
		term.mu.Unlock()
		fmt.Fprintf(&windows, `<g transform="translate(%d)">`+"\n"+`<rect width="%d" height="%d" rx="8" fill="%s"/>`+"\n", width+gap, w, h, paper)
		term.drawScreen(&windows)
		windows.WriteString("</g>\n")
		width, height = width+gap+w, max(height, h)
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="13.3" xml:space="preserve" style="white-space: pre">`+"\n%s</svg>\n",
		width, height, windows.String())
}

func (term *Terminal) drawScreen(svg *strings.Builder) {
	for row, line := range term.Lines() {
		cells := []rune(line)
		for start, end := 0, 0; start < len(cells); start = end {
			style := term.StyleAt(start, row)
			for end < len(cells) && term.StyleAt(end, row) == style {
				end++
			}
			drawText(svg, string(cells[start:end]), style, margin+start*cellWidth, margin+row*cellHeight)
		}
	}
	column, row := term.Cursor()
	drawBox(svg, margin+column*cellWidth, margin+row*cellHeight, 2, ink)
}

func drawBox(svg *strings.Builder, x, y, width int, fill string) {
	fmt.Fprintf(svg, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n", x, y, width, cellHeight, fill)
}

func drawText(svg *strings.Builder, text string, style Style, x, y int) {
	width, fill := utf8.RuneCountInString(text)*cellWidth, shade(style.Foreground)
	if style.Reverse {
		drawBox(svg, x, y, width, fill)
		fill = paper
	}
	if strings.TrimSpace(text) == "" {
		return
	}
	// The length keeps the text to its cells in any font.
	fmt.Fprintf(svg, `<text x="%d" y="%d" textLength="%d" fill="%s"`, x, y+cellHeight*3/4, width, fill)
	if style.Bold {
		svg.WriteString(` font-weight="bold"`)
	}
	if style.Dim {
		svg.WriteString(` opacity=".6"`)
	}
	if style.Underline {
		svg.WriteString(` text-decoration="underline"`)
	}
	fmt.Fprintf(svg, ">%s</text>\n", html.EscapeString(text))
}

// shade returns a colour as SVG spells it. The emulator's basic colours are too
// dark for the background, and get the lighter ones that a dark theme has.
func shade(c color.Color) string {
	if c == nil {
		return ink
	}
	r, g, b, _ := c.RGBA()
	exact := fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
	if lighter, ok := map[string]string{
		"#800000": "#f47067", "#008000": "#7ccf7f", "#808000": "#e3b341", "#000080": "#6cb6ff",
		"#800080": "#d2a8ff", "#008080": "#56d4dd", "#808080": "#8b949e",
	}[exact]; ok {
		return lighter
	}
	return exact
}
