package console

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

const registryKey = "gluap.console"

// shared is what the consoles of one state have in common. It lives in the
// state's registry, and belongs to whoever has the state in hand.
type shared struct {
	module *lua.LTable // "prompt"
	hub    debugger.Hub
	// may is noted once, before any input could fake a library.
	may sandbox.Permissions

	current   *job       // the innermost in progress
	sessions  []*session // oldest first; some may have ended
	preloaded *workspace // of the console that the host gave to scripts
	latest    *workspace
}

func sharedOf(L *lua.LState) *shared {
	if holder, ok := table.GetString(L.G.Registry, registryKey).(*lua.LUserData); ok {
		if s, ok := holder.Value.(*shared); ok {
			return s
		}
	}
	s := &shared{may: sandbox.Of(L)}
	s.module = s.newModule(L)
	holder := L.NewUserData()
	holder.Value = s
	table.SetString(L, L.G.Registry, registryKey, holder)
	help.Remember(L)
	help.RememberPrompt(L, s.module)
	help.DescribeSettings(L, func() map[string]string {
		summaries := map[string]string{}
		for _, known := range s.workspace().settingsTable(L) {
			summaries[known.Name] = known.Summary
		}
		return summaries
	})
	return s
}

// workspace returns the one whose settings the prompt module shows just now.
func (s *shared) workspace() *workspace {
	switch {
	case s.current != nil:
		return s.current.workspace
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

// audience returns the workspace in which to open a prompt when Lua code asks for
// one: that of the input being run, else of the newest open prompt, else the
// one that the host is using. It is nil if nobody is there.
func (s *shared) audience() *workspace {
	if s.current != nil && s.current.session != nil {
		return s.current.workspace
	}
	for _, open := range slices.Backward(s.sessions) {
		if open.ctx.Err() == nil {
			return open.console.home
		}
	}
	if s.current == nil {
		return s.preloaded
	}
	if _, inWindow := s.current.screen.(*window); inWindow {
		return nil
	}
	return s.current.workspace
}
