package settings

import (
	"cmp"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/version"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

func entry(name string, value Value, summary string) Setting {
	return Setting{Name: name, Summary: summary, Value: value}
}

// An Environment is what settings depend on and act on.
type Environment struct {
	Permissions sandbox.Permissions
	Results     *results.Store
	Traits      func() front.Traits // of the screen that the running code was typed at
}

// Table is the one list of the prompt module's settings.
func (s *Settings) Table(L *lua.LState, in Environment) Table {
	completion := &s.Completion
	needs := func(refusal error) func(lua.LValue) error {
		return func(value lua.LValue) error {
			if lua.LVAsBool(value) {
				return refusal
			}
			return nil
		}
	}
	return append(Table{
		entry("name", Text(&s.Name), "the chunk name in error messages"),
		entry("prompts", s.promptsSetting(L), "a pair of strings or functions"),
		entry("history", Guarded(OptionalText(&s.History), needs(in.Permissions.Files)), "the history file, or false"),
		entry("colorize", s.colorizeSetting(in), "use colour"),
		entry("colors", s.colorsSetting(L), "a colour for each role"),
		entry("interactive", Value{Get: func() lua.LValue { return lua.LBool(in.Traits().Interactive) }}, "is the input a terminal? (read-only)"),
		entry("version", Value{Get: func() lua.LValue { return lua.LString(version.Number) }}, "gluap's version (read-only)"),

		entry("highlight", Unless(&s.NoHighlight), "colour the input"),
		entry("suggestions", Unless(&s.NoSuggestions), "suggest the rest of a history entry"),
		entry("hints", Unless(&s.NoHints), "show the signature inside a call"),
		entry("auto_indent", Unless(&s.NoAutoIndent), "indent new lines"),

		entry("completer", s.completerSetting(), "a function that offers its own candidates"),
		entry("complete_keywords", Unless(&completion.NoKeywords), "complete keywords"),
		entry("complete_keys", Unless(&completion.NoTableKeys), "complete variables and table keys"),
		entry("complete_inherited", Unless(&completion.NoMetatableKeys), "complete keys found through metatables"),
		entry("complete_modules", Unless(&completion.NoModules), "complete module names"),
		entry("complete_files", Unless(&completion.NoFileNames), "complete file names in strings"),
		entry("hidden_prefix", OptionalText(&completion.HiddenPrefix), "hide keys that start with this until it is typed"),
		entry("always_suffix", Flag(&completion.AlwaysSuffix), `add "(", "." or "[" without one more Tab`),
		entry("load_modules", s.loadModulesSetting(), `let Tab load a module: true, false or "confirm"`),

		entry("results", Guarded(OptionalText(&s.Results), CheckResultsName), "the name of the results table, or false"),
		entry("results_weak", s.weakResultsSetting(in.Results), "let the collector take results"),
		entry("results_limit", Count(&s.ResultsLimit, 1_000_000), "how many results are kept"),

		entry("memory_limit", Limit(&s.MemoryLimit), "MiB of heap at which an input is stopped, or false"),
		entry("post_mortem", Guarded(Flag(&s.PostMortem), needs(in.Permissions.Debugger)), "open a prompt in the frame of an error"),
	}, PrintingTable(&s.Printing)...)
}

// PrintingTable serves both the prompt's settings and the options of describe.
func PrintingTable(p *pretty.Options) Table {
	return Table{
		entry("style", Choice(&p.Style, pretty.Lua, pretty.Inline, pretty.Expanded, pretty.Outline, pretty.JSON, pretty.InlineJSON), "how values are laid out"),
		entry("indent", Count(&p.Indent, 32), "columns for each level of a value"),
		entry("width", Limit(&p.Width), "columns for a value; false is the window's"),
		entry("depth", Limit(&p.Depth), "levels of tables shown, or false"),
		entry("items", Limit(&p.Items), "entries shown of each table, or false"),
		entry("string_length", Limit(&p.StringLength), "bytes shown of each string, or false"),
		entry("lines", Limit(&p.Lines), "about how many lines a value may take, or false"),
		entry("indices", Flag(&p.Indices), "show the indices of arrays"),
		entry("metatables", Flag(&p.Metatables), "show metatables"),
		entry("key_order", Choice(&p.KeyOrder, pretty.Sorted, pretty.Inserted), `"sorted" or "inserted"`),
		entry("go_values", Unless(&p.NoGoValues), "print, complete and explain the Go values in userdata"),
	}
}

// CheckResultsName refuses a name that Lua code could not write.
func CheckResultsName(value lua.LValue) error {
	if name, ok := value.(lua.LString); ok && !syntax.IsName(string(name)) {
		return Expected("a Lua name or false", value)
	}
	return nil
}

func (s *Settings) promptsSetting(L *lua.LState) Value {
	return Value{
		Get: func() lua.LValue { return s.prompts },
		Set: func(value lua.LValue) error {
			const valid = "a pair of strings or functions"
			pair, ok := value.(*lua.LTable)
			if !ok {
				return Expected(valid, value)
			}
			for i := range 2 {
				if prompt := table.GetInt(pair, i+1); prompt.Type() != lua.LTString && prompt.Type() != lua.LTFunction {
					return Expected(valid, prompt)
				}
			}
			s.prompts, s.outranked = pair, [2]lua.LValue{promptGlobal(L, 0), promptGlobal(L, 1)}
			return nil
		},
	}
}

func (s *Settings) colorizeSetting(in Environment) Value {
	return Value{
		Get: func() lua.LValue { return lua.LBool(s.wantsColor(in.Traits())) },
		Set: func(value lua.LValue) error {
			err := Flag(new(bool)).Set(value)
			if err == nil {
				s.Colorize = ColorNever
				if value == lua.LTrue {
					s.Colorize = ColorAlways
				}
			}
			return err
		},
	}
}

// colorsSetting reads as a proxy, so that "prompt.colors.key = 'red'" is checked too.
func (s *Settings) colorsSetting(L *lua.LState) Value {
	paint := func(palette *theme.Palette, role, style lua.LValue) error {
		if style.Type() != lua.LTString && style.Type() != lua.LTNumber {
			return Expected(`a colour such as "bold red"`, style)
		}
		return palette.Set(role.String(), style.String())
	}
	return Value{
		Get: func() lua.LValue {
			var roles Table
			for _, role := range theme.RoleNames() {
				roles = append(roles, entry(role, Value{
					Get: func() lua.LValue { return lua.LString(cmp.Or(s.Palette.Styles()[role], "none")) },
					Set: func(style lua.LValue) error { return paint(&s.Palette, lua.LString(role), style) },
				}, ""))
			}
			proxy := NewProxy(L, func(*lua.LState) Table { return roles })
			table.SetString(L, proxy.Metatable.(*lua.LTable), "__tostring", L.NewFunction(func(L *lua.LState) int {
				var lines []string
				for _, role := range roles {
					lines = append(lines, role.Name+": "+role.Get().String())
				}
				L.Push(lua.LString(strings.Join(lines, ", ")))
				return 1
			}))
			return proxy
		},
		Set: func(value lua.LValue) (err error) {
			styles, ok := value.(*lua.LTable)
			if !ok {
				return Expected("a table of colours by role", value)
			}
			palette := s.Palette
			for role, style := range table.All(styles) {
				err = cmp.Or(err, paint(&palette, role, style))
			}
			if err == nil {
				s.Palette = palette
			}
			return err
		},
	}
}

func (s *Settings) completerSetting() Value {
	return Value{
		Get: func() lua.LValue { return s.Completer },
		Set: func(value lua.LValue) error {
			if lua.LVAsBool(value) && value.Type() != lua.LTFunction {
				return Expected("function or nil", value)
			}
			s.Completer = value
			return nil
		},
	}
}

func (s *Settings) loadModulesSetting() Value {
	const confirm = lua.LString("confirm")
	return Value{
		Get: func() lua.LValue {
			if s.ConfirmModules && !s.Completion.NoModuleLoading {
				return confirm
			}
			return lua.LBool(!s.Completion.NoModuleLoading)
		},
		Set: func(value lua.LValue) error {
			if value.Type() != lua.LTBool && value != confirm {
				return Expected(`true, false or "confirm"`, value)
			}
			s.Completion.NoModuleLoading, s.ConfirmModules = value == lua.LFalse, value == confirm
			return nil
		},
	}
}

func (s *Settings) weakResultsSetting(store *results.Store) Value {
	flag := Flag(&s.WeakResults)
	return Value{Get: flag.Get, Set: func(value lua.LValue) error {
		defer func() { store.SetWeak(s.WeakResults) }()
		return flag.Set(value)
	}}
}
