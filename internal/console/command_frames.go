package console

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/assist/listing"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

var errNotStopped = errors.New("no code is stopped; prompt.enter() or a breakpoint stops it")

// backtraceReach is how many frames .bt shows around the selected one and at each end.
const backtraceReach = 15

func (t *turn) selectedFrame() (frame, error) {
	if t.stop == nil || len(t.stop.frames) == 0 {
		return frame{}, errNotStopped
	}
	return t.stop.frames[t.stop.selected], nil
}

func (t *turn) showFrame(label string) {
	frame := t.stop.frames[t.stop.selected]
	t.println(t.colors.out.Paint(theme.Heading, label+display.Line(frame.String())))
	lines := help.SourceLines(t.helpScope(), frame.Function.Proto)
	if excerpt := listing.Line(lines, frame.Line, t.screen.Traits().Width, t.colors.out); excerpt != "" {
		t.println(excerpt)
	}
}

func (t *turn) backtraceCommand(string) error {
	if _, err := t.selectedFrame(); err != nil {
		return err
	}
	frames, selected := t.stop.frames, t.stop.selected
	var lines []string
	for i, frame := range frames {
		if distance := min(i, len(frames)-1-i, max(i-selected, selected-i)); distance >= backtraceReach {
			if lines[len(lines)-1] != "   ..." {
				lines = append(lines, "   ...")
			}
			continue
		}
		if i > 0 && frame.Thread() != frames[i-1].Thread() {
			lines = append(lines, t.colors.out.Paint(theme.Comment, "   in a coroutine resumed by"))
		}
		line := fmt.Sprintf("#%d %s", i, display.Line(frame.String()))
		if i == selected {
			lines = append(lines, t.colors.out.Paint(theme.Heading, "-> "+line))
		} else {
			lines = append(lines, "   "+line)
		}
	}
	t.println(strings.Join(lines, "\n"))
	return nil
}

func (t *turn) upCommand(argument string) error { return t.moveFrame(argument, 1, "outermost") }

func (t *turn) downCommand(argument string) error { return t.moveFrame(argument, -1, "innermost") }

func (t *turn) moveFrame(argument string, direction int, last string) error {
	if _, err := t.selectedFrame(); err != nil {
		return err
	}
	count, err := optionalCount(argument, 1)
	if err != nil {
		return err
	}
	at := t.stop
	target := min(max(at.selected+direction*min(count, len(at.frames)), 0), len(at.frames)-1)
	if target == at.selected {
		return fmt.Errorf("this is the %s frame", last)
	}
	at.selected = target
	t.showFrame(fmt.Sprintf("#%d ", target))
	return nil
}

// localsCommand lists the prompt's own locals when nothing is stopped.
func (t *turn) localsCommand(string) error {
	frame, err := t.selectedFrame()
	if err != nil {
		if len(t.locals) == 0 {
			t.note("no locals")
		}
		for _, name := range slices.Sorted(maps.Keys(t.locals)) {
			t.showVariable(name, t.locals[name].Value(), "")
		}
		return nil
	}
	visible, variables := scope.OfFrame(frame.Frame), frame.Variables()
	if varargs := frame.Varargs(); len(varargs) > 0 {
		list := t.L.CreateTable(len(varargs), 0)
		for i, value := range varargs {
			list.RawSetInt(i+1, value)
		}
		t.showVariable("{...}", list, "")
	} else if len(variables) == 0 {
		t.note("no locals")
	}
	for _, locals := range []bool{true, false} {
		for _, variable := range variables {
			if variable.Local != locals || visible[variable.Name] != variable.Cell {
				continue
			}
			if variable.Name == "arg" && variable.Cell.Value() == lua.LNil && frame.Function.Proto.IsVarArg != 0 {
				continue // the compiler's, which "..." has made needless
			}
			remark := ""
			if !variable.Local {
				remark = "  -- upvalue"
			}
			t.showVariable(variable.Name, variable.Cell.Value(), remark)
		}
	}
	return nil
}

func (t *turn) showVariable(name string, value lua.LValue, remark string) {
	room := t.screen.Traits().Width - display.Width(name+" = "+remark)
	palette := t.colors.out
	t.println(palette.Paint(theme.Key, name) + " = " + highlight.Paint(display.Truncate(t.brief(value), max(room, 20)), palette) + palette.Paint(theme.Comment, remark))
}

// brief returns a value on one short line, without colour.
func (t *turn) brief(value lua.LValue) string {
	if value == nil {
		value = lua.LNil
	}
	text, err := t.format(value, pretty.Options{Style: pretty.Inline, Depth: 2, Items: 8, StringLength: 200, Formatters: t.settings.Printing.Formatters})
	if err != nil {
		return value.Type().String()
	}
	return display.Truncate(display.Line(text), 200)
}

func (t *turn) whereCommand(string) error {
	frame, err := t.selectedFrame()
	if err != nil {
		return err
	}
	t.println(t.colors.out.Paint(theme.Heading, display.Line(frame.String())))
	excerpt := listing.Around(help.SourceLines(t.helpScope(), frame.Function.Proto), frame.Line, 5, t.colors.out)
	if excerpt == "" {
		return errors.New("its source is not available")
	}
	t.println(excerpt)
	return nil
}
