package console

import (
	"context"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	setting "github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// An assistant answers the editor's questions while a turn's input is typed.
type assistant struct{ reading turn }

// ask runs job in a turn of its own, since questions come from any goroutine.
func (a assistant) ask(ctx context.Context, job func(t *turn)) error {
	t := a.reading
	t.aside = true
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	t.ctx, t.end = ctx, cancel // os.exit in a metamethod ends only the question
	return t.touch(func() { t.shared.hub.Quietly(func() { job(&t) }) })
}

func (a assistant) Complete(ctx context.Context, text string, cursor int) (answer front.Completion) {
	fault := a.ask(ctx, func(t *turn) {
		result, err := t.complete(text, cursor)
		switch {
		case err != nil:
			answer.Message = display.Line(err.Error())
		case result.Load != "":
			if t.settings.ConfirmModules {
				answer.Question = fmt.Sprintf("Load module '%s'? (y/n)", result.Load)
			}
			answer.Confirm = func(ctx context.Context) (answer front.Completion) {
				a.ask(ctx, func(t *turn) { answer.Message = t.loadModule(result.Load) })
				return answer
			}
		default:
			answer.Start, answer.End = result.Start, result.End
			answer.Candidates = make([]front.Candidate, len(result.Candidates))
			for i, candidate := range result.Candidates {
				answer.Candidates[i] = front.Candidate(candidate)
			}
		}
	})
	if fault != nil && ctx.Err() == nil {
		answer.Message = display.Line(fault.Error())
	}
	return answer
}

func (a assistant) Hint(ctx context.Context, text string, cursor int) (hint front.Hint) {
	// Most keys are outside any call, and need not disturb the host.
	if typed := input.Parse(text); cursor >= typed.Offset && strings.Contains(text[:cursor], "(") {
		a.ask(ctx, func(t *turn) { hint = front.Hint(help.Hint(t.helpScope(), typed.Text, cursor-typed.Offset)) })
	}
	return hint
}

func (a assistant) Help(ctx context.Context, text string, cursor int) (page string) {
	if typed := input.Parse(text); cursor >= typed.Offset {
		a.ask(ctx, func(t *turn) {
			page = help.DocAt(t.helpScope(), typed.Text, cursor-typed.Offset, t.screen.Traits().Width)
		})
	}
	return page
}

// complete asks the user's completer, then the commands, then the live values.
func (t *turn) complete(text string, cursor int) (complete.Result, error) {
	if result, answered, err := t.askCompleter(text, cursor); answered || err != nil {
		return result, err
	}
	if start := len(text) - len(strings.TrimLeft(text, " \t")); start < cursor && text[start] == '.' {
		if typed := text[start+1 : cursor]; typed == "" || input.IsCommandName(typed) {
			return t.completeCommand(start, cursor, typed), nil
		}
	}
	typed := input.Parse(text)
	if cursor < typed.Offset {
		return complete.Result{}, nil
	}
	var result complete.Result
	switch takes := t.argumentOf(typed.Command); takes {
	case takesFile:
		result = t.completeAsString("", typed.Text[:cursor-typed.Offset])
	case takesModule:
		result = t.completeAsString("require ", typed.Text[:cursor-typed.Offset])
	case takesCode, takesName, takesNameOrFile:
		result = t.completeCode(typed.Text, cursor-typed.Offset)
		if takes == takesNameOrFile && len(result.Candidates) == 0 {
			result = t.completeAsString("", typed.Text[:cursor-typed.Offset])
		}
	}
	result.Start, result.End = result.Start+typed.Offset, result.End+typed.Offset
	return result, nil
}

func (t *turn) completeCode(text string, cursor int) (result complete.Result) {
	options, in := t.settings.Completion, t.scope()
	options.Locals, options.Globals, options.Recent = in, in.Globals, t.recent
	options.IgnoreCase = options.IgnoreCase || t.screen.Traits().IgnoreCase
	options.NoFileAccess = options.NoFileAccess || !t.powers.files
	options.NoModuleLoading = options.NoModuleLoading || !t.powers.modules
	t.shared.hub.Quietly(func() { result = complete.Line(t.ctx, t.L, text, cursor, options) })
	return result
}

// completeAsString completes a command's bare argument as if it were a string in
// Lua code that starts with before.
func (t *turn) completeAsString(before, argument string) complete.Result {
	code := before + strings.TrimSuffix(display.Quote(argument), `"`)
	result := t.completeCode(code, len(code))
	for i, candidate := range result.Candidates {
		literal := code[len(before):result.Start] + candidate.Text
		if syntax.Tokens(literal)[0].Unfinished {
			literal += `"`
		}
		result.Candidates[i].Text = syntax.Tokens(literal)[0].StringValue(literal)
	}
	return complete.Result{End: len(argument), Candidates: result.Candidates}
}

func (t *turn) completeCommand(start, cursor int, typed string) complete.Result {
	result := complete.Result{Start: start, End: cursor}
	for _, command := range t.commands {
		if strings.HasPrefix(command.name, typed) && command.summary != hidden {
			result.Candidates = append(result.Candidates, complete.Candidate{
				Text: "." + command.name, Label: "." + command.name, Detail: display.Line(command.summary),
			})
		}
	}
	return result
}

// askCompleter calls prompt.completer about the name, with its dots and colons,
// that ends at the cursor.
func (t *turn) askCompleter(text string, cursor int) (result complete.Result, answered bool, err error) {
	if lua.LVIsFalse(t.settings.completer) {
		return result, false, nil
	}
	start := cursor
	for start > 0 && (syntax.IsNameByte(text[start-1]) || text[start-1] == '.' || text[start-1] == ':') {
		start--
	}
	answer, err := t.callHook(t.settings.completer, lua.LString(text[start:cursor]), lua.LString(text), lua.LNumber(start+1), lua.LNumber(cursor))
	list, isList := answer.(*lua.LTable)
	if !isList && lua.LVAsBool(answer) {
		err = setting.Expected("a list of strings or nil", answer)
	}
	result = complete.Result{Start: start, End: cursor}
	for i := 1; isList && err == nil && list.RawGetInt(i) != lua.LNil; i++ {
		candidate, ok := arg.ToString(list.RawGetInt(i))
		if !ok {
			err = setting.Expected("a list of strings", list.RawGetInt(i))
		}
		candidate = display.Line(candidate)
		result.Candidates = append(result.Candidates, complete.Candidate{Text: candidate, Label: candidate})
	}
	if err != nil {
		return complete.Result{}, false, fmt.Errorf("error in prompt.completer: %w", err)
	}
	return result, isList, nil
}

// loadModule requires a module into the global of its name, which may be dotted,
// and returns what to tell the user.
func (t *turn) loadModule(name string) string {
	values, failure := vm.Call(t.ctx, t.L, t.L.G.Global.RawGetString("require"), lua.LString(name))
	if failure != nil {
		reason, _, _ := strings.Cut(t.errorText(failure), "\nstack traceback:")
		return fmt.Sprintf("cannot load module '%s': %s", name, strings.Join(strings.Fields(reason), " "))
	}
	table, path := t.scope().Globals, strings.Split(name, ".")
	require := "require " + display.Quote(name)
	script := []string{require} // the same, for .save
	for i, key := range path {
		value := table.RawGetString(key)
		if value == lua.LNil && len(values) > 0 {
			code := require
			if value = values[0]; i < len(path)-1 {
				value, code = t.L.CreateTable(0, 0), "{}"
			}
			table.RawSetString(key, value)
			script = append(script, strings.Join(path[:i+1], ".")+" = "+code)
		}
		if table, _ = value.(*lua.LTable); table == nil {
			break
		}
	}
	if t.stop == nil {
		t.transcript.Add(inputlog.Input{Source: strings.Join(script, "\n"), ValueStart: -1})
	}
	return fmt.Sprintf("loaded module '%s'", name)
}
