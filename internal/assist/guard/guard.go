// Package guard runs code that nobody typed: the metamethods that completion
// and printing ask, and the modules that Tab loads. Such code is protected, may
// have a time budget, and is stopped before it runs a file that it should not.
package guard

import (
	"context"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	// LookBudget is how long the metamethods of one completion or hint may run together.
	LookBudget = 200 * time.Millisecond
	// loadBudget is what a module may take besides, since one that is stopped
	// halfway has done part of its work.
	loadBudget = 5 * time.Second
)

// Rules say what the code may do. Under the zero value it runs no file.
type Rules struct {
	// Installed lets it require modules other than those that a relative entry
	// of package.path leads to.
	Installed bool
	Agreed    []string      // files that it may run wherever they are
	Budget    time.Duration // for all calls together; 0 means none
}

// A Refusal is the Cause of a call that was stopped on its way to run File. That
// is empty if agreeing to a file would not help.
type Refusal struct{ File string }

func (r *Refusal) Error() string {
	if r.File == "" {
		return "it would run a file or a program"
	}
	return "it would run " + r.File
}

// A Guard makes calls in one state.
type Guard struct {
	rules Rules
	L     *lua.LState
	gates []gate // found on first use

	// Of the call in progress.
	cancel   context.CancelCauseFunc
	timer    *time.Timer // nil without a budget
	deadline time.Time
	loading  int    // how many modules are being required
	trusted  bool   // one of them is a file that was agreed to
	opened   string // a file that was read, and may not be run
}

// New returns a guard for calls on L.
func New(L *lua.LState, rules Rules) *Guard { return &Guard{rules: rules, L: L} }

// Call is vm.Call under the guard's rules.
func (g *Guard) Call(ctx context.Context, fn lua.LValue, arguments ...lua.LValue) ([]lua.LValue, *vm.Error) {
	if g.rules.Budget < 0 || ctx.Err() != nil {
		return nil, &vm.Error{Value: lua.LString("no time is left"), Cause: context.DeadlineExceeded}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	g.cancel, g.opened = cancel, ""
	if g.rules.Budget > 0 {
		g.deadline = time.Now().Add(g.rules.Budget)
		g.timer = time.AfterFunc(g.rules.Budget, func() { cancel(context.DeadlineExceeded) })
		defer func() {
			g.timer.Stop()
			if g.rules.Budget = time.Until(g.deadline); g.rules.Budget == 0 || context.Cause(ctx) == context.DeadlineExceeded {
				g.rules.Budget = -1
			}
		}()
	}
	g.closeGates()
	defer g.openGates()
	return vm.Call(ctx, g.L, fn, arguments...)
}

// First returns the first result of a Call, or Go's nil if it fails.
func (g *Guard) First(ctx context.Context, fn lua.LValue, arguments ...lua.LValue) lua.LValue {
	results, failure := g.Call(ctx, fn, arguments...)
	switch {
	case failure != nil:
		return nil
	case len(results) == 0:
		return lua.LNil
	}
	return results[0]
}

// pauseClock keeps the time until resume out of the budget.
func (g *Guard) pauseClock() (resume func()) {
	if g.timer == nil {
		return func() {}
	}
	left := time.Until(g.deadline)
	g.timer.Reset(loadBudget)
	return func() {
		g.deadline = time.Now().Add(left)
		g.timer.Reset(left)
	}
}

// refuse ends the whole call. A mere error might be caught by a module, which
// would then stay loaded without the part that it asked for.
func (g *Guard) refuse(L *lua.LState, file string) {
	refusal := &Refusal{file}
	g.cancel(refusal)
	vm.Stop(L)
	vm.Raise(L, "%v", refusal)
}
