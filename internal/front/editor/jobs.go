package editor

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/gluap-lua/gluap/internal/text/textfile"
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
	// hintPatience is how long a hint stays while the next one is awaited.
	hintPatience = 200 * time.Millisecond
)

// job is a call of a callback that may block.
type job struct {
	cancel  context.CancelFunc
	dropped bool // the answer is no longer wanted
	sturdy  bool // dropping does not cancel it, because it changes things

	done  chan struct{}
	apply func() // set before done is closed; uses the answer, on the session's goroutine
	fault any    // or what the callback panicked with
}

func (j *job) finished() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}

func (j *job) drop() {
	if j.dropped = true; !j.sturdy {
		j.cancel()
	}
}

// jobs are the calls under way.
type jobs struct {
	running []*job
	asked   *job // the one that a key asked for
	busy    bool // the last of those was late
}

func (js *jobs) dropAsked() {
	if js.asked != nil {
		js.asked.drop()
		js.asked = nil
	}
}

func (js *jobs) stop() {
	for _, j := range js.running {
		j.cancel()
	}
	deadline := time.Now().Add(stopPatience)
	for _, j := range js.running {
		select {
		case <-j.done:
		case <-time.After(time.Until(deadline)):
		}
	}
}

// start runs work on a goroutine of its own.
func (s *session) start(work func(ctx context.Context) (apply func())) *job {
	ctx, cancel := context.WithCancel(s.ctx)
	j := &job{cancel: cancel, done: make(chan struct{})}
	s.jobs.running = append(s.jobs.running, j)
	go func() {
		defer func() {
			j.fault = recover()
			close(j.done)
			s.keyboard.Wake()
		}()
		j.apply = work(ctx)
	}()
	return j
}

// collectJobs uses the answers that have come. A callback's panic goes on
// from here, where it restores the terminal on its way to Read's caller.
func (s *session) collectJobs() {
	for {
		i := slices.IndexFunc(s.jobs.running, (*job).finished)
		if i < 0 {
			return
		}
		j := s.jobs.running[i]
		s.jobs.running = slices.Delete(s.jobs.running, i, i+1)
		j.cancel()
		if j.fault != nil {
			panic(j.fault)
		}
		if j == s.jobs.asked {
			s.jobs.asked, s.jobs.busy = nil, false
		}
		if !j.dropped && j.apply != nil {
			j.apply()
		}
	}
}

// await holds keys back until j has answered, so that they act on its result.
// It gives up on a Ctrl-C before the next Enter, or if the answer is slow, and then
// reports false: the answer is still used if it comes before the next key.
func (s *session) await(j *job) bool {
	s.jobs.dropAsked()
	s.jobs.asked = j
	patience := answerPatience
	if s.jobs.busy {
		patience = busyPatience
	}
	ticks := time.NewTicker(10 * time.Millisecond)
	defer ticks.Stop()
	for began := time.Now(); time.Since(began) < patience; {
		select {
		case <-j.done:
			s.collectJobs()
			return true
		case <-s.ctx.Done():
			return false
		case <-ticks.C:
			thisInput, _, enterWaits := strings.Cut(textfile.WithLineFeeds(s.input.peek(s.ctx)), "\n")
			if s.draw() != nil || strings.Contains(thisInput, string(keyInterrupt)) {
				return false
			}
			if enterWaits {
				patience = enterPatience
			}
		}
	}
	s.jobs.busy = true
	return false
}
