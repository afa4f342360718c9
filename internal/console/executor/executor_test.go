package executor

import (
	"context"
	"testing"
)

func TestAJobThatWasGivenUpNeverRuns(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	jobs := make(chan func(), 1)
	e := New(func(job func()) { jobs <- job; cancel(); <-t.Context().Done() })
	if err := e.Run(ctx, func() { t.Error("it ran") }); err != context.Canceled {
		t.Errorf("got %v", err)
	}
	(<-jobs)()
}

func TestAJobThatHasBegunIsWaitedFor(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	finished := false
	err := New(func(job func()) { job() }).Run(ctx, func() { cancel(); finished = true })
	if err != nil || !finished {
		t.Errorf("got %v, finished: %v", err, finished)
	}
}

func TestAClosedLoopRefuses(t *testing.T) {
	loop, e := NewLoop()
	ran := 0
	loop.ServeDuring(func() { e.Run(t.Context(), func() { ran++ }) })
	if err := e.Run(t.Context(), func() { ran++ }); err != ErrRefused || ran != 1 {
		t.Errorf("got %v after %d jobs", err, ran)
	}
}
