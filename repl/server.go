package repl

import (
	"context"
	"net"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console"
	"github.com/gluap-lua/gluap/internal/front/remote"
)

// A Server offers a host's many states to "gluap --attach": a pool of them, or
// one for each request. Any goroutine may call its methods.
type Server struct{ inner *console.Server }

// NewServer returns a server that knows no state yet. Each client gets a console
// made from options, whose streams, History and OnExit are not used. Do is not
// needed, since [Server.Use] tells the server when a state is free.
func NewServer(options Options) *Server { return &Server{console.NewServer(options.config())} }

// Use makes the state of L known to consoles, and says that the caller has it in
// hand until it calls done. The label tells people what it is used for.
//
// Between uses a console may borrow the state, so all use of it from now on
// must be inside a Use. Use waits meanwhile, as it does for any other use: like
// a mutex it does not nest, and done must be called once. With no client
// attached it costs about twice what a mutex does, and allocates nothing.
//
// To run code in a thread from NewThread, pass that thread in place of the state.
func (s *Server) Use(L *lua.LState, label string) (done func()) {
	return s.inner.States().Use(L, label)
}

// Remove makes the server forget a state, which can then be closed. It waits for
// a console that has borrowed the state. It may be called inside a use.
func (s *Server) Remove(L *lua.LState) { s.inner.States().Remove(L) }

// ListenAndServe serves "gluap --attach path" until ctx ends, and then returns
// its error. Only the process's user can open the socket, and whoever does has
// full access to the states. A stale socket at path is replaced, but no other
// file is. The socket is removed at the end.
func (s *Server) ListenAndServe(ctx context.Context, path string) error {
	listener, err := remote.Listen(path)
	if err != nil {
		return err
	}
	return s.Serve(ctx, listener)
}

// Serve is ListenAndServe on a listener, which it closes. It checks nobody's
// identity: the listener must.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	return s.inner.Serve(ctx, listener)
}
