package editor

import (
	"sync"
	"time"
)

const (
	// quickInput is how long an input may run before a Ctrl-C that came with it
	// counts against it, and not against the text that is typed next.
	quickInput = 100 * time.Millisecond
	// unclaimedInput is how long running code has to read what was typed ahead.
	// A terminal's queue cannot be searched without emptying it.
	unclaimedInput = 1200 * time.Millisecond
)

// typeAheadWatch owns the editor's input between two Reads.
type typeAheadWatch struct {
	mu    sync.Mutex
	timer *time.Timer
}

func (w *typeAheadWatch) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.timer != nil {
		w.timer.Stop()
		w.timer = nil
	}
}

func (w *typeAheadWatch) after(delay time.Duration, look func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	var timer *time.Timer
	timer = time.AfterFunc(delay, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		if w.timer == timer {
			look()
		}
	})
	w.timer = timer
}

// WatchTypeAhead calls interrupt if the input that Read has just returned runs
// for long, and a Ctrl-C came right behind it. The terminal was still raw then,
// so it sent no signal. The next Read ends the watch, and so does a nil interrupt.
func (e *Editor) WatchTypeAhead(interrupt func()) {
	e.watch.stop()
	in := &e.memory.input
	if interrupt == nil || in.Keyboard == nil {
		return
	}
	queued, delay := in.Keyboard.Unread(), quickInput
	switch {
	case in.InterruptPending():
		queued = 0
	case queued == 0:
		return
	case queued > 1:
		delay = unclaimedInput
	}
	e.watch.after(delay, func() {
		if in.TakeQueued(queued); in.TakeInterrupt() {
			interrupt()
		}
	})
}
