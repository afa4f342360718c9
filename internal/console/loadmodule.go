package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/guard"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// offerModule returns the completion that loads a module. If that runs a local
// file, besides those agreed to, it asks about the file first.
func (a assistant) offerModule(name, file string, agreed []string) (offer front.Completion) {
	if file != "" {
		offer.Question = display.Line(fmt.Sprintf("Load module '%s'? That runs %s (y/n)", name, file))
		agreed = append(slices.Clip(agreed), file)
	}
	offer.Confirm = func(ctx context.Context) (answer front.Completion) {
		a.ask(ctx, func(j *job) {
			rules := guard.Rules{Installed: true, Agreed: agreed}
			values, failure := guard.New(j.L, rules).Call(j.ctx, sandbox.Global(j.L, "require"), lua.LString(name))
			if failure == nil {
				j.keepModule(name, values)
				answer.Message = fmt.Sprintf("loaded module '%s'", name)
			} else if refusal, ok := errors.AsType[*guard.Refusal](failure.Cause); ok && refusal.File != "" {
				answer = a.offerModule(name, refusal.File, agreed)
			} else {
				reason, _, _ := strings.Cut(j.printer().errorText(failure), "\nstack traceback:")
				answer.Message = fmt.Sprintf("cannot load module '%s': %s", name, strings.Join(strings.Fields(reason), " "))
			}
		})
		return answer
	}
	return offer
}

// keepModule puts what require returned into the global of the module's name,
// which may be dotted.
func (j *job) keepModule(name string, values []lua.LValue) {
	parent, path := j.Scope().Globals, strings.Split(name, ".")
	require := "require " + display.Quote(name)
	script := []string{require} // the same, for .save
	for i, key := range path {
		value := table.GetString(parent, key)
		if value == lua.LNil && len(values) > 0 {
			code := require
			if value = values[0]; i < len(path)-1 {
				value, code = table.New(j.L, 0, 0), "{}"
			}
			table.SetString(j.L, parent, key, value)
			script = append(script, strings.Join(path[:i+1], ".")+" = "+code)
		}
		if parent, _ = value.(*lua.LTable); parent == nil {
			break
		}
	}
	if j.stop == nil {
		j.inputs.Add(inputlog.Input{Source: strings.Join(script, "\n"), ValueStart: -1})
	}
}
