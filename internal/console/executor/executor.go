// Package executor runs jobs on whichever goroutine has a Lua state in hand,
// since only one may touch it at a time.
package executor

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrRefused means that the owner returned without running a job.
var ErrRefused = errors.New("the host did not run the console's job")

// An Executor passes jobs to the state's owner, one at a time.
type Executor struct {
	do func(job func())
	// busy keeps jobs from piling up at an owner that is slow to take them.
	busy chan struct{}
}

// New returns an Executor that calls do, which runs a job and returns when it has.
func New(do func(job func())) *Executor {
	return &Executor{do: do, busy: make(chan struct{}, 1)}
}

// Run has the owner run job. If ctx ends before the job begins, Run returns at
// once and the job never runs. A job that has begun is waited for.
func (e *Executor) Run(ctx context.Context, job func()) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	select {
	case e.busy <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	var claimed atomic.Bool
	finished, returned := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(returned)
		defer func() { <-e.busy }()
		e.do(func() {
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

// A Loop runs jobs on the goroutine that has the state in hand, such as one
// that is stopped in the middle of a Lua function.
type Loop struct {
	jobs   chan func()
	closed chan struct{}
}

// NewLoop returns a Loop and the Executor that leads to it.
func NewLoop() (*Loop, *Executor) {
	l := &Loop{jobs: make(chan func()), closed: make(chan struct{})}
	return l, New(l.do)
}

// Serve runs jobs until Close.
func (l *Loop) Serve() {
	for {
		select {
		case job := <-l.jobs:
			job()
		case <-l.closed:
			return
		}
	}
}

// ServeDuring runs jobs until work, which runs on another goroutine, returns.
func (l *Loop) ServeDuring(work func()) {
	go func() {
		defer l.Close()
		work()
	}()
	l.Serve()
}

// Close ends Serve. Later jobs are refused.
func (l *Loop) Close() { close(l.closed) }

func (l *Loop) do(job func()) {
	done := make(chan struct{})
	select {
	case l.jobs <- func() { defer close(done); job() }:
		<-done
	case <-l.closed:
	}
}
