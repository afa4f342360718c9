package console

import (
	"context"
	"errors"
	"net"
	"sync"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/input"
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
	client.scripted = len(peer.Scripts) > 0
	leave := s.admit(client)
	if !client.scripted {
		client.converse(c.executor, nil)
	}
	for _, script := range peer.Scripts {
		if !client.failed && client.ctx.Err() == nil {
			client.runScript(script)
		}
	}
	leave()
	c.left.Store(true)
	c.stopDebugging()
	if c.executor == nil { // with Do, a state that is not in use may still be the host'client
		s.states.RefreshIdle()
	}
	// A person has seen their errors; a program has only the status.
	if client.failed && (client.scripted || !peer.Traits().Interactive) {
		status = 1
	}
	client.close()
	return status
}

// runScript runs code for a program to read the output of: it prints the values
// of a final expression bare and whole, but not those of a call.
func (s *session) runScript(script string) {
	t, done := s.newTask(s.console.executor, nil)
	defer done()
	defer func() { s.failed = t.failed }()
	if input.Parse(script).Command != "" {
		t.execute(script)
		s.followPause(t)
		return
	}
	t.Fail(t.runTyped(func(j *job) {
		j.loadRC()
		defer j.endStep()
		result := j.Evaluate(script, "=(command line)")
		if !result.OK || result.Input.EndsInCall {
			return
		}
		for _, value := range result.Values {
			if text, isString := value.(lua.LString); isString {
				j.Println(string(text))
			} else if text, err := j.printer().Format(value, j.printer().Unlimited()); err != nil {
				j.Fail(err)
			} else {
				j.Println(text)
			}
		}
	}))
}
