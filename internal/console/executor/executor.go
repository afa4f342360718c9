// Package executor is the one way in to a Lua state, which only one goroutine may
// touch at a time. A Door hands jobs to whoever owns the state; a Holder is
// such an owner.
package executor

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrRefused means that the owner returned without running a job.
var ErrRefused = errors.New("the host did not run the console's job")

// A Door passes jobs to the state's owner, one at a time.
type Door struct {
	do func(job func())
	// busy keeps jobs from piling up at an owner that is slow to take them.
	busy chan struct{}
}

// New returns a Door to do, which runs a job and returns when it has.
func New(do func(job func())) *Door {
	return &Door{do: do, busy: make(chan struct{}, 1)}
}

// Run has the owner run job. If ctx ends before the job begins, Run returns at
// once and the job never runs. A job that has begun is waited for.
func (d *Door) Run(ctx context.Context, job func()) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	select {
	case d.busy <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	var claimed atomic.Bool
	finished, returned := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(returned)
		defer func() { <-d.busy }()
		d.do(func() {
			if claimed.CompareAndSwap(false, true) {
				defer close(finished)
				job()
			}
		})
	}()
	select {
	case <-returned:
	case <-ctx.Done():
	}
	if !claimed.CompareAndSwap(false, true) {
		<-finished
		return nil
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return ErrRefused
}

// A Holder runs jobs on the goroutine that has the state in hand, such as one
// that is stopped in the middle of a Lua function.
type Holder struct {
	jobs     chan func()
	released chan struct{}
}

// NewHolder returns a Holder and the Door that leads to it.
func NewHolder() (*Holder, *Door) {
	h := &Holder{jobs: make(chan func()), released: make(chan struct{})}
	return h, New(h.do)
}

// Serve runs jobs until Release.
func (h *Holder) Serve() {
	for {
		select {
		case job := <-h.jobs:
			job()
		case <-h.released:
			return
		}
	}
}

// ServeDuring runs jobs until work, which runs on another goroutine, returns.
func (h *Holder) ServeDuring(work func()) {
	go func() {
		defer h.Release()
		work()
	}()
	h.Serve()
}

// Release ends Serve. Later jobs are refused.
func (h *Holder) Release() { close(h.released) }

func (h *Holder) do(job func()) {
	done := make(chan struct{})
	select {
	case h.jobs <- func() { defer close(done); job() }:
		<-done
	case <-h.released:
	}
}
