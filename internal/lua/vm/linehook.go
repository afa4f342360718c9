package vm

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A LineHook is the debugger's hook.
type LineHook = func(thread *lua.LState, fn *lua.LFunction, line int)

// maxVerdicts keeps a program that loads code all the time from piling them up.
const maxVerdicts = 10000

// lineTracing is a state's line hook, and what goes with it.
type lineTracing struct {
	lineHook   LineHook
	returnHook func(thread *lua.LState, results []lua.LValue)
	inLineHook bool
	lineGuests []*thread // held for the line hook
	traceEpoch int       // changes with the hook, to outdate every tracer

	filter   func(*lua.FunctionProto) bool
	verdicts map[*lua.FunctionProto]bool
	// unwanted has programs that the filter turned down, each at its tag, where
	// the loop finds it at next to no cost. It is nil without a line hook.
	unwanted *[256]*program
}

// SetLineHook makes every thread of L's state call hook before each new line,
// and before a line that a loop repeats. The hook is not called from within
// itself. A nil hook removes it, and its filter.
func SetLineHook(L *lua.LState, hook LineHook) {
	t := hold(L)
	defer t.release()
	s := t.state
	wasSet := s.lineHook != nil
	s.lineHook = hook
	s.traceEpoch++
	switch {
	case hook == nil:
		for _, guest := range s.lineGuests {
			guest.release()
		}
		s.lineGuests, s.filter, s.verdicts, s.unwanted = nil, nil, nil, nil
	case !wasSet:
		s.unwanted = new([256]*program)
		if main := L.G.MainThread; main != nil {
			s.keepForLineHook(main)
		}
		fallthrough
	default:
		for thread := L; thread != nil; thread = thread.Parent {
			s.keepForLineHook(thread)
		}
	}
}

func (s *state) keepForLineHook(thread *lua.LState) {
	if t := threadOf(thread); t == nil || t.guest != nil && !slices.Contains(s.lineGuests, t) {
		s.lineGuests = append(s.lineGuests, holdWith(thread, s))
	}
}

// SetLineFilter keeps the line hook, which must be set, to the functions that
// wants accepts; the others run at full speed. Its answers are remembered until
// the next call. A nil filter accepts all.
func SetLineFilter(L *lua.LState, wants func(*lua.FunctionProto) bool) {
	if s := stateOf(L); s != nil && s.lineHook != nil {
		s.filter, s.verdicts = wants, nil
		clear(s.unwanted[:])
		s.traceEpoch++
	}
}

// SetReturnHook has hook called before a function returns that the line hook,
// which must be set, sees. The results are good only during that call.
func SetReturnHook(L *lua.LState, hook func(thread *lua.LState, results []lua.LValue)) {
	if s := stateOf(L); s != nil {
		s.returnHook = hook
	}
}

// JustCalled tells a line hook or an Ask whether the code is at the start of a
// call, rather than at a line that a loop has come back to.
func JustCalled(thread *lua.LState) bool { return threadOf(thread).entering }

// mayTrace is false if the line hook is sure not to want p.
func (s *state) mayTrace(p *program) bool { return s.unwanted != nil && s.unwanted[p.tag] != p }

// watchesLines reports whether the line hook wants to see a function now.
func (s *state) watchesLines(proto *lua.FunctionProto) bool {
	if s.lineHook == nil || s.inLineHook || s.filter == nil {
		return s.lineHook != nil && !s.inLineHook
	}
	wanted, known := s.verdicts[proto]
	if !known {
		if s.verdicts == nil || len(s.verdicts) == maxVerdicts {
			s.verdicts = map[*lua.FunctionProto]bool{}
		}
		wanted = s.filter(proto)
		s.verdicts[proto] = wanted
	}
	if p := programOf(proto); p != nil && !wanted {
		s.unwanted[p.tag] = p
	}
	return wanted
}

func (t *thread) traceLine(frame *mirror.Frame, last int, arrived bool) {
	fn := frame.Function
	if line := bytecode.StepLine(fn.Proto, frame.PC-1); arrived || line != bytecode.StepLine(fn.Proto, last) {
		t.entering = last < 0
		t.callDebugger(func() { t.state.lineHook(t.L, fn, line) })
	}
}

func (t *thread) traceReturn(frame *mirror.Frame, results []lua.LValue) {
	if s := t.state; s.returnHook != nil && s.watchesLines(frame.Function.Proto) {
		t.callDebugger(func() { s.returnHook(t.L, results) })
	}
}

func (t *thread) callDebugger(hook func()) {
	t.state.inLineHook, t.tracer.busy = true, true
	defer func() { t.state.inLineHook, t.tracer.busy = false, false }()
	hook()
	Stop(t.L) // the hook may have ended the call; its line must not run
}
