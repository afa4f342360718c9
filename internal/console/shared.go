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

	workspaces map[*Console]*workspace // of consoles that were not made for this state

	current   *job       // the innermost in progress
	sessions  []*session // oldest first; some may have ended
	preloaded *workspace // of the console that the host gave to scripts
	latest    *workspace
}

// sharedIn is nil if no console has been to the state.
func sharedIn(L *lua.LState) *shared { return table.Registered[shared](L, registryKey) }

func sharedOf(L *lua.LState) *shared {
	if s := sharedIn(L); s != nil {
		return s
	}
	s := &shared{may: sandbox.Of(L), workspaces: map[*Console]*workspace{}}
	s.module = s.newModule(L)
	table.Register(L, registryKey, s)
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
func (s *shared) audience(L *lua.LState) *workspace {
	if s.current != nil && s.current.session != nil {
		return s.current.workspace
	}
	open := slices.Clone(s.sessions)
	for _, l := range *linksOf(L) {
		open = append(open, l.server.open()...)
	}
	open = slices.DeleteFunc(open, func(other *session) bool { return other.scripted || other.ctx.Err() != nil })
	if len(open) > 0 {
		return slices.MaxFunc(open, func(a, b *session) int { return a.opened.Compare(b.opened) }).console.workspaceIn(L)
	}
	if s.current == nil {
		return s.preloaded
	}
	if _, inWindow := s.current.screen.(*window); inWindow {
		return nil
	}
	return s.current.workspace
}

// dropWorkspaces lets go of what some consoles keep in the state.
func (s *shared) dropWorkspaces(L *lua.LState, of func(*Console) bool) {
	for c, w := range s.workspaces {
		if of(c) {
			delete(s.workspaces, c)
			w.debugger.Close(L)
			s.sessions = slices.DeleteFunc(s.sessions, func(open *session) bool { return open.console == c })
		}
	}
}
