package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

const (
	maxRecentNames = 100
	// hookBudget leaves a prompt function time to run a program, such as git.
	hookBudget = 2 * time.Second
)

// execute runs one input, and returns any lines that followed a command in it.
// Its caller does not have the state.
func (t *turn) execute(typed string) (rest string) {
	t.fail(t.touch(func() {
		t.loadRC()
		t.announce()
		t.endStep()
		parsed := input.Parse(typed)
		switch {
		case parsed.Command != "":
			rest = t.runCommand(parsed)
		case strings.TrimSpace(typed) != "":
			t.evaluateAndShow(parsed.Text)
		case t.stop != nil && t.lastStep != debugger.Continue:
			t.fail(t.resume(t.lastStep))
		}
		t.endStep()
		// A slow host might not let us in again in time for the next prompt.
		if t.session != nil && !t.session.scripted && rest == "" && t.later == nil && !t.resumes && t.ctx.Err() == nil {
			following := *t // its errors are not this input's
			t.next = new(following.preparePrompt())
		}
	}))
	if later := t.later; later != nil {
		t.later = nil
		t.fail(later())
	}
	return rest
}

// endStep calls off a step that has run past the end of its code, and would stop
// whatever ran next.
func (t *turn) endStep() {
	if t.stop == nil {
		t.debugger.Resume(t.L, debugger.Continue, 0)
	}
}

// An outcome is what came of running code.
type outcome struct {
	input  *compile.Input
	values []lua.LValue
	ok     bool
}

func (t *turn) evaluateAndShow(source string) {
	t.lastInput = source
	t.noteNames(source)
	result := t.evaluate(source, t.chunkName())
	t.record(source, result, t.show(result.values))
}

func (t *turn) chunkName() string { return "=" + t.settings.Name }

// evaluate runs code in the prompt's scope, and reports any error.
func (t *turn) evaluate(source, chunkName string) outcome {
	in := t.scope()
	compiled, err := compile.Prompt(t.L, source, chunkName, in.Cell)
	if err != nil {
		t.showError(t.syntaxReport(source, err))
		return outcome{}
	}
	compiled.Function.Env = in.Globals
	values, failure := t.call(compiled.Function, in.Varargs...)

	for _, local := range compiled.Declared {
		if local.Cell.Value() == nil || local.Name == t.settings.Results {
			continue // its declaration never ran, or it is a throwaway
		}
		t.locals[local.Name] = local.Cell
		if t.stop != nil {
			t.stop.declared[local.Name] = local.Cell
		}
	}
	// "prompt" only stood in for a global that did not exist.
	if lent := in.Layers[0]["prompt"]; lent != nil && lent.Value() != t.shared.module {
		in.Globals.RawSetString("prompt", lent.Value())
	}
	return outcome{compiled, values, failure == nil}
}

// call runs a user's function, and reports its error.
func (t *turn) call(fn lua.LValue, args ...lua.LValue) ([]lua.LValue, *vm.Error) {
	var found diagnosis
	reported := false
	options := vm.Options{OnError: func(thread *lua.LState, value lua.LValue) {
		frames := vm.Stack(thread)
		found = t.diagnose(value, frames)
		if t.settings.PostMortem && t.stop == nil && t.shared.audience() != nil && !t.shared.hub.Quiet() {
			t.report(&vm.Error{Value: value, Frames: frames}, found)
			reported = true
			t.shared.audience().pause(t.ctx, newStop(thread, afterError))
		}
	}}
	if t.end != nil {
		options.MemoryLimit = int64(t.settings.MemoryLimit) << 20
	}
	values, failure := vm.CallWith(t.ctx, t.L, options, fn, args...)
	stdio.Flush(t.L)
	t.refreshColors()
	if failure != nil && !reported {
		t.report(failure, found)
	}
	return values, failure
}

// show keeps and prints values. It returns the number of the first, or 0.
func (t *turn) show(values []lua.LValue) (first int) {
	if len(values) == 0 {
		return 0
	}
	t.screen.FreshLine()
	names := make([]string, len(values))
	if t.settings.Results != "" {
		first = t.results.Count() + 1
		for i, value := range values {
			names[i] = fmt.Sprintf("%s[%d]", t.settings.Results, t.results.Add(value, t.settings.ResultsLimit))
		}
	}
	for i, value := range values {
		if t.ctx.Err() != nil {
			t.fail(t.ctx.Err())
			break
		}
		t.showValue(names[i], value)
	}
	return first
}

// showValue prints "name = value", or just the value.
func (t *turn) showValue(name string, value lua.LValue) {
	label := ""
	if name != "" && t.onValue == nil {
		label = name + " = "
	}
	options := t.printing()
	options.Name, options.Column = name, display.Width(label)
	text, err := t.format(value, options)
	if err != nil && t.ctx.Err() == nil && options.Style != pretty.Lua {
		// What JSON cannot hold is still worth seeing.
		t.fail(err)
		options.Style = pretty.Lua
		text, err = t.format(value, options)
	}
	switch {
	case err != nil:
		t.fail(err)
	case t.onValue != nil:
		t.onValue(name, text)
	case name == "":
		t.println(text)
	case strings.HasPrefix(text, "\n"):
		t.println(t.colors.out.Paint(theme.Result, name) + " =" + text)
	default:
		t.println(t.colors.out.Paint(theme.Result, name) + " = " + text)
	}
}

// printing returns the options for values on this turn's screen.
func (t *turn) printing() pretty.Options {
	options := t.settings.Printing
	options.Width = cmp.Or(options.Width, t.screen.Traits().Width)
	options.Colors = t.colors.out.Styles()
	return options
}

func unlimited(options pretty.Options) pretty.Options {
	options.Depth, options.Items, options.StringLength, options.Lines = 0, 0, 0, 0
	return options
}

// format is pretty.Format, with no stop at breakpoints in a __tostring.
func (t *turn) format(value lua.LValue, options pretty.Options) (text string, err error) {
	t.shared.hub.Quietly(func() { text, err = pretty.Format(t.ctx, t.L, value, options) })
	stdio.Flush(t.L)
	return text, err
}

// record adds an input that succeeded to those that .save writes. One that ran
// in a stopped frame would mean nothing in a script.
func (t *turn) record(source string, result outcome, firstResult int) {
	if result.ok && t.stop == nil {
		t.transcript.Add(inputlog.Input{
			Source:         source,
			ValueStart:     result.input.ValueStart,
			Silent:         len(result.values) == 0,
			FirstResult:    firstResult,
			DeclaresLocals: len(result.input.Declared) > 0,
		})
	}
}

// noteNames remembers the last names in source, which completion ranks first.
func (t *turn) noteNames(source string) {
	tokens := syntax.Tokens(source)
	for _, token := range tokens[max(0, len(tokens)-maxRecentNames):] {
		if token.Kind == syntax.Name {
			name := strings.Clone(token.Text(source))
			t.recent = append(slices.DeleteFunc(t.recent, func(old string) bool { return old == name }), name)
		}
	}
	t.recent = t.recent[max(0, len(t.recent)-maxRecentNames):]
}

// callHook runs a function from the user's settings on a time budget.
func (t *turn) callHook(fn lua.LValue, args ...lua.LValue) (lua.LValue, error) {
	ctx, cancel := context.WithTimeoutCause(t.ctx, hookBudget, errors.New("it took too long"))
	defer cancel()
	var values []lua.LValue
	var failure *vm.Error
	t.shared.hub.Quietly(func() { values, failure = vm.Call(ctx, t.L, fn, args...) })
	stdio.Flush(t.L)
	switch {
	case failure != nil:
		return lua.LNil, errors.New(t.errorText(failure))
	case len(values) == 0:
		return lua.LNil, nil
	}
	return values[0], nil
}
