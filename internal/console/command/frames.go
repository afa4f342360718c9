package command

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/listing"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

var errNotStopped = errors.New("no code is stopped; prompt.enter() or a breakpoint stops it")

// backtraceReach is how many frames .bt shows around the selected one and at each end.
const backtraceReach = 15

// frameCommands look at stopped code: .bt, .up, .down, .frame, .locals and .where.
type frameCommands struct{ frameConsole }

type frameConsole interface {
	Output
	Printer
	Inspector
	Memory
	Debugging
}

func selectedFrame(at *debugger.Stop) (debugger.Frame, error) {
	if at == nil || len(at.Frames) == 0 {
		return debugger.Frame{}, errNotStopped
	}
	return at.Frames[at.Selected], nil
}

func (c frameCommands) showFrame(label string) {
	frame := c.Stop().Frames[c.Stop().Selected]
	c.Println(c.Palette().Paint(theme.Heading, label+display.Line(frame.String())))
	lines := help.SourceLines(c.HelpScope(), frame.Function.Proto)
	if excerpt := listing.Line(lines, frame.Line, c.Screen().Traits().Width, c.Palette()); excerpt != "" {
		c.Println(excerpt)
	}
}

func (c frameCommands) backtrace(string) error {
	if c.Stop() == nil && c.LastError() != "" {
		c.Println(c.LastError())
		c.Note("(those frames are gone; with prompt.post_mortem = true, an error stops in them)")
		return nil
	}
	if _, err := selectedFrame(c.Stop()); err != nil {
		return err
	}
	frames, selected := c.Stop().Frames, c.Stop().Selected
	var lines []string
	shown := ""
	for i, frame := range frames {
		if distance := min(i, len(frames)-1-i, max(i-selected, selected-i)); distance >= backtraceReach {
			if lines[len(lines)-1] != "   ..." {
				lines = append(lines, "   ...")
			}
			continue
		}
		if i > 0 && frame.Thread() != frames[i-1].Thread() {
			lines = append(lines, c.Palette().Paint(theme.Comment, "   in a coroutine resumed by"))
		}
		line := fmt.Sprintf("#%d %s", i, display.Line(frame.String()))
		if i == selected {
			lines = append(lines, c.Palette().Paint(theme.Heading, "-> "+line))
		} else {
			lines = append(lines, "   "+line)
		}
		const indent = "        "
		source := listing.Trimmed(help.SourceLines(c.HelpScope(), frame.Function.Proto), frame.Line, c.Screen().Traits().Width-len(indent), c.Palette())
		if source != "" && frame.String()+source != shown {
			lines = append(lines, indent+source)
		}
		shown = frame.String() + source
	}
	c.Println(strings.Join(lines, "\n"))
	return nil
}

func (c frameCommands) up(argument string) error { return c.moveFrame(argument, 1, "outermost") }

func (c frameCommands) down(argument string) error { return c.moveFrame(argument, -1, "innermost") }

func (c frameCommands) moveFrame(argument string, direction int, last string) error {
	if _, err := selectedFrame(c.Stop()); err != nil {
		return err
	}
	count, err := optionalCount(argument, 1)
	if err != nil {
		return err
	}
	at := c.Stop()
	target := min(max(at.Selected+direction*min(count, len(at.Frames)), 0), len(at.Frames)-1)
	if target == at.Selected {
		return fmt.Errorf("this is the %s frame", last)
	}
	at.Selected = target
	c.showFrame(fmt.Sprintf("#%d ", target))
	return nil
}

func (c frameCommands) frame(argument string) (err error) {
	if _, err := selectedFrame(c.Stop()); err != nil {
		return err
	}
	at := c.Stop()
	number := at.Selected
	if argument != "" {
		if number, err = strconv.Atoi(argument); err != nil {
			return errUsage
		}
	}
	if number < 0 || number >= len(at.Frames) {
		return fmt.Errorf("there is no frame %d; .bt lists them", number)
	}
	at.Selected = number
	c.showFrame(fmt.Sprintf("#%d ", number))
	return nil
}

// locals lists the prompt's own locals when nothing is stopped.
func (c frameCommands) locals(string) error {
	frame, err := selectedFrame(c.Stop())
	if err != nil {
		if len(c.Locals()) == 0 {
			c.Note("no locals")
		}
		for _, name := range slices.Sorted(maps.Keys(c.Locals())) {
			c.ShowVariable(name, c.Locals()[name].Value(), "")
		}
		return nil
	}
	visible, variables := scope.OfFrame(frame.Frame), frame.Variables()
	if varargs := frame.Varargs(); len(varargs) > 0 {
		list := table.New(c.State(), len(varargs), 0)
		for i, value := range varargs {
			table.SetInt(c.State(), list, i+1, value)
		}
		c.ShowVariable("{...}", list, "")
	} else if len(variables) == 0 {
		c.Note("no locals")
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
			c.ShowVariable(variable.Name, variable.Cell.Value(), remark)
		}
	}
	return nil
}

func (c frameCommands) where(argument string) error {
	frame, err := selectedFrame(c.Stop())
	if err != nil {
		return err
	}
	middle, err := optionalCount(argument, frame.Line)
	if err != nil {
		return err
	}
	lines := help.SourceLines(c.HelpScope(), frame.Function.Proto)
	if argument != "" && lines != nil && middle > len(lines) {
		return fmt.Errorf("there is no line %d", middle)
	}
	c.Println(c.Palette().Paint(theme.Heading, display.Line(frame.String())))
	excerpt := listing.Around(lines, middle, 5, frame.Line, c.Palette())
	if excerpt == "" {
		return errors.New("its source is not available")
	}
	c.Println(excerpt)
	return nil
}
