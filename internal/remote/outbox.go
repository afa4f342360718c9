package remote

import (
	"errors"
	"net"
	"sync"
	"time"
)

const (
	// maxBacklog is how much may wait for a client before senders wait too.
	maxBacklog = 16 << 20
	// stallLimit is how long a sender, who may be holding the host's state, waits
	// for a client that takes nothing.
	stallLimit = 250 * time.Millisecond
	writeSize  = 64 << 10
)

var errStalled = errors.New("the client stopped reading its output")

// An outbox writes to a connection on a goroutine of its own, so that a slow
// client does not slow the host.
type outbox struct {
	conn net.Conn
	fail func(error)

	mu      sync.Mutex
	backlog []byte
	closed  bool

	queued, written chan struct{} // signals; each holds at most one
	done            chan struct{}
}

func newOutbox(conn net.Conn, fail func(error)) *outbox {
	o := &outbox{
		conn: conn, fail: fail,
		queued: make(chan struct{}, 1), written: make(chan struct{}, 1), done: make(chan struct{}),
	}
	go o.deliver()
	return o
}

// send queues m. It fails only if the client is gone or has stalled.
func (o *outbox) send(m message) error {
	line := encode(m)
	for {
		o.mu.Lock()
		closed, full := o.closed, len(o.backlog) > maxBacklog
		if !closed && !full {
			o.backlog = append(o.backlog, line...)
		}
		o.mu.Unlock()
		switch {
		case closed:
			return net.ErrClosed
		case !full:
			notify(o.queued)
			return nil
		}
		select {
		case <-o.written:
		case <-time.After(stallLimit):
			o.fail(errStalled)
			o.close(message{Type: kindBye, Status: 1, Error: errStalled.Error()})
		}
	}
}

// close queues a last message. The done channel closes once that is written,
// or the connection has failed.
func (o *outbox) close(last message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.closed {
		o.backlog, o.closed = append(o.backlog, encode(last)...), true
		notify(o.queued)
	}
}

func (o *outbox) deliver() {
	defer close(o.done)
	for {
		o.mu.Lock()
		size := min(len(o.backlog), writeSize)
		piece, closed := o.backlog[:size], o.closed
		if o.backlog = o.backlog[size:]; len(o.backlog) == 0 {
			o.backlog = nil
		}
		o.mu.Unlock()

		if size == 0 {
			if closed {
				return
			}
			<-o.queued
			continue
		}
		if _, err := o.conn.Write(piece); err != nil {
			o.fail(err)
			o.close(message{Type: kindBye})
			return
		}
		notify(o.written)
	}
}

func notify(signal chan struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}
