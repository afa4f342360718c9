package remote

import (
	"errors"
	"net"
	"slices"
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
	parcelCost = 64 // in bytes, besides its data
)

var errStalled = errors.New("the client stopped reading its output")

// An outbox writes to a connection on a goroutine of its own, so that a slow
// client does not slow the host.
type outbox struct {
	conn net.Conn
	fail func(error)

	mu      sync.Mutex
	backlog []parcel
	size    int // of backlog, in bytes
	closed  bool

	queued, written chan struct{} // signals; each holds at most one
	done            chan struct{}
}

// A parcel is an encoded message, or output that later output may still join.
type parcel struct {
	stream kind // "" for a message
	data   []byte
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
func (o *outbox) send(m message) error { return o.queue("", encode(m)) }

// queue takes output for a stream or, without one, an encoded message.
func (o *outbox) queue(stream kind, data []byte) error {
	for {
		o.mu.Lock()
		closed, full := o.closed, o.size > maxBacklog
		if !closed && !full {
			o.add(stream, data)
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

func (o *outbox) add(stream kind, data []byte) {
	n := len(o.backlog)
	if n == 0 || o.backlog[n-1].stream != stream || len(o.backlog[n-1].data)+len(data) > writeSize {
		o.backlog, o.size, n = append(o.backlog, parcel{stream: stream}), o.size+parcelCost, n+1
	}
	o.backlog[n-1].data = append(o.backlog[n-1].data, data...)
	o.size += len(data)
}

// dropFlood forgets standard output that has piled up, as a terminal does on
// Ctrl-C. Otherwise it would scroll by long after the code has stopped.
func (o *outbox) dropFlood() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.size <= 2*writeSize {
		return
	}
	o.backlog = slices.DeleteFunc(o.backlog, func(p parcel) bool {
		if p.stream == kindStdout {
			o.size -= len(p.data) + parcelCost
		}
		return p.stream == kindStdout
	})
	notify(o.written)
}

// close queues a last message. The done channel closes once that is written,
// or the connection has failed.
func (o *outbox) close(last message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.closed {
		o.add("", encode(last))
		o.closed = true
		notify(o.queued)
	}
}

func (o *outbox) deliver() {
	defer close(o.done)
	for line := o.next(); line != nil; line = o.next() {
		for piece := range slices.Chunk(line, writeSize) {
			if _, err := o.conn.Write(piece); err != nil {
				o.fail(err)
				o.close(message{Type: kindBye})
				return
			}
			notify(o.written)
		}
	}
}

// next waits for something to write, and returns nil after the last message.
func (o *outbox) next() []byte {
	o.mu.Lock()
	for len(o.backlog) == 0 {
		closed := o.closed
		o.mu.Unlock()
		if closed {
			return nil
		}
		<-o.queued
		o.mu.Lock()
	}
	first := o.backlog[0]
	o.backlog[0], o.backlog = parcel{}, o.backlog[1:]
	o.size -= len(first.data) + parcelCost
	o.mu.Unlock()
	if first.stream == "" {
		return first.data
	}
	return encode(message{Type: first.stream, Text: text(first.data)})
}

func notify(signal chan struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}
