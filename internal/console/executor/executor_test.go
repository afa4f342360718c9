package executor

import (
	"context"
	"testing"
)

func TestAJobThatWasGivenUpNeverRuns(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	jobs := make(chan func(), 1)
	d := New(func(job func()) { jobs <- job; cancel(); <-t.Context().Done() })
	if err := d.Run(ctx, func() { t.Error("it ran") }); err != context.Canceled {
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

func TestAReleasedHolderRefuses(t *testing.T) {
	holder, d := NewHolder()
	ran := 0
	holder.ServeDuring(func() { d.Run(t.Context(), func() { ran++ }) })
	if err := d.Run(t.Context(), func() { ran++ }); err != ErrRefused || ran != 1 {
		t.Errorf("got %v after %d jobs", err, ran)
	}
}
