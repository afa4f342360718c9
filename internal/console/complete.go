package console

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A completer finds what Tab offers.
type completer struct{ *job }

// complete asks the user's completer, then the commands, then the live values.
func (c completer) complete(text string, cursor int) (complete.Result, error) {
	if result, answered, err := c.askCompleter(text, cursor); answered || err != nil {
		return result, err
	}
	commands := c.commands()
	if result, isName := completeCommand(commands, text, cursor); isName {
		return result, nil
	}
	typed := input.Parse(text)
	if cursor < typed.Offset {
		return complete.Result{}, nil
	}
	var result complete.Result
	switch takes := commands.ArgumentOf(typed.Command); takes {
	case command.File:
		result = c.completeAsString("", typed.Text[:cursor-typed.Offset])
	case command.Module:
		result = c.completeAsString("require ", typed.Text[:cursor-typed.Offset])
	case command.Code, command.Name, command.NameOrFile:
		result = c.completeCode(typed.Text, cursor-typed.Offset)
		if takes == command.NameOrFile && len(result.Candidates) == 0 {
			result = c.completeAsString("", typed.Text[:cursor-typed.Offset])
		}
	}
	result.Start, result.End = result.Start+typed.Offset, result.End+typed.Offset
	return result, nil
}

func (c completer) completeCode(text string, cursor int) (result complete.Result) {
	options, in := c.settings.Completion, c.Scope()
	options.Locals, options.Globals, options.Recent = in, in.Globals, c.recent
	options.IgnoreCase = options.IgnoreCase || c.screen.Traits().IgnoreCase
	options.NoFileAccess = options.NoFileAccess || c.may.Files != nil
	options.NoModuleLoading = options.NoModuleLoading || c.may.Modules != nil
	options.NoGoValues = c.settings.Printing.NoGoValues
	options.NoLazyLoading = options.NoLazyLoading || c.settings.ConfirmModules
	c.shared.hub.Quietly(func() { result = complete.Line(c.ctx, c.L, text, cursor, options) })
	return result
}

// completeAsString completes a command's bare argument as if it were a string in
// Lua code that starts with before.
func (c completer) completeAsString(before, argument string) complete.Result {
	code := before + strings.TrimSuffix(display.Quote(argument), `"`)
	result := c.completeCode(code, len(code))
	for i, candidate := range result.Candidates {
		literal := code[len(before):result.Start] + candidate.Text
		if syntax.Tokens(literal)[0].Unfinished {
			literal += `"`
		}
		result.Candidates[i].Text = syntax.Tokens(literal)[0].StringValue(literal)
	}
	return complete.Result{End: len(argument), Candidates: result.Candidates}
}

// completeCommand completes the name of a command, if that is at the cursor.
func completeCommand(commands command.Table, text string, cursor int) (result complete.Result, isName bool) {
	typed, dotted := strings.CutPrefix(strings.TrimLeft(text[:cursor], " \t"), ".")
	if !dotted || typed != "" && !input.IsCommandName(typed) {
		return result, false
	}
	result.Start, result.End = cursor-len(typed)-1, cursor
	for _, known := range commands {
		if strings.HasPrefix(known.Name, typed) && !known.Hidden() {
			result.Candidates = append(result.Candidates, complete.Candidate{
				Text: "." + known.Name, Label: "." + known.Name, Detail: display.Line(known.Summary),
			})
		}
	}
	return result, true
}

// askCompleter calls prompt.completer about the name, with its dots and colons,
// that ends at the cursor.
func (c completer) askCompleter(text string, cursor int) (result complete.Result, answered bool, err error) {
	if lua.LVIsFalse(c.settings.Completer) {
		return result, false, nil
	}
	start := cursor
	for start > 0 && (syntax.IsNameByte(text[start-1]) || text[start-1] == '.' || text[start-1] == ':') {
		start--
	}
	answer, err := c.callHook(c.settings.Completer, lua.LString(text[start:cursor]), lua.LString(text), lua.LNumber(start+1), lua.LNumber(cursor))
	list, isList := answer.(*lua.LTable)
	if !isList && lua.LVAsBool(answer) {
		err = settings.Expected("a list of strings or nil", answer)
	}
	result = complete.Result{Start: start, End: cursor}
	for i := 1; isList && err == nil && table.GetInt(list, i) != lua.LNil; i++ {
		candidate, ok := arg.ToString(table.GetInt(list, i))
		if !ok {
			err = settings.Expected("a list of strings", table.GetInt(list, i))
		}
		candidate = display.Line(candidate)
		result.Candidates = append(result.Candidates, complete.Candidate{Text: candidate, Label: candidate})
	}
	if err != nil {
		return complete.Result{}, false, fmt.Errorf("error in prompt.completer: %w", err)
	}
	return result, isList, nil
}
