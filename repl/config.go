package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console"
	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/theme"
	"github.com/gluap-lua/gluap/pretty"
)

// config fills in the defaults, and notes what is wrong with the options.
func (o Options) config() console.Config {
	vm.MustBeCompatible()
	config := console.Config{
		Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, Do: o.Do, OnExit: o.OnExit, RCFile: o.RCFile,
		StopsOnTerminal: o.StopsOnTerminal,
		Policy:          sandbox.Policy{NoFiles: o.NoFiles, NoPrograms: o.NoPrograms, NoModules: o.NoModules, NoDebugger: o.NoDebugger, AllowDebugger: o.AllowDebugger},
		Prompts:         [2]string{cmp.Or(o.Prompts[0], settings.DefaultPrompt), cmp.Or(o.Prompts[1], settings.DefaultContinuation)},
	}
	var err error
	config.Settings, err = o.settings()
	for _, given := range o.Commands {
		added := command.Added(given)
		if problem := added.Check(); problem != nil {
			err = errors.Join(err, problem)
		} else {
			config.Commands = append(config.Commands, added)
		}
	}
	if o.NoDebugger && o.AllowDebugger {
		err = errors.Join(err, errors.New("NoDebugger and AllowDebugger cannot both be set"))
	}
	if err != nil {
		config.Invalid = fmt.Errorf("repl: bad options: %w", err)
	}
	return config
}

func (o Options) settings() (settings.Plain, error) {
	s := settings.Plain{
		Name: cmp.Or(o.Name, "stdin"), History: o.History,
		Color: settings.ColorMode(o.Color), Colorize: settings.ColorMode(o.Color), Palette: theme.Default(),
		NoHighlight: o.NoHighlight, NoSuggestions: o.NoSuggestions, NoHints: o.NoHints, NoAutoIndent: o.NoAutoIndent,
		Completion: o.Completion, ConfirmModules: o.ConfirmModules, Printing: o.Printing,
		Results: cmp.Or(o.Results, "_"), WeakResults: o.WeakResults, ResultsLimit: cmp.Or(o.ResultsLimit, 1000),
		MemoryLimit: o.MemoryLimit, PostMortem: o.PostMortem,
	}
	if o.NoResults {
		s.Results = ""
	}

	p := &s.Printing
	limit := func(given, usual int) int { return max(cmp.Or(given, usual), 0) }
	p.Depth, p.Items = limit(p.Depth, 6), limit(p.Items, 100)
	p.StringLength, p.Lines = limit(p.StringLength, 2000), limit(p.Lines, 120)
	p.Style, p.KeyOrder, p.Indent = cmp.Or(p.Style, pretty.Lua), cmp.Or(p.KeyOrder, pretty.Sorted), cmp.Or(p.Indent, 2)
	p.NoGoValues = o.NoGoValues || p.NoGoValues || o.Completion.NoGoValues // there is one setting
	p.Formatters = maps.Clone(p.Formatters)

	_, err := pretty.Format(context.Background(), nil, lua.LNil, *p)
	for _, role := range slices.Sorted(maps.Keys(o.Colors)) {
		err = errors.Join(err, s.Palette.Set(role, o.Colors[role]))
	}
	if s.Results != "" {
		err = errors.Join(err, settings.CheckResultsName(lua.LString(s.Results)))
	}
	if s.ResultsLimit < 0 || s.MemoryLimit < 0 {
		err = errors.Join(err, errors.New("ResultsLimit and MemoryLimit cannot be negative"))
	}
	return s, err
}
