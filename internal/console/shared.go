package console

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/results"
)

const registryKey = "gluap.console"

// shared is what the consoles of one state have in common. It lives in the
// state's registry, and belongs to whoever has the state in hand.
type shared struct {
	module *lua.LTable // "prompt"
	hub    debugger.Hub
	// powers are noted once, before any input could fake a library.
	powers powers

	current   *turn      // the innermost in progress
	sessions  []*session // oldest first; some may have ended
	preloaded *Console   // the one that the host gave to scripts
	latest    *Console
}

// join readies the console when it has the state in hand.
func (c *Console) join(L *lua.LState) {
	if c.shared == nil {
		c.shared = sharedOf(L)
		c.shared.latest = c
		c.debugger.Join(&c.shared.hub)
		c.results = results.New(L)
		c.results.SetWeak(c.settings.WeakResults)
		c.settings.prompts = newPromptPair(L, c.initial.Prompts)
		c.powers = c.shared.powers.less(c.initial.Options)
	}
	c.debugger.Sync(L)
}

func sharedOf(L *lua.LState) *shared {
	if holder, ok := L.G.Registry.RawGetString(registryKey).(*lua.LUserData); ok {
		if s, ok := holder.Value.(*shared); ok {
			return s
		}
	}
	s := &shared{powers: powersOf(L)}
	s.module = s.newModule(L)
	holder := L.NewUserData()
	holder.Value = s
	L.G.Registry.RawSetString(registryKey, holder)
	help.Remember(L)
	help.RememberPrompt(L, s.module)
	help.DescribeSettings(L, func() map[string]string {
		summaries := map[string]string{}
		for _, known := range s.console().settingsTable(L) {
			summaries[known.Name] = known.Summary
		}
		return summaries
	})
	return s
}

// console returns the one whose settings the prompt module shows just now.
func (s *shared) console() *Console {
	switch {
	case s.current != nil:
		return s.current.Console
	case s.preloaded != nil:
		return s.preloaded
	}
	return s.latest
}

// noteSession makes a session known as a place where the host's code can stop.
func (s *shared) noteSession(open *session) {
	s.sessions = slices.DeleteFunc(s.sessions, func(other *session) bool { return other.ctx.Err() != nil })
	if !slices.Contains(s.sessions, open) {
		s.sessions = append(s.sessions, open)
	}
}

// audience returns the console that should open a prompt when Lua code asks for
// one: that of the input being run, else of the newest open prompt, else the
// one that the host is using. It is nil if nobody is there.
func (s *shared) audience() *Console {
	if s.current != nil && s.current.session != nil {
		return s.current.Console
	}
	for _, open := range slices.Backward(s.sessions) {
		if open.ctx.Err() == nil {
			return open.console
		}
	}
	if s.current == nil {
		return s.preloaded
	}
	if _, inWindow := s.current.screen.(*window); inWindow {
		return nil
	}
	return s.current.Console
}

func rawField(table lua.LValue, name string) lua.LValue {
	if table, ok := table.(*lua.LTable); ok {
		return table.RawGetString(name)
	}
	return lua.LNil
}

// loadedModules returns package.loaded, or nil in a state without one.
func loadedModules(L *lua.LState) *lua.LTable {
	loaded, _ := L.G.Registry.RawGetString("_LOADED").(*lua.LTable)
	return loaded
}
