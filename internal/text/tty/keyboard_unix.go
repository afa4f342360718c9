//go:build unix

package tty

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
)

func understandsEscapes(uintptr) bool { return true }

// Keyboard is a terminal's input, held in raw mode until Close.
// Wake and Restore may be called from any goroutine.
type Keyboard struct {
	fd     int
	poller *poller
	known  int // bytes seen in the terminal's queue and not yet read
	early  int // those of them that were there before raw mode

	signals   chan os.Signal
	watching  sync.WaitGroup
	continued atomic.Bool

	mu     sync.Mutex
	normal *unix.Termios // the mode to go back to; nil while it is in force
}

// Grab puts the terminal in raw mode.
func (t *Terminal) Grab() (*Keyboard, error) {
	poller, err := newPoller(int(t.in))
	if err != nil {
		return nil, err
	}
	k := &Keyboard{fd: int(t.in), poller: poller, signals: make(chan os.Signal, 4)}
	if err := k.Raw(); err != nil {
		poller.close()
		return nil, err
	}
	signal.Notify(k.signals, unix.SIGWINCH, unix.SIGCONT)
	k.watching.Go(func() {
		for received := range k.signals {
			if received == unix.SIGCONT {
				k.continued.Store(true)
			}
			k.Wake()
		}
	})
	return k, nil
}

// Close restores the terminal and the process's signal handling.
func (k *Keyboard) Close() {
	k.Restore()
	signal.Stop(k.signals)
	close(k.signals)
	k.poller.close()
	k.watching.Wait()
}

// Raw enters raw mode, keeping what has been typed. Output is still
// processed, so that lines which others print start at the margin.
func (k *Keyboard) Raw() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.normal == nil {
		// In the background the mode is the shell's, and not one to go back to.
		// Draining stops the job until it is in the foreground.
		if own, foreground := k.job(); own && !foreground {
			_ = drain(k.fd) // setting the mode fails likewise
		}
		normal, err := unix.IoctlGetTermios(k.fd, ioctlGetMode)
		if err != nil {
			return err
		}
		k.normal = normal
	}
	raw := *k.normal
	raw.Iflag &^= unix.BRKINT | unix.ISTRIP | unix.IGNCR | unix.IXON
	// With both flags the terminal swaps CR and LF, and Read swaps them back.
	// Lines typed ahead for the next reader thus end in LF, as it expects.
	raw.Iflag |= unix.ICRNL | unix.INLCR
	raw.Lflag &^= unix.ECHO | unix.ECHONL | unix.ICANON | unix.ISIG | unix.IEXTEN
	raw.Cc[unix.VMIN], raw.Cc[unix.VTIME] = 1, 0
	err := unix.IoctlSetTermios(k.fd, ioctlSetMode, &raw)
	k.known = queued(k.fd)
	k.early = k.known
	return err
}

// Restore gives the terminal its normal mode back.
func (k *Keyboard) Restore() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.normal != nil {
		_ = unix.IoctlSetTermios(k.fd, ioctlSetMode, k.normal) // fails only if the terminal is gone
		k.normal = nil
	}
}

// Wait reports whether Read has something to return. It gives up after
// timeout, unless that is negative, and on Wake, a resize or a resume.
func (k *Keyboard) Wait(timeout time.Duration) (bool, error) {
	if k.known > 0 {
		return true, nil
	}
	readable, err := k.poller.wait(timeout)
	if readable {
		k.known = queued(k.fd)
	}
	return readable, err
}

// Wake ends the current or next Wait.
func (k *Keyboard) Wake() { k.poller.wake() }

// Queued reports whether more input had arrived along with what was last read.
func (k *Keyboard) Queued() bool { return k.known > 0 }

// Unread counts the bytes that Read could take without waiting, also after Close.
func (k *Keyboard) Unread() int { return queued(k.fd) }

// Read takes input after a successful Wait. It may return nothing.
func (k *Keyboard) Read(p []byte) (int, error) {
	n, err := unix.Read(k.fd, p)
	switch {
	case errors.Is(err, unix.EINTR), errors.Is(err, unix.EAGAIN):
		k.known = 0
		return 0, nil
	case errors.Is(err, unix.EIO), err == nil && n == 0:
		return 0, io.EOF // hung up
	case err != nil:
		return 0, err
	}
	for i, b := range p[:n] {
		switch {
		case b == '\r':
			p[i] = '\n'
		case b == '\n':
			p[i] = '\r'
		case b == 0 && i < k.early:
			p[i] = 'D' & 0x1f // Linux queues a Ctrl-D typed in normal mode as NUL
		}
	}
	k.known, k.early = max(k.known-n, 0), max(k.early-n, 0)
	return n, nil
}

// CanSuspend reports whether this process is the terminal's foreground job.
func (k *Keyboard) CanSuspend() bool {
	_, foreground := k.job()
	return foreground
}

// job reports whether the terminal controls this process, and if so whether
// the process is in its foreground.
func (k *Keyboard) job() (own, foreground bool) {
	group, err := unix.IoctlGetInt(k.fd, unix.TIOCGPGRP)
	ours, _ := unix.Getpgid(0)
	return err == nil, err == nil && int(int32(group)) == ours
}

// Suspend stops the job as Ctrl-Z does, and returns when it runs again.
func (k *Keyboard) Suspend() {
	if unix.Kill(0, unix.SIGTSTP) != nil {
		return
	}
	// The stop comes a moment later, or never if no shell controls the job.
	for range 200 {
		if k.Continued() {
			return
		}
		time.Sleep(time.Millisecond)
	}
}

// Continued reports, once, that the process was stopped and runs again.
func (k *Keyboard) Continued() bool { return k.continued.Swap(false) }
