package console

import (
	"context"
	"errors"
	"net"
	"sync"
	"time"

	"github.com/gluap-lua/gluap/internal/front/remote"
)

// Serve gives each client of listener a console until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	s.serving.Add(1)
	defer s.serving.Add(-1)
	var clients sync.WaitGroup
	defer clients.Wait()
	defer listener.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(ctx, func() { listener.Close() })()

	if err := s.config.Invalid; err != nil {
		return err
	}
	for {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			clients.Go(func() {
				remote.Serve(ctx, conn, s.serveClient)
			})
		case ctx.Err() != nil:
			return ctx.Err()
		case isPassing(err):
			time.Sleep(20 * time.Millisecond)
		default:
			return err
		}
	}
}

// isPassing reports an error such as running out of file descriptors.
func isPassing(err error) bool {
	var passing interface{ Temporary() bool }
	return errors.As(err, &passing) && passing.Temporary()
}

// serveClient returns the client's exit status.
func (s *Server) serveClient(ctx context.Context, peer *remote.Peer) (status int) {
	config := s.config
	config.OnExit = func(code int) { status = code }
	c := newConsole(s.states, config)
	c.server = s
	client, err := c.openSession(ctx, peer)
	if err != nil {
		return 1
	}
	client.scripts, client.scripted = peer.Scripts, len(peer.Scripts) > 0
	leave := s.admit(client)
	if client.scripted {
		client.runScripts(c.executor, nil)
	} else {
		client.converse(c.executor, nil)
	}
	leave()
	c.left.Store(true)
	c.stopDebugging()
	if c.executor == nil { // with Do, a state that is not in use may still be the host's
		s.states.RefreshIdle()
	}
	// A person has seen their errors; a program has only the status.
	if client.failed && (client.scripted || !peer.Traits().Interactive) {
		status = 1
	}
	client.close()
	return status
}
