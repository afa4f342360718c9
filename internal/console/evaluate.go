package console

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	maxRecentNames = 100
	// hookBudget leaves a prompt function time to run a program, such as git.
	hookBudget = 2 * time.Second
)

// Keep shows an outcome's values and, if it succeeded, adds its code to what
// .save writes. Code that ran in a stopped frame would mean nothing in a script.
func (j *job) Keep(result command.Outcome) { j.record(result, j.printer().Show(result.Values)) }

func (j *job) record(result command.Outcome, firstResult int) {
	if result.OK && j.stop == nil {
		j.inputs.Add(inputlog.Input{
			Source:         result.Source,
			ValueStart:     result.Input.ValueStart,
			Silent:         len(result.Values) == 0,
			FirstResult:    firstResult,
			DeclaresLocals: len(result.Input.Declared) > 0,
		})
	}
}

// Evaluate runs code in the prompt's scope, and reports any error.
func (j *job) Evaluate(source, chunkName string) command.Outcome {
	in := j.Scope()
	compiled, err := compile.Prompt(j.L, source, cmp.Or(chunkName, "="+j.settings.Name), in.Cell)
	if err != nil {
		j.showError(j.syntaxReport(source, err))
		return command.Outcome{}
	}
	compiled.Function.Env = in.Globals
	values, failure := j.Call(compiled.Function, in.Varargs...)

	for _, local := range compiled.Declared {
		if local.Cell.Value() == nil || local.Name == j.settings.Results {
			continue // its declaration never ran, or it is a throwaway
		}
		j.locals[local.Name] = local.Cell
		if j.stop != nil {
			j.stop.declared[local.Name] = local.Cell
		}
	}
	// "prompt" only stood in for a global that did not exist.
	if lent := in.Layers[0]["prompt"]; lent != nil && lent.Value() != j.shared.module {
		table.SetString(j.L, in.Globals, "prompt", lent.Value())
	}
	return command.Outcome{Source: source, Input: compiled, Values: values, OK: failure == nil}
}

// Call runs a user's function, and reports its error.
func (j *job) Call(fn lua.LValue, args ...lua.LValue) ([]lua.LValue, *vm.Error) {
	var found diagnosis
	reported := false
	options := vm.Options{OnError: func(thread *lua.LState, value lua.LValue) {
		if reported = j.isProgram && value == lua.LNil; reported {
			return
		}
		frames := vm.Stack(thread)
		found = j.diagnose(value, frames)
		if j.settings.PostMortem && j.stop == nil && j.shared.audience(thread) != nil && !j.shared.hub.Quiet() {
			j.report(&vm.Error{Value: value, Frames: frames}, found)
			reported = true
			j.shared.audience(thread).pause(j.ctx, newStop(thread, afterError))
		}
	}}
	if j.end != nil {
		options.MemoryLimit = int64(j.settings.MemoryLimit) << 20
	}
	values, failure := vm.CallWith(j.ctx, j.L, options, fn, args...)
	stdio.Flush(j.L)
	j.refreshColors()
	if failure != nil && !reported {
		j.report(failure, found)
	}
	return values, failure
}

// noteNames remembers the last names in source, which completion ranks first.
func (w *workspace) noteNames(source string) {
	tokens := syntax.Tokens(source)
	for _, token := range tokens[max(0, len(tokens)-maxRecentNames):] {
		if token.Kind == syntax.Name {
			name := strings.Clone(token.Text(source))
			w.recent = append(slices.DeleteFunc(w.recent, func(old string) bool { return old == name }), name)
		}
	}
	w.recent = w.recent[max(0, len(w.recent)-maxRecentNames):]
}

// callHook runs a function from the user's settings on a time budget.
func (j *job) callHook(fn lua.LValue, args ...lua.LValue) (lua.LValue, error) {
	ctx, cancel := context.WithTimeoutCause(j.ctx, hookBudget, errors.New("it took too long"))
	defer cancel()
	var values []lua.LValue
	var failure *vm.Error
	j.shared.hub.Quietly(func() { values, failure = vm.Call(ctx, j.L, fn, args...) })
	stdio.Flush(j.L)
	switch {
	case failure != nil:
		return lua.LNil, errors.New(j.printer().errorText(failure))
	case len(values) == 0:
		return lua.LNil, nil
	}
	return values[0], nil
}
