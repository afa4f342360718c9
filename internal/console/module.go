package console

import (
	"context"
	"io"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/pretty"
)

// newModule returns the "prompt" module. There is one for each state, and it
// acts on the console whose input is running.
func (s *shared) newModule(L *lua.LState) *lua.LTable {
	module := settings.NewProxy(L, func(L *lua.LState) settings.Table { return s.workspace().settingsTable(L) })
	for name, fn := range map[string]lua.LGFunction{
		"call":       s.call,
		"command":    s.command,
		"define":     s.define,
		"describe":   s.describe,
		"enter":      s.enter,
		"formatter":  s.formatter,
		"postmortem": s.postMortem,
		"serialize":  serialize,
		"tokenize":   tokenize,
	} {
		table.SetString(L, module, name, L.NewFunction(fn))
	}
	return module
}

// publishModule sets the global, as a 5.1 module does, unless the name is taken.
func (s *shared) publishModule(L *lua.LState) {
	if table.GetString(L.G.Global, "prompt") == lua.LNil {
		table.SetString(L, L.G.Global, "prompt", s.module)
	}
}

// lendModule makes the module a table's "prompt" for a while, unless it has one.
func (s *shared) lendModule(L *lua.LState, to *lua.LTable) (takeBack func()) {
	if to == nil || table.GetString(to, "prompt") != lua.LNil {
		return func() {}
	}
	table.SetString(L, to, "prompt", s.module)
	return func() {
		if table.GetString(to, "prompt") == s.module {
			table.SetString(L, to, "prompt", lua.LNil)
		}
	}
}

// callerContext returns a context that ends when the running code is stopped.
func callerContext(L *lua.LState) context.Context {
	if ctx := L.Context(); ctx != nil {
		return ctx
	}
	return context.Background()
}

// raiseIf turns a Go error into a Lua one.
func raiseIf(L *lua.LState, err error) {
	if err != nil {
		vm.Poll(L) // an interrupt is not an error that pcall may catch
		vm.Raise(L, "%v", err)
	}
}

func (s *shared) describe(L *lua.LState) int {
	value, w := arg.Any(L, 1), s.workspace()
	options := pretty.Options{Formatters: w.settings.Printing.Formatters, NoGoValues: w.settings.Printing.NoGoValues}
	if !arg.IsNil(L, 2) {
		colored := false
		known := append(settings.PrintingTable(&options), settings.Setting{Name: "color", Value: settings.Flag(&colored)})
		for name, value := range table.All(arg.Table(L, 2)) {
			if err := known.Set(name, value); err != nil {
				vm.ArgError(L, 2, err.Error())
			}
		}
		if colored {
			options.Colors = w.settings.Palette.Styles()
		}
	}
	text, err := pretty.Format(callerContext(L), L, value, options)
	raiseIf(L, err)
	return arg.Return(L, lua.LString(text))
}

func serialize(L *lua.LState) int {
	chunk, err := pretty.Serialize(arg.Any(L, 1))
	raiseIf(L, err)
	return arg.Return(L, lua.LString(chunk))
}

func (s *shared) call(L *lua.LState) int {
	fn := arg.Any(L, 1)
	args := make([]lua.LValue, L.GetTop()-1)
	for i := range args {
		args[i] = L.Get(i + 2)
	}
	t := s.workspace().console.hostTask(callerContext(L), L)
	if outer := s.current; outer != nil {
		t.screen, t.session, t.stop, t.onError = outer.screen, outer.session, outer.stop, outer.onError
		t.inSession = outer.inSession
	}
	values, err := t.call(fn, args)
	if err != nil {
		vm.Poll(L)
		return arg.Return(L, lua.LFalse)
	}
	return arg.Return(L, values...)
}

func (s *shared) enter(L *lua.LState) int {
	if w := s.debuggingAudience(L); w != nil {
		raiseIf(L, w.enter(w.stopContext(L), L))
	}
	return 0
}

func (s *shared) postMortem(L *lua.LState) int {
	if w := s.debuggingAudience(L); w != nil {
		return w.postMortem(w.stopContext(L), L)
	}
	return arg.Return(L, L.Get(1))
}

// debuggingAudience returns the workspace for a prompt that Lua code asks for. With
// nobody there to answer it returns nil, and a host's code should just go on.
func (s *shared) debuggingAudience(L *lua.LState) *workspace {
	w := s.audience(L)
	switch {
	case w == nil && s.current != nil:
		vm.Raise(L, "%v", errNoPrompt)
	case w != nil && w.may.Debugger != nil:
		vm.Raise(L, "%v", w.may.Debugger)
	}
	return w
}

func (s *shared) define(L *lua.LState) int {
	switch description := L.Get(1).(type) {
	case *lua.LTable:
		raiseIf(L, help.DefineTable(L, description))
	case lua.LString:
		raiseIf(L, s.workspace().may.Files)
		warnings, err := help.DefineFile(L, string(description))
		for _, warning := range warnings {
			if s.current != nil {
				s.current.Remark("warning: " + warning)
			} else {
				s.workspace().console.hostTask(callerContext(L), L).Remark("warning: " + warning)
			}
		}
		raiseIf(L, err)
	default:
		arg.TypeError(L, 1, "path or table")
	}
	return 0
}

func (s *shared) command(L *lua.LState) int {
	name, fn, summary := arg.String(L, 1), arg.Function(L, 2), arg.OptString(L, 3, "")
	added := command.Added{Name: name, Summary: summary,
		Run: func(_ context.Context, L *lua.LState, argument string, _ io.Writer) error {
			L.Push(fn)
			L.Push(lua.LString(argument))
			vm.Invoke(L, 1, 0)
			return nil
		},
	}
	if err := added.Check(); err != nil {
		vm.ArgError(L, 1, err.Error())
	}
	w := s.workspace()
	hosts := len(w.console.config.Commands)
	own := slices.DeleteFunc(w.added[hosts:], func(old command.Added) bool { return old.Name == name })
	w.added = append(w.added[:hosts+len(own)], added)
	return 0
}

func (s *shared) formatter(L *lua.LState) int {
	metatable, formatters := arg.Table(L, 1), s.workspace().settings.Printing.Formatters
	if arg.IsNil(L, 2) {
		delete(formatters, metatable)
	} else {
		formatters[metatable] = arg.Function(L, 2)
	}
	return 0
}
