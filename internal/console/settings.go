package console

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

const (
	defaultPrompt       = "> "
	defaultContinuation = ">> "
)

// settings are Options with their defaults filled in, as Lua code has since
// changed them. Here a limit of 0, or an empty Results, means none.
type settings struct {
	Options
	palette   theme.Palette
	colorize  lua.LValue // true, false, or Go's nil to go by the screen
	completer lua.LValue

	prompts      *lua.LTable
	outranked    [2]lua.LValue // _PROMPT and _PROMPT2 when prompts was last set
	promptErrors [2]string     // the last ones shown
}

func newSettings(options Options) (settings, error) {
	s := settings{Options: options, palette: theme.Default(), completer: lua.LNil}
	s.Name = cmp.Or(s.Name, "stdin")
	s.Prompts = [2]string{cmp.Or(s.Prompts[0], defaultPrompt), cmp.Or(s.Prompts[1], defaultContinuation)}
	s.Results, s.ResultsLimit = cmp.Or(s.Results, "_"), cmp.Or(s.ResultsLimit, 1000)
	if s.NoResults {
		s.Results = ""
	}
	if s.Color != ColorAuto {
		s.colorize = lua.LBool(s.Color == ColorAlways)
	}

	p := &s.Printing
	limit := func(given, usual int) int { return max(cmp.Or(given, usual), 0) }
	p.Depth, p.Items = limit(p.Depth, 6), limit(p.Items, 100)
	p.StringLength, p.Lines = limit(p.StringLength, 2000), limit(p.Lines, 120)
	p.Style, p.KeyOrder, p.Indent = cmp.Or(p.Style, pretty.Lua), cmp.Or(p.KeyOrder, pretty.Sorted), cmp.Or(p.Indent, 2)
	p.Formatters = map[*lua.LTable]lua.LValue{}
	maps.Copy(p.Formatters, options.Printing.Formatters)

	_, err := pretty.Format(context.Background(), nil, lua.LNil, *p)
	for _, role := range slices.Sorted(maps.Keys(options.Colors)) {
		err = errors.Join(err, s.palette.Set(role, options.Colors[role]))
	}
	if s.Results != "" {
		err = errors.Join(err, checkResultsName(lua.LString(s.Results)))
	}
	if s.ResultsLimit < 0 || s.MemoryLimit < 0 {
		err = errors.Join(err, errors.New("ResultsLimit and MemoryLimit cannot be negative"))
	}
	return s, err
}

// wantsColor is prompt.colorize.
func (s *settings) wantsColor(traits front.Traits) bool {
	if s.colorize == nil {
		return traits.Color && !traits.NoColor
	}
	return s.colorize == lua.LTrue
}

// palettes leaves a pipe plain even if colorize is set, as rc files often do.
func (s *settings) palettes(traits front.Traits) (p palettes) {
	if s.wantsColor(traits) {
		if traits.Color || s.Color == ColorAlways {
			p.out = s.palette
		}
		if traits.ErrorColor || s.Color == ColorAlways {
			p.err = s.palette
		}
	}
	return p
}

// prompt returns as much of a prompt as needs no state.
func (s *settings) prompt(traits front.Traits) front.Prompt {
	return front.Prompt{
		First: s.Prompts[0], Continuation: s.Prompts[1],
		Name: s.Name, History: s.History, Palette: s.palettes(traits).out,
		Features: front.Features{
			Color:     traits.Color && s.wantsColor(traits),
			Highlight: !s.NoHighlight, Suggestions: !s.NoSuggestions, Hints: !s.NoHints, AutoIndent: !s.NoAutoIndent,
		},
	}
}
