package vm

import (
	"context"

	lua "github.com/yuin/gopher-lua"
)

// What a suspended thread must have to spare to be its own worker.
const (
	spareFrames    = 32
	spareRegisters = 512
)

// Suspend is for code that waits in L while a person looks at it. Until resume,
// calls on worker are free of that code's contexts, whose deadlines may pass
// meanwhile. The worker is L itself, unless its stacks are nearly full.
func Suspend(L *lua.LState) (worker *lua.LState, resume func()) {
	t := hold(L)
	s := t.state
	waiting, host := s.call, t.hostContext()
	s.call = nil
	if host != nil {
		t.setHostContext(context.WithoutCancel(host))
	}
	if worker = L; t.isCramped() {
		worker = lua.NewState(lua.Options{SkipOpenLibs: true})
		worker.G, worker.Env = L.G, L.Env
	}
	return worker, func() {
		s.call = waiting
		t.setHostContext(host)
		if s.stopCause() != nil {
			s.alarm.Or(alarmCancel)
		}
		// The hook has no other way to a thread that the host resumes from Go.
		if s.lineHook != nil {
			s.keepForLineHook(L)
		}
		t.release()
	}
}

// isCramped is false of our own threads, which have headroom after an error.
func (t *thread) isCramped() bool {
	registers := t.raw.Registers
	return t.guest != nil && (t.raw.Stack.Sp()+spareFrames > t.L.Options.CallStackSize ||
		registers.Top+spareRegisters > max(len(registers.Values), registers.MaxSize))
}
