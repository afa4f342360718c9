package console

import (
	"cmp"
	"strings"

	lua "github.com/yuin/gopher-lua"

	setting "github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/console/version"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

func entry(name string, value setting.Value, summary string) setting.Setting {
	return setting.Setting{Name: name, Summary: summary, Value: value}
}

// settingsTable is the one list of the prompt module's settings.
func (c *Console) settingsTable(L *lua.LState) setting.Table {
	s, completion := &c.settings, &c.settings.Completion
	needs := func(power bool, refusal error) func(lua.LValue) error {
		return func(value lua.LValue) error {
			if lua.LVAsBool(value) && !power {
				return refusal
			}
			return nil
		}
	}
	return append(setting.Table{
		entry("name", setting.Text(&s.Name), "the chunk name in error messages"),
		entry("prompts", c.promptsSetting(L), "a pair of strings or functions"),
		entry("history", setting.Guarded(setting.OptionalText(&s.History), needs(c.powers.files, errNoFiles)), "the history file, or false"),
		entry("colorize", c.colorizeSetting(), "use colour"),
		entry("colors", c.colorsSetting(L), "a colour for each role"),
		entry("interactive", setting.Value{Get: func() lua.LValue { return lua.LBool(c.traits().Interactive) }}, "is the input a terminal? (read-only)"),
		entry("version", setting.Value{Get: func() lua.LValue { return lua.LString(version.Number) }}, "gluap's version (read-only)"),

		entry("highlight", setting.Unless(&s.NoHighlight), "colour the input"),
		entry("suggestions", setting.Unless(&s.NoSuggestions), "suggest the rest of a history entry"),
		entry("hints", setting.Unless(&s.NoHints), "show the signature inside a call"),
		entry("auto_indent", setting.Unless(&s.NoAutoIndent), "indent new lines"),

		entry("completer", c.completerSetting(), "a function that offers its own candidates"),
		entry("complete_keywords", setting.Unless(&completion.NoKeywords), "complete keywords"),
		entry("complete_keys", setting.Unless(&completion.NoTableKeys), "complete variables and table keys"),
		entry("complete_inherited", setting.Unless(&completion.NoMetatableKeys), "complete keys found through metatables"),
		entry("complete_modules", setting.Unless(&completion.NoModules), "complete module names"),
		entry("complete_files", setting.Unless(&completion.NoFileNames), "complete file names in strings"),
		entry("hidden_prefix", setting.OptionalText(&completion.HiddenPrefix), "hide keys that start with this until it is typed"),
		entry("always_suffix", setting.Flag(&completion.AlwaysSuffix), `add "(", "." or "[" without one more Tab`),
		entry("load_modules", c.loadModulesSetting(), `let Tab load a module: true, false or "confirm"`),

		entry("results", setting.Guarded(setting.OptionalText(&s.Results), checkResultsName), "the name of the results table, or false"),
		entry("results_weak", c.weakResultsSetting(), "let the collector take results"),
		entry("results_limit", setting.Count(&s.ResultsLimit, 1_000_000), "how many results are kept"),

		entry("memory_limit", setting.Limit(&s.MemoryLimit), "MiB of heap at which an input is stopped, or false"),
		entry("post_mortem", setting.Guarded(setting.Flag(&s.PostMortem), needs(c.powers.debugger, errNoDebugger)), "open a prompt in the frame of an error"),
	}, printingTable(&s.Printing)...)
}

// printingTable serves both the prompt's settings and the options of describe.
func printingTable(p *pretty.Options) setting.Table {
	return setting.Table{
		entry("style", setting.Choice(&p.Style, pretty.Lua, pretty.Inline, pretty.Expanded, pretty.Outline, pretty.JSON, pretty.InlineJSON), "how values are laid out"),
		entry("indent", setting.Count(&p.Indent, 32), "columns for each level of a value"),
		entry("width", setting.Limit(&p.Width), "columns for a value; false is the window's"),
		entry("depth", setting.Limit(&p.Depth), "levels of tables shown, or false"),
		entry("items", setting.Limit(&p.Items), "entries shown of each table, or false"),
		entry("string_length", setting.Limit(&p.StringLength), "bytes shown of each string, or false"),
		entry("lines", setting.Limit(&p.Lines), "about how many lines a value may take, or false"),
		entry("indices", setting.Flag(&p.Indices), "show the indices of arrays"),
		entry("metatables", setting.Flag(&p.Metatables), "show metatables"),
		entry("key_order", setting.Choice(&p.KeyOrder, pretty.Sorted, pretty.Inserted), `"sorted" or "inserted"`),
	}
}

func checkResultsName(value lua.LValue) error {
	if name, ok := value.(lua.LString); ok && !syntax.IsName(string(name)) {
		return setting.Expected("a Lua name or false", value)
	}
	return nil
}

// traits returns those of the screen that the running code was typed at.
func (c *Console) traits() front.Traits {
	if t := c.shared.current; t != nil {
		return t.screen.Traits()
	}
	return c.terminal().Traits()
}

func (c *Console) promptsSetting(L *lua.LState) setting.Value {
	return setting.Value{
		Get: func() lua.LValue { return c.settings.prompts },
		Set: func(value lua.LValue) error {
			const valid = "a pair of strings or functions"
			pair, ok := value.(*lua.LTable)
			if !ok {
				return setting.Expected(valid, value)
			}
			for i := range 2 {
				if prompt := pair.RawGetInt(i + 1); prompt.Type() != lua.LTString && prompt.Type() != lua.LTFunction {
					return setting.Expected(valid, prompt)
				}
			}
			c.settings.prompts, c.settings.outranked = pair, [2]lua.LValue{promptGlobal(L, 0), promptGlobal(L, 1)}
			return nil
		},
	}
}

func (c *Console) colorizeSetting() setting.Value {
	return setting.Value{
		Get: func() lua.LValue { return lua.LBool(c.settings.wantsColor(c.traits())) },
		Set: func(value lua.LValue) error {
			err := setting.Flag(new(bool)).Set(value)
			if err == nil {
				c.settings.colorize = value
			}
			return err
		},
	}
}

// colorsSetting reads as a proxy, so that "prompt.colors.key = 'red'" is checked too.
func (c *Console) colorsSetting(L *lua.LState) setting.Value {
	paint := func(palette *theme.Palette, role, style lua.LValue) error {
		if style.Type() != lua.LTString && style.Type() != lua.LTNumber {
			return setting.Expected(`a colour such as "bold red"`, style)
		}
		return palette.Set(role.String(), style.String())
	}
	return setting.Value{
		Get: func() lua.LValue {
			var roles setting.Table
			for _, role := range theme.RoleNames() {
				roles = append(roles, entry(role, setting.Value{
					Get: func() lua.LValue { return lua.LString(cmp.Or(c.settings.palette.Styles()[role], "none")) },
					Set: func(style lua.LValue) error { return paint(&c.settings.palette, lua.LString(role), style) },
				}, ""))
			}
			proxy := setting.NewProxy(L, func(*lua.LState) setting.Table { return roles })
			proxy.Metatable.(*lua.LTable).RawSetString("__tostring", L.NewFunction(func(L *lua.LState) int {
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
				return setting.Expected("a table of colours by role", value)
			}
			palette := c.settings.palette
			styles.ForEach(func(role, style lua.LValue) { err = cmp.Or(err, paint(&palette, role, style)) })
			if err == nil {
				c.settings.palette = palette
			}
			return err
		},
	}
}

func (c *Console) completerSetting() setting.Value {
	return setting.Value{
		Get: func() lua.LValue { return c.settings.completer },
		Set: func(value lua.LValue) error {
			if lua.LVAsBool(value) && value.Type() != lua.LTFunction {
				return setting.Expected("function or nil", value)
			}
			c.settings.completer = value
			return nil
		},
	}
}

func (c *Console) loadModulesSetting() setting.Value {
	const confirm = lua.LString("confirm")
	s := &c.settings
	return setting.Value{
		Get: func() lua.LValue {
			if s.ConfirmModules && !s.Completion.NoModuleLoading {
				return confirm
			}
			return lua.LBool(!s.Completion.NoModuleLoading)
		},
		Set: func(value lua.LValue) error {
			if value.Type() != lua.LTBool && value != confirm {
				return setting.Expected(`true, false or "confirm"`, value)
			}
			s.Completion.NoModuleLoading, s.ConfirmModules = value == lua.LFalse, value == confirm
			return nil
		},
	}
}

func (c *Console) weakResultsSetting() setting.Value {
	flag := setting.Flag(&c.settings.WeakResults)
	return setting.Value{Get: flag.Get, Set: func(value lua.LValue) error {
		defer func() { c.results.SetWeak(c.settings.WeakResults) }()
		return flag.Set(value)
	}}
}
