//go:build unix

package tty

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// poller waits for input on a descriptor, or for another goroutine's call.
type poller struct {
	fd      int
	alarmFD int // readable once wake has been called
	alarm   *os.File
	button  *os.File // the other end of alarm
}

func newPoller(fd int) (*poller, error) {
	alarm, button, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	alarmFD, _ := descriptor(alarm)
	return &poller{fd: fd, alarmFD: int(alarmFD), alarm: alarm, button: button}, nil
}

// wait reports whether a read would return at once. It may give up early.
// A negative timeout is no limit.
func (p *poller) wait(timeout time.Duration) (bool, error) {
	readable, woken, err := waitForEither(p.fd, p.alarmFD, timeout)
	if errors.Is(err, unix.EINTR) {
		return false, nil
	}
	if woken {
		var calls [256]byte
		_, err = p.alarm.Read(calls[:])
	}
	return readable, err
}

// wake ends the current or next wait. After close it does nothing.
func (p *poller) wake() { _, _ = p.button.Write([]byte{0}) }

func (p *poller) close() {
	p.button.Close()
	p.alarm.Close()
}

func pollEither(first, second int, timeout time.Duration) (firstReady, secondReady bool, err error) {
	milliseconds := -1
	if timeout >= 0 {
		milliseconds = int((timeout + time.Millisecond - 1) / time.Millisecond)
	}
	fds := []unix.PollFd{{Fd: int32(first), Events: unix.POLLIN}, {Fd: int32(second), Events: unix.POLLIN}}
	_, err = unix.Poll(fds, milliseconds)
	return fds[0].Revents != 0, fds[1].Revents != 0, err
}

// queued counts the bytes that can be read from fd without waiting.
func queued(fd int) int {
	n, err := unix.IoctlGetInt(fd, ioctlQueued)
	if err != nil {
		return 0
	}
	return int(int32(n))
}

// readPolling reads a line without ever blocking in a read. It reports false
// if the source has no descriptor, or a buffer that it cannot see into.
func (l *Lines) readPolling(ctx context.Context) (fragment, bool) {
	fd, ok := descriptor(l.source)
	buffer, buffered := l.source.(interface{ Buffered() int })
	if _, mayBuffer := l.source.(io.ByteReader); !ok || mayBuffer && !buffered {
		return fragment{}, false
	}
	known := 0
	return l.readLine(func() error {
		if buffered && buffer.Buffered() > 0 {
			return nil
		}
		if known <= 0 || buffered {
			if known = queued(int(fd)); known <= 0 {
				return awaitInput(ctx, int(fd))
			}
		}
		known--
		return nil
	}), true
}

func awaitInput(ctx context.Context, fd int) error {
	p, err := newPoller(fd)
	if err != nil {
		return err
	}
	defer p.close()
	defer context.AfterFunc(ctx, p.wake)()
	for {
		readable, err := p.wait(-1)
		if ctx.Err() != nil {
			return errCalledOff
		}
		if readable || err != nil {
			return err
		}
	}
}
