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

// ListenAndServe offers consoles on L to "gluap --attach path" until ctx ends,
// and then returns its error. Only the process's user can open the socket, and
// whoever does has full access to the state. A stale socket at path is replaced,
// but no other file is. The socket is removed at the end.
func ListenAndServe(ctx context.Context, path string, L *lua.LState, options Options) error {
	listener, err := remote.Listen(path)
	if err != nil {
		return err
	}
	return Serve(ctx, listener, L, options)
}

// Serve is ListenAndServe on a listener, which it closes. It checks nobody's
// identity: the listener must. Each client gets a console of its own, made from
// options, whose streams, History and OnExit are not used. Without options.Do,
// clients take turns with the state.
func Serve(ctx context.Context, listener net.Listener, L *lua.LState, options Options) error {
	var clients sync.WaitGroup
	defer clients.Wait()
	defer listener.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(ctx, func() { listener.Close() })()

	if err := New(L, options).invalid; err != nil {
		return err
	}
	if options.Do == nil {
		var turns sync.Mutex
		options.Do = func(job func()) {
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
				remote.Serve(ctx, conn, func(ctx context.Context, peer *remote.Peer) int { return serveClient(ctx, peer, L, options) })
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
func serveClient(ctx context.Context, peer *remote.Peer, L *lua.LState, options Options) (status int) {
	options.OnExit = func(code int) { status = code }
	c := New(L, options)
	c.attached = true
	s, err := c.openSession(ctx, peer)
	if err != nil {
		return 1
	}
	if s.scripted = len(peer.Scripts) > 0; !s.scripted {
		s.converse(c.door, nil)
	}
	for _, script := range peer.Scripts {
		if !s.failed && s.ctx.Err() == nil {
			s.runScript(script)
		}
	}
	c.debugger.Abandon()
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
	t, done := s.newTurn(s.console.door, nil)
	defer done()
	defer func() { s.failed = t.failed }()
	if input.Parse(script).Command != "" {
		t.execute(script)
		return
	}
	t.fail(t.touch(func() {
		t.loadRC()
		defer t.endStep()
		result := t.evaluate(script, "=(command line)")
		if !result.ok || result.input.EndsInCall {
			return
		}
		for _, value := range result.values {
			if text, isString := value.(lua.LString); isString {
				t.println(string(text))
			} else if text, err := t.format(value, unlimited(t.printing())); err != nil {
				t.fail(err)
			} else {
				t.println(text)
			}
		}
	}))
}
