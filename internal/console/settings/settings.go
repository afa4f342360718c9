// Package settings holds what a user can change about a console. table.go lists
// the names that Lua code reads and sets them by, with checks whose errors say
// what is valid.
package settings

import (
	"maps"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

// The prompts that a console has unless it is given others.
const (
	DefaultPrompt       = "> "
	DefaultContinuation = ">> "
)

// Plain are the settings that hold no Lua value. A limit of 0, or an empty
// Results, means none.
type Plain struct {
	Name, History string

	Color    ColorMode // the host's choice
	Colorize ColorMode // prompt.colorize, which starts as that
	Palette  theme.Palette

	NoHighlight, NoSuggestions, NoHints, NoAutoIndent bool

	Completion     complete.Options
	ConfirmModules bool
	Printing       pretty.Options

	Results      string
	WeakResults  bool
	ResultsLimit int

	MemoryLimit int
	PostMortem  bool
}

// A ColorMode says when to use colour.
type ColorMode int

const (
	ColorAuto ColorMode = iota // go by the screen
	ColorNever
	ColorAlways
)

// Settings are those of one console in one state.
type Settings struct {
	Plain
	Completer lua.LValue

	prompts   *lua.LTable
	outranked [2]lua.LValue // _PROMPT and _PROMPT2 when prompts was last set
}

// New returns settings for the state of L.
func New(L *lua.LState, plain Plain, prompts [2]string) Settings {
	s := Settings{Plain: plain, Completer: lua.LNil, prompts: table.New(L, 2, 0)}
	s.Printing.Formatters = map[*lua.LTable]lua.LValue{}
	maps.Copy(s.Printing.Formatters, plain.Printing.Formatters)
	for _, prompt := range prompts {
		table.Append(L, s.prompts, lua.LString(prompt))
	}
	return s
}

// PromptSource returns what gives the first or second prompt: prompt.prompts or
// lua5.1's global, whichever was set last.
func (s *Settings) PromptSource(L *lua.LState, index int) lua.LValue {
	if global := promptGlobal(L, index); global != lua.LNil && global != s.outranked[index] {
		return global
	}
	return table.GetInt(s.prompts, index+1)
}

func promptGlobal(L *lua.LState, index int) lua.LValue {
	return table.GetString(L.G.Global, []string{"_PROMPT", "_PROMPT2"}[index])
}

// wantsColor is prompt.colorize.
func (s *Plain) wantsColor(traits front.Traits) bool {
	if s.Colorize == ColorAuto {
		return traits.Color && !traits.NoColor
	}
	return s.Colorize == ColorAlways
}

// Palettes are those of standard output and standard error.
type Palettes struct{ Out, Err theme.Palette }

// Palettes leaves a pipe plain even if colorize is set, as rc files often do.
func (s *Plain) Palettes(traits front.Traits) (p Palettes) {
	if s.wantsColor(traits) {
		if traits.Color || s.Color == ColorAlways {
			p.Out = s.Palette
		}
		if traits.ErrorColor || s.Color == ColorAlways {
			p.Err = s.Palette
		}
	}
	return p
}

// Prompt says how to read an input after the given first and further prompts.
func (s *Plain) Prompt(traits front.Traits, texts [2]string) front.Prompt {
	return front.Prompt{
		First: texts[0], Continuation: texts[1],
		Name: s.Name, History: s.History, Palette: s.Palettes(traits).Out,
		Features: front.Features{
			Color:     traits.Color && s.wantsColor(traits),
			Highlight: !s.NoHighlight, Suggestions: !s.NoSuggestions, Hints: !s.NoHints, AutoIndent: !s.NoAutoIndent,
		},
	}
}
