package console

import (
	"context"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	setting "github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/pretty"
)

// newModule returns the "prompt" module. There is one for each state, and it
// acts on the console whose input is running.
func (s *shared) newModule(L *lua.LState) *lua.LTable {
	module := setting.NewProxy(L, func(L *lua.LState) setting.Table { return s.console().settingsTable(L) })
	return L.SetFuncs(module, map[string]lua.LGFunction{
		"call":       s.call,
		"command":    s.command,
		"define":     s.define,
		"describe":   s.describe,
		"enter":      s.enter,
		"formatter":  s.formatter,
		"postmortem": s.postMortem,
		"serialize":  serialize,
		"tokenize":   tokenize,
	})
}

// publishModule sets the global, as a 5.1 module does, unless the name is taken.
func (s *shared) publishModule(L *lua.LState) {
	if L.G.Global.RawGetString("prompt") == lua.LNil {
		L.G.Global.RawSetString("prompt", s.module)
	}
}

// lendModule makes the module a table's "prompt" for a while, unless it has one.
func (s *shared) lendModule(table *lua.LTable) (takeBack func()) {
	if table == nil || table.RawGetString("prompt") != lua.LNil {
		return func() {}
	}
	table.RawSetString("prompt", s.module)
	return func() {
		if table.RawGetString("prompt") == s.module {
			table.RawSetString("prompt", lua.LNil)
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
	value, c := arg.Any(L, 1), s.console()
	options := pretty.Options{Formatters: c.settings.Printing.Formatters}
	if !arg.IsNil(L, 2) {
		colored := false
		known := append(printingTable(&options), entry("color", setting.Flag(&colored), ""))
		arg.Table(L, 2).ForEach(func(name, value lua.LValue) {
			if err := known.Set(name, value); err != nil {
				vm.ArgError(L, 2, err.Error())
			}
		})
		if colored {
			options.Colors = c.settings.palette.Styles()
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
	t := s.console().hostTurn(callerContext(L), L)
	if outer := s.current; outer != nil {
		t.screen, t.session, t.stop, t.onError = outer.screen, outer.session, outer.stop, outer.onError
	}
	values, err := t.callForHost(fn, args)
	if err != nil {
		vm.Poll(L)
		return arg.Return(L, lua.LFalse)
	}
	return arg.Return(L, values...)
}

func (s *shared) enter(L *lua.LState) int {
	if c := s.debuggingAudience(L); c != nil {
		raiseIf(L, c.Enter(c.stopContext(L), L))
	}
	return 0
}

func (s *shared) postMortem(L *lua.LState) int {
	if c := s.debuggingAudience(L); c != nil {
		return c.PostMortemHandler(c.stopContext(L))(L)
	}
	return arg.Return(L, L.Get(1))
}

// debuggingAudience returns the console for a prompt that Lua code asks for. With
// nobody there to answer it returns nil, and a host's code should just go on.
func (s *shared) debuggingAudience(L *lua.LState) *Console {
	c := s.audience()
	switch {
	case c == nil && s.current != nil:
		vm.Raise(L, "%v", errNoPrompt)
	case c != nil && !c.powers.debugger:
		vm.Raise(L, "%v", errNoDebugger)
	}
	return c
}

func (s *shared) define(L *lua.LState) int {
	switch description := L.Get(1).(type) {
	case *lua.LTable:
		raiseIf(L, help.DefineTable(L, description))
	case lua.LString:
		if !s.console().powers.files {
			vm.Raise(L, "%v", errNoFiles)
		}
		raiseIf(L, help.DefineFile(L, string(description)))
	default:
		arg.TypeError(L, 1, "path or table")
	}
	return 0
}

func (s *shared) command(L *lua.LState) int {
	name, fn, summary := arg.String(L, 1), arg.Function(L, 2), arg.OptString(L, 3, "")
	err := s.console().addCommand(Command{Name: name, Summary: summary,
		Run: func(_ context.Context, L *lua.LState, argument string, _ io.Writer) error {
			L.Push(fn)
			L.Push(lua.LString(argument))
			L.Call(1, 0)
			return nil
		},
	})
	if err != nil {
		vm.ArgError(L, 1, err.Error())
	}
	return 0
}

func (s *shared) formatter(L *lua.LState) int {
	metatable, formatters := arg.Table(L, 1), s.console().settings.Printing.Formatters
	if arg.IsNil(L, 2) {
		delete(formatters, metatable)
	} else {
		formatters[metatable] = arg.Function(L, 2)
	}
	return 0
}

func tokenize(L *lua.LState) int {
	source, list := arg.String(L, 1), L.CreateTable(0, 0)
	for _, token := range syntax.Tokens(source) {
		if token.Kind == syntax.EOF {
			break
		}
		vm.Poll(L)
		item := L.CreateTable(0, 5)
		item.RawSetString("kind", lua.LString(tokenKind(token.Kind)))
		item.RawSetString("text", lua.LString(token.Text(source)))
		item.RawSetString("start", lua.LNumber(token.Start+1))
		item.RawSetString("end", lua.LNumber(token.End))
		item.RawSetString("stop", lua.LNumber(token.End)) // token.end is not valid Lua
		list.Append(item)
	}
	return arg.Return(L, list)
}

func tokenKind(kind syntax.Kind) string {
	switch {
	case kind.IsKeyword():
		return "keyword"
	case kind.IsOperator():
		return "operator"
	case kind == syntax.Name:
		return "name"
	case kind == syntax.Number:
		return "number"
	case kind == syntax.String:
		return "string"
	case kind == syntax.Comment:
		return "comment"
	case kind == syntax.Illegal:
		return "illegal"
	}
	return "punctuation"
}
