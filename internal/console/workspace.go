package console

import (
	"cmp"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/inputlog"
	"github.com/gluap-lua/gluap/internal/console/results"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
)

// A workspace is what one console keeps in one state. It belongs to whoever has
// that state in hand.
type workspace struct {
	console *Console
	state   *lua.LState
	known   *states.State // as the console's server knows it, in a pool
	scratch bool          // the state is an empty one, for a command that needs none
	shared  *shared

	debugger *debugger.Debugger
	hostStep *hostStep // in progress

	may      sandbox.Permissions
	settings settings.Settings
	version  int // of the console's preferences, that settings has
	added    []command.Added

	locals    scope.Layer
	results   *results.Store
	lastInput string // the latest code, for .edit
	lastError string // with its traceback, for .bt
	inputs    inputlog.Log
	recent    []string // names, the latest last

	rcLoaded     bool
	promptErrors [2]string     // the last ones shown
	toldOfStops  bool          // how to leave one
	lastStep     debugger.Step // what an empty line repeats
}

// workspaceIn returns the console's workspace in the state of L, which the caller
// has in hand, with its breakpoints up to date.
func (c *Console) workspaceIn(L *lua.LState) *workspace {
	var w *workspace
	if c.state != nil && c.state.G == L.G {
		if c.home == nil {
			c.home = newWorkspace(c, c.state, nil)
		}
		w = c.home
	} else if w = sharedOf(L).workspaces[c]; w == nil {
		// Kept in the state, it lives no longer than that does.
		var known *states.State
		if c.server != nil {
			known = c.server.stateOf(L)
			known.Visited.Store(true)
		}
		w = newWorkspace(c, cmp.Or(L.G.MainThread, L), known)
		w.shared.workspaces[c] = w
	}
	w.debugger.Sync(L)
	return w
}

func newWorkspace(c *Console, L *lua.LState, known *states.State) *workspace {
	w := &workspace{
		console: c, state: L, known: known, shared: sharedOf(L),
		settings: settings.New(L, c.config.Settings, c.config.Prompts), added: slices.Clone(c.config.Commands),
		locals: scope.Layer{}, results: results.New(L),
	}
	w.shared.latest = w
	w.may = w.shared.may.Under(c.config.Policy)
	w.results.SetWeak(w.settings.WeakResults)
	c.preferences.restore(w)
	w.debugger = debugger.New(c.points, &w.shared.hub, w.locals, w.stopAtLine)
	w.debugger.Barred = known != nil && w.may.Debugger != nil
	w.debugger.SharesState = c.sharesStates()
	w.debugger.SeesAll = c.executor != nil && !c.states.Pooled() && c.states.Only().Deaf()
	return w
}

func (w *workspace) settingsTable(L *lua.LState) settings.Table {
	return w.settings.Table(L, settings.Environment{Permissions: w.may, Results: w.results, Traits: func() front.Traits {
		if j := w.shared.current; j != nil {
			return j.screen.Traits()
		}
		return w.console.terminal().Traits()
	}})
}
