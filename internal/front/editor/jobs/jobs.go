// Package jobs runs the editor's callbacks that may block, so that typing goes on
// meanwhile. Their answers are used on the editor's own goroutine.
package jobs

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

const (
	// answerPatience is how long keys are held back for a callback's answer.
	answerPatience = 500 * time.Millisecond
	// busyPatience replaces it after an answer has failed to come in time.
	busyPatience = 30 * time.Millisecond
	// enterPatience replaces both while an Enter waits, which would run half a name.
	enterPatience = 3 * time.Second
	// stopPatience is how long Read waits for cancelled callbacks to return.
	stopPatience = 100 * time.Millisecond
)

// A Job is a call of a callback that may block.
type Job struct {
	cancel  context.CancelFunc
	dropped bool
	Sturdy  bool // dropping does not cancel it, because it changes things

	done  chan struct{}
	apply func() // set before done is closed; uses the answer, on the editor's goroutine
	fault any    // or what the callback panicked with
}

// Finished reports whether the callback has returned.
func (j *Job) Finished() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}

// Dropped reports whether Drop has been called.
func (j *Job) Dropped() bool { return j.dropped }

// Drop says that the answer is no longer wanted.
func (j *Job) Drop() {
	if j.dropped = true; !j.Sturdy {
		j.cancel()
	}
}

// A Runner holds the calls under way.
type Runner struct {
	ctx    context.Context
	input  *keys.Reader
	redraw func() error

	running []*Job
	asked   *Job // the one that a key asked for
	busy    bool // the last of those was late
}

// NewRunner returns a Runner whose calls end with ctx. While it waits for one, it
// keeps the screen fresh with redraw.
func NewRunner(ctx context.Context, input *keys.Reader, redraw func() error) *Runner {
	return &Runner{ctx: ctx, input: input, redraw: redraw}
}

// Asking reports whether the answer to the last key is still on the way.
func (r *Runner) Asking() bool { return r.asked != nil }

// DropAsked gives that answer up.
func (r *Runner) DropAsked() {
	if r.asked != nil {
		r.asked.Drop()
		r.asked = nil
	}
}

// Stop cancels all calls, and gives them a moment to return.
func (r *Runner) Stop() {
	for _, j := range r.running {
		j.cancel()
	}
	deadline := time.Now().Add(stopPatience)
	for _, j := range r.running {
		select {
		case <-j.done:
		case <-time.After(time.Until(deadline)):
		}
	}
}

// Start runs work on a goroutine of its own.
func (r *Runner) Start(work func(ctx context.Context) (apply func())) *Job {
	ctx, cancel := context.WithCancel(r.ctx)
	j := &Job{cancel: cancel, done: make(chan struct{})}
	r.running = append(r.running, j)
	wake := r.input.Keyboard.Wake
	go func() {
		defer func() {
			j.fault = recover()
			close(j.done)
			wake()
		}()
		j.apply = work(ctx)
	}()
	return j
}

// Collect uses the answers that have come. A callback's panic goes on
// from here, where it restores the terminal on its way to Read's caller.
func (r *Runner) Collect() {
	for {
		i := slices.IndexFunc(r.running, (*Job).Finished)
		if i < 0 {
			return
		}
		j := r.running[i]
		r.running = slices.Delete(r.running, i, i+1)
		j.cancel()
		if j.fault != nil {
			panic(j.fault)
		}
		if j == r.asked {
			r.asked, r.busy = nil, false
		}
		if !j.dropped && j.apply != nil {
			j.apply()
		}
	}
}

// Await holds keys back until j has answered, so that they act on its result.
// It gives up on a Ctrl-C before the next Enter, or if the answer is slow, and then
// reports false: the answer is still used if it comes before the next key.
func (r *Runner) Await(j *Job) bool {
	r.DropAsked()
	r.asked = j
	patience := answerPatience
	if r.busy {
		patience = busyPatience
	}
	// Ticks are counted, so that a pause of the whole process is not held against j.
	const tick = 10 * time.Millisecond
	ticks := time.NewTicker(tick)
	defer ticks.Stop()
	for waited := time.Duration(0); waited < patience; waited += tick {
		select {
		case <-j.done:
			r.Collect()
			return true
		case <-r.ctx.Done():
			return false
		case <-ticks.C:
			thisInput, _, enterWaits := strings.Cut(r.input.Peek(r.ctx), "\n")
			if r.redraw() != nil || strings.Contains(thisInput, string(keys.Interrupt)) {
				return false
			}
			if enterWaits {
				patience = enterPatience
			}
		}
	}
	r.busy = true
	return false
}
