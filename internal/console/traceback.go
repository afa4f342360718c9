package console

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/listing"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// traceback returns Lua's traceback of Lua frames, with the source line under
// each, since all inputs have one name. A recursive call has it only once.
func (j *job) traceback(frames []vm.Frame, palette theme.Palette) string {
	const indent, indentWidth = "\t    ", 12
	rows := []string{palette.Paint(theme.Comment, vm.TracebackTitle)}
	shown := ""
	for row, frame := range vm.TracebackRows(frames) {
		rows = append(rows, "\t"+palette.Paint(theme.Comment, display.Text(row)))
		if row == vm.TracebackGap {
			shown = ""
		}
		if frame == nil {
			continue
		}
		source := listing.Trimmed(help.SourceLines(j.HelpScope(), frame.Function.Proto), frame.Line, j.screen.Traits().Width-indentWidth, palette)
		if source != "" && row+source != shown {
			rows = append(rows, indent+source)
		}
		shown = row + source
	}
	return strings.Join(rows, "\n")
}
