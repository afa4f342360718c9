package console

import (
	"slices"
	"sync"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

const linksKey = "gluap.servers"

// A Server gives each client a console on a host's states.
type Server struct {
	config  Config
	states  *states.Registry
	serving atomic.Int32

	mu       sync.Mutex
	sessions []*session // of the clients, oldest first
}

// NewServer returns a server for the states that the host passes to Use.
func NewServer(config Config) *Server {
	s := &Server{config: config}
	s.states = states.NewPool(s)
	return s
}

// NewServerOn returns a server for one state, which it does not touch yet.
func NewServerOn(L *lua.LState, config Config) *Server {
	s := &Server{config: config, states: states.Single(L)}
	do := config.Do
	if do == nil {
		var turns sync.Mutex
		do = func(job func()) {
			turns.Lock()
			defer turns.Unlock()
			job()
		}
	}
	s.config.Do = func(job func()) {
		do(func() {
			// Even if the job has been given up: the client is there all the same.
			if s.serving.Load() > 0 {
				s.link(s.states.Only(), L)
			}
			job()
		})
	}
	return s
}

// States returns those that the server knows.
func (s *Server) States() *states.Registry { return s.states }

// Prepare gives a state the breakpoints of the clients, and takes away what
// those that have left kept there.
func (s *Server) Prepare(state *states.State, thread *lua.LState) {
	s.link(state, thread)
	if shared := sharedIn(thread); shared != nil {
		shared.dropWorkspaces(thread, func(c *Console) bool { return c.left.Load() })
		state.Visited.Store(len(shared.workspaces) > 0)
		for _, w := range shared.workspaces {
			w.debugger.Sync(thread)
		}
	}
	for _, open := range s.open() {
		if open.console.points.Armed() {
			open.console.workspaceIn(thread)
		}
	}
}

// Release undoes Prepare.
func (s *Server) Release(state *states.State) {
	if shared := sharedIn(state.L); shared != nil {
		shared.dropWorkspaces(state.L, func(c *Console) bool { return c.server == s })
	}
	links := linksOf(state.L)
	*links = slices.DeleteFunc(*links, func(l link) bool { return l.server == s })
}

func (s *Server) open() []*session {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.sessions)
}

// admit lists a client's session until leave is called.
func (s *Server) admit(client *session) (leave func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sessions = append(s.sessions, client)
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.sessions = slices.DeleteFunc(s.sessions, func(other *session) bool { return other == client })
	}
}

// A link leads from a state to a server that offers it, and so to its clients.
type link struct {
	server *Server
	state  *states.State
}

func (s *Server) link(state *states.State, L *lua.LState) {
	if links := linksOf(L); s.stateOf(L) == nil {
		*links = append(*links, link{s, state})
	}
}

// stateOf returns the state of L as the server knows it, or nil.
func (s *Server) stateOf(L *lua.LState) *states.State {
	for _, l := range *linksOf(L) {
		if l.server == s {
			return l.state
		}
	}
	return nil
}

func linksOf(L *lua.LState) *[]link {
	links := table.Registered[[]link](L, linksKey)
	if links == nil {
		links = new([]link)
		table.Register(L, linksKey, links)
	}
	return links
}
