package console

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/front"
)

// A workspace is what one console keeps in one state. Past its first group of
// fields, it belongs to whoever has that state in hand.
type workspace struct {
	console  *Console
	state    *lua.LState
	debugger *debugger.Debugger

	shared   *shared // nil until the first job
	may      sandbox.Permissions
	settings settings.Settings
	added    []command.Added

	locals    scope.Layer
	results   *results.Store
	lastInput string // the latest code, for .edit
	inputs    inputlog.Log
	recent    []string // names, the latest last

	rcLoaded     bool
	promptErrors [2]string     // the last ones shown
	toldOfStops  bool          // how to leave one
	lastStep     debugger.Step // what an empty line repeats
}

// newWorkspace does not touch L.
func newWorkspace(c *Console, L *lua.LState) *workspace {
	w := &workspace{console: c, state: L, locals: scope.Layer{}, added: slices.Clone(c.config.Commands)}
	w.debugger = debugger.New(w.locals, w.stopAtLine)
	return w
}

// join readies the workspace, for a caller that has the state in hand.
func (w *workspace) join(L *lua.LState) {
	if w.shared == nil {
		config := &w.console.config
		w.shared = sharedOf(L)
		w.shared.latest = w
		w.debugger.Join(&w.shared.hub)
		w.settings = settings.New(L, config.Settings, config.Prompts)
		w.results = results.New(w.state)
		w.results.SetWeak(w.settings.WeakResults)
		w.may = w.shared.may.Under(config.Policy)
	}
	w.debugger.Sync(L)
}

func (w *workspace) settingsTable(L *lua.LState) settings.Table {
	return w.settings.Table(L, settings.Environment{Permissions: w.may, Results: w.results, Traits: func() front.Traits {
		if j := w.shared.current; j != nil {
			return j.screen.Traits()
		}
		return w.console.terminal().Traits()
	}})
}
