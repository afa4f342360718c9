package console

import (
	"slices"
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
	lines := strings.Split(vm.Traceback(frames), "\n\t")
	rows := []string{palette.Paint(theme.Comment, lines[0])}
	next, shown := 0, ""
	for i := 1; i < len(lines); i++ {
		rows = append(rows, "\t"+palette.Paint(theme.Comment, display.Text(lines[i])))
		if lines[i] == "..." {
			next, shown = len(frames)-len(slices.DeleteFunc(slices.Clone(lines[i+1:]), isTailCall)), ""
		}
		if next < 0 || next >= len(frames) || lines[i] != frames[next].String() {
			continue
		}
		frame := frames[next]
		source := listing.Trimmed(help.SourceLines(j.HelpScope(), frame.Function.Proto), frame.Line, j.screen.Traits().Width-indentWidth, palette)
		if source != "" && lines[i]+source != shown {
			rows = append(rows, indent+source)
		}
		next, shown = next+1, lines[i]+source
	}
	return strings.Join(rows, "\n")
}

func isTailCall(line string) bool { return strings.HasPrefix(line, "(tail call)") }
