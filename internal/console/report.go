package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/listing"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// A diagnosis is what only an error's live frames can tell.
type diagnosis struct {
	advice string
	level  int // as given to error, or 0
}

func (j *job) diagnose(value lua.LValue, frames []vm.Frame) (d diagnosis) {
	if message, ok := value.(lua.LString); ok {
		d.advice = help.Suggest(j.HelpScope(), string(message), frames)
	}
	if len(frames) > 0 && frames[0].Function.IsG && frames[0].Name == "error" {
		if _, level := frames[0].Local(2); level != nil && *level != nil {
			d.level = int(lua.LVAsNumber(*level))
		}
	}
	return d
}

// report shows a Lua error with its source line, advice and the user's frames.
func (j *job) report(failure *vm.Error, found diagnosis) {
	j.failed = true
	cause := context.Cause(j.ctx)
	if _, exited := errors.AsType[exit](cause); exited || j.session != nil && j.session.ctx.Err() != nil {
		j.failed = !exited
		return
	}
	stdio.Flush(j.L)
	j.screen.FreshLine()
	palette, message := j.colors.Err, j.printer().errorText(failure)
	frames := slices.DeleteFunc(slices.Clone(failure.Frames), func(frame vm.Frame) bool { return frame.Function.IsG })

	lines := []string{palette.Paint(theme.Error, message)}
	excerpt := ""
	if len(frames) > 0 && !errors.Is(cause, front.ErrInterrupted) {
		frame := blamed(message, frames, found.level)
		source := help.SourceLines(j.HelpScope(), frame.Function.Proto)
		if excerpt = listing.Line(source, frame.Line, j.screen.Traits().Width, palette); excerpt != "" {
			lines = append(lines, excerpt)
		}
	}
	if found.advice != "" {
		lines = append(lines, palette.Paint(theme.Warning, display.Text(found.advice)))
	}
	if len(frames) == 1 && excerpt != "" {
		lines = append(lines, palette.Paint(theme.Comment, display.Text(vm.Traceback(frames))))
	} else if len(frames) > 0 {
		lines = append(lines, j.traceback(frames, palette))
	}
	if failure.GoStack != "" {
		lines = append(lines, palette.Paint(theme.Comment, display.Text("Go stack:\n"+goStackOf(failure.GoStack))))
	}
	if j.lastError = message; len(frames) > 0 {
		j.lastError += "\n" + j.traceback(frames, theme.Palette{})
	}
	j.showError(strings.Join(lines, "\n"))
}

// blamed returns the frame whose place the message starts with, or else the
// innermost. Inputs share a name, so the level of error(message, 2) decides too.
func blamed(message string, frames []vm.Frame, level int) vm.Frame {
	for _, frame := range frames[min(max(level-1, 0), len(frames)):] {
		if strings.HasPrefix(message, fmt.Sprintf("%s:%d:", frame.Function.Proto.SourceName, frame.Line)) {
			return frame
		}
	}
	return frames[0]
}

// syntaxReport shows a syntax error and points at its place.
func (j *job) syntaxReport(source string, err error) string {
	report := j.colors.Err.Paint(theme.Error, display.Text(err.Error()))
	if problem, ok := errors.AsType[*syntax.Error](err); ok {
		report += "\n" + listing.Pointer(source, problem.Offset, j.screen.Traits().Width, j.colors.Err)
	}
	if advice := cmp.Or(j.bare().Hint(source), help.SuggestSyntax(j.HelpScope(), source, err)); advice != "" {
		report += "\n" + j.colors.Err.Paint(theme.Warning, display.Text(advice))
	}
	return report
}
