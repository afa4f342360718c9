package states

import (
	"runtime"
	"sync/atomic"
)

// A gate lets the host use a state without its mutex, for as long as nobody
// else wants the state or looks at it. Whoever does shuts the gate, and the end
// of the next turn opens it again.
type gate struct{ position atomic.Uint32 }

const (
	shut     = iota // the mutex rules
	open            // the state is idle
	entering        // the host has it, and is writing down the use
	entered
)

// enter takes an idle state. The caller may not block until it calls show.
func (g *gate) enter() bool { return g.position.CompareAndSwap(open, entering) }

// show lets others read what has been written since enter.
func (g *gate) show() { g.position.Store(entered) }

// exit gives the state back. It fails if the gate has been shut meanwhile.
func (g *gate) exit() bool { return g.position.CompareAndSwap(entered, open) }

// reopen needs the mutex, and a state that is idle.
func (g *gate) reopen() { g.position.Store(open) }

// close needs the mutex. It returns the position before, which is not entering.
func (g *gate) close() uint32 {
	for {
		switch was := g.position.Load(); {
		case was == entering:
			runtime.Gosched()
		case was == shut || g.position.CompareAndSwap(was, shut):
			return was
		}
	}
}
