package console

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

// A printer shows values on a job's output.
type printer struct {
	*output
	L        *lua.LState
	settings *settings.Settings
	results  *results.Store
	hub      *debugger.Hub
}

func (j *job) printer() printer { return printer{j.output, j.L, &j.settings, j.results, &j.shared.hub} }

// Show keeps and prints values. It returns the number of the first, or 0.
func (p printer) Show(values []lua.LValue) (first int) {
	if len(values) == 0 {
		return 0
	}
	p.screen.FreshLine()
	names := make([]string, len(values))
	if p.settings.Results != "" {
		first = p.results.Count() + 1
		for i, value := range values {
			names[i] = fmt.Sprintf("%s[%d]", p.settings.Results, p.results.Add(value, p.settings.ResultsLimit))
		}
	}
	for i, value := range values {
		if p.ctx.Err() != nil {
			p.Fail(p.ctx.Err())
			break
		}
		p.showValue(names[i], value)
	}
	return first
}

// showValue prints "name = value", or just the value.
func (p printer) showValue(name string, value lua.LValue) {
	label := ""
	if name != "" && p.onValue == nil {
		label = name + " = "
	}
	options := p.printing()
	options.Name, options.Column = name, display.Width(label)
	text, err := p.Format(value, options)
	if err != nil && p.ctx.Err() == nil && options.Style != pretty.Lua {
		// What JSON cannot hold is still worth seeing.
		p.Fail(err)
		options.Style = pretty.Lua
		text, err = p.Format(value, options)
	}
	switch {
	case err != nil:
		p.Fail(err)
	case p.onValue != nil:
		p.onValue(name, text)
	case name == "":
		p.Println(text)
	case strings.HasPrefix(text, "\n"):
		p.Println(p.colors.Out.Paint(theme.Result, name) + " =" + text)
	default:
		p.Println(p.colors.Out.Paint(theme.Result, name) + " = " + text)
	}
}

// printing returns the options for values on the screen.
func (p printer) printing() pretty.Options {
	options := p.settings.Printing
	options.Width = cmp.Or(options.Width, p.screen.Traits().Width)
	options.Colors = p.colors.Out.Styles()
	return options
}

// Format returns the text of WriteValue.
func (p printer) Format(value lua.LValue, options pretty.Options) (string, error) {
	var text strings.Builder
	err := p.WriteValue(&text, value, options)
	return text.String(), err
}

// WriteValue is pretty.Write as the prompt shows values, with no stop at
// breakpoints in a __tostring.
func (p printer) WriteValue(out io.Writer, value lua.LValue, options pretty.Options) (err error) {
	options.AllDigits, options.Signatures, options.NoGoValues = true, true, p.settings.Printing.NoGoValues
	p.hub.Quietly(func() { err = pretty.Write(p.ctx, p.L, out, value, options) })
	stdio.Flush(p.L)
	return err
}

// errorText returns an error's value as text that is safe to show.
func (p printer) errorText(failure *vm.Error) string {
	if errors.Is(failure.Cause, front.ErrInterrupted) {
		return "interrupted!"
	}
	if message, ok := failure.Value.(lua.LString); ok {
		return display.Text(string(message))
	}
	options := p.printing()
	options.Style, options.Colors, options.Name, options.Column = pretty.Lua, nil, "error", len("error: ")
	text, err := p.Format(failure.Value, options)
	if err != nil {
		text = "a " + failure.Value.Type().String() + " value"
	}
	return "error: " + text
}

// ShowVariable prints a variable on one line.
func (p printer) ShowVariable(name string, value lua.LValue, remark string) {
	room := p.screen.Traits().Width - display.Width(name+" = "+remark)
	palette := p.Palette()
	p.Println(palette.Paint(theme.Key, name) + " = " + highlight.Paint(display.Truncate(p.Brief(value), max(room, 20)), palette) + palette.Paint(theme.Comment, remark))
}

// Brief returns a value on one short line, without colour.
func (p printer) Brief(value lua.LValue) string {
	if value == nil {
		value = lua.LNil
	}
	text, err := p.Format(value, pretty.Options{Style: pretty.Inline, Depth: 2, Items: 8, StringLength: 200, Formatters: p.settings.Printing.Formatters})
	if err != nil {
		return value.Type().String()
	}
	return display.Truncate(display.Line(text), 200)
}

// Unlimited returns the options that show all of a value.
func (p printer) Unlimited() pretty.Options {
	options := p.printing()
	options.Depth, options.Items, options.StringLength, options.Lines = 0, 0, 0, 0
	return options
}
