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

// Serve gives each client of listener a console on L, until ctx ends.
func Serve(ctx context.Context, listener net.Listener, L *lua.LState, config Config) error {
	var clients sync.WaitGroup
	defer clients.Wait()
	defer listener.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(ctx, func() { listener.Close() })()

	if err := config.Invalid; err != nil {
		return err
	}
	if config.Do == nil {
		var turns sync.Mutex
		config.Do = func(job func()) {
			turns.Lock()
			defer turns.Unlock()
			job()
		}
	}
	for {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			clients.Go(func() {
				remote.Serve(ctx, conn, func(ctx context.Context, peer *remote.Peer) int { return serveClient(ctx, peer, L, config) })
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
func serveClient(ctx context.Context, peer *remote.Peer, L *lua.LState, config Config) (status int) {
	config.OnExit = func(code int) { status = code }
	c := New(L, config)
	c.attached = true
	s, err := c.openSession(ctx, peer)
	if err != nil {
		return 1
	}
	if s.scripted = len(peer.Scripts) > 0; !s.scripted {
		s.converse(c.executor, nil)
	}
	for _, script := range peer.Scripts {
		if !s.failed && s.ctx.Err() == nil {
			s.runScript(script)
		}
	}
	c.home.debugger.Abandon()
	// A person has seen their errors; a program has only the status.
	if s.failed && (s.scripted || !peer.Traits().Interactive) {
		status = 1
	}
	s.close()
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
		return
	}
	t.Fail(t.run(func(j *job) {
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
