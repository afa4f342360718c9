package console

import (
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
	"github.com/gluap-lua/gluap/pretty"
)

// A diagnosis is what only an error's live frames can tell.
type diagnosis struct {
	advice string
	level  int // as given to error, or 0
}

func (t *turn) diagnose(value lua.LValue, frames []vm.Frame) (d diagnosis) {
	if message, ok := value.(lua.LString); ok {
		d.advice = help.Suggest(t.helpScope(), string(message), frames)
	}
	if len(frames) > 0 && frames[0].Function.IsG && frames[0].Name == "error" {
		if _, level := frames[0].Local(2); level != nil && *level != nil {
			d.level = int(lua.LVAsNumber(*level))
		}
	}
	return d
}

// report shows a Lua error with its source line, advice and the user's frames.
func (t *turn) report(failure *vm.Error, found diagnosis) {
	t.failed = true
	cause := context.Cause(t.ctx)
	if _, exited := errors.AsType[exit](cause); exited || t.session != nil && t.session.ctx.Err() != nil {
		t.failed = !exited
		return
	}
	stdio.Flush(t.L)
	t.screen.FreshLine()
	palette, message := t.colors.err, t.errorText(failure)
	frames := slices.DeleteFunc(slices.Clone(failure.Frames), func(frame vm.Frame) bool { return frame.Function.IsG })

	lines := []string{palette.Paint(theme.Error, message)}
	if len(frames) > 0 && !errors.Is(cause, front.ErrInterrupted) {
		frame := blamed(message, frames, found.level)
		source := help.SourceLines(t.helpScope(), frame.Function.Proto)
		if excerpt := listing.Line(source, frame.Line, t.screen.Traits().Width, palette); excerpt != "" {
			lines = append(lines, excerpt)
		}
	}
	if found.advice != "" {
		lines = append(lines, palette.Paint(theme.Warning, display.Text(found.advice)))
	}
	if len(frames) > 0 {
		lines = append(lines, palette.Paint(theme.Comment, display.Text(vm.Traceback(frames))))
	}
	t.showError(strings.Join(lines, "\n"))
}

// errorText returns an error's value as text that is safe to show.
func (t *turn) errorText(failure *vm.Error) string {
	if errors.Is(failure.Cause, front.ErrInterrupted) {
		return "interrupted!"
	}
	if message, ok := failure.Value.(lua.LString); ok {
		return display.Text(string(message))
	}
	options := t.printing()
	options.Style, options.Colors, options.Name, options.Column = pretty.Lua, nil, "error", len("error: ")
	text, err := t.format(failure.Value, options)
	if err != nil {
		text = "a " + failure.Value.Type().String() + " value"
	}
	return "error: " + text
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
func (t *turn) syntaxReport(source string, err error) string {
	report := t.colors.err.Paint(theme.Error, display.Text(err.Error()))
	if problem, ok := errors.AsType[*syntax.Error](err); ok {
		report += "\n" + listing.Pointer(source, problem.Offset, t.screen.Traits().Width, t.colors.err)
	}
	return report
}
