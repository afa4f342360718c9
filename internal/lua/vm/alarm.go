package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Reasons for running code to look up.
const (
	alarmCancel    uint32 = 1 << iota // a call's context may have ended
	alarmInterrupt                    // Interrupt was called
	alarmMemory                       // it is time to measure the heap
	alarmAsk                          // a Watch has something to run
	alarmCollect                      // the collector wants a look

	alarmUrgent = alarmCancel | alarmInterrupt | alarmMemory
)

// isCalm reports whether the loop can run p after all, though its alarm is on.
func (t *thread) isCalm(p *program, frame *mirror.Frame) bool {
	return t.state.alarm.Load() == 0 && (t.hostDone == nil || t.host.Err() == nil) && !t.isTracedProgram(p, frame)
}

// attend is where the loop goes when it is not calm. It answers the alarm and,
// for as long as a hook wants to see the top frame, runs that step by step. The
// frame is about to run the instruction at pc, after the one at last.
func (t *thread) attend(p *program, frame *mirror.Frame, pc, last int) outcome {
	t.settleFrame(p, frame, pc)
	for t.sync(frame); ; pc, last = frame.PC, pc {
		frame.PC = pc + 1
		traced := t.countsQuietly() || t.beforeStep(p, frame, last)
		if next := t.step(frame); next != continued || !traced {
			return next
		}
		t.noticeContext()
	}
}

// beforeStep does all that is due before an instruction, and reports whether a hook
// wants to see the next one too.
func (t *thread) beforeStep(p *program, frame *mirror.Frame, last int) (traced bool) {
	s := t.siteOf(frame)
	s.guard()
	if t.entering = last < 0; t.state.alarm.Load()&alarmCollect != 0 {
		s.dropLeftovers(last)
	}
	asked := t.answerAlarm()
	if t.hostDone != nil && t.host.Err() != nil {
		runtimeError(t.L, t.host.Err().Error())
	}
	if traced = t.isTracedProgram(p, frame); traced && !asked { // which has stopped here already
		t.trace(frame, last)
	}
	return traced
}

// answerAlarm is called between two instructions. It reports whether a Watch has
// changed the line hook meanwhile, as it does when the code has stopped here.
func (t *thread) answerAlarm() (asked bool) {
	s := t.state
	if s.alarm.Load() == 0 {
		return false
	}
	t.checkAlarm()
	if s.alarm.And(^alarmCollect)&alarmCollect != 0 {
		s.collector.Pace(t.L)
	}
	return t.answerAsks()
}

// checkAlarm raises an error if the running code has to stop.
func (t *thread) checkAlarm() {
	s := t.state
	if s.alarm.Load()&alarmUrgent == 0 {
		return
	}
	alarm := s.alarm.And(^alarmUrgent)
	if cause := s.stopCause(); cause != nil {
		// The alarm stays on, so that code which catches the error gets no further.
		s.alarm.Or(alarmCancel | alarm&alarmMemory)
		panic(stopError(cause))
	}
	if alarm&alarmInterrupt != 0 {
		s.alarm.Or(alarm & alarmMemory)
		Throw(t.L, lua.LString(interruptedMessage))
	}
	if alarm&alarmMemory != 0 {
		t.checkMemory(0)
	}
}

// Poll raises an error if the running code has been interrupted or has passed
// its memory ceiling. Go functions call it now and then in long loops. It may
// run what a Watch asks for.
func Poll(L *lua.LState) {
	host := L.Context()
	if t := threadOf(L); t != nil {
		t.checkAlarm()
		t.answerAsks()
		if host = t.hostContext(); t.state.alarmCovers(host) {
			return
		}
	}
	if host != nil && host.Err() != nil {
		Raise(L, "%v", host.Err())
	}
}

// Interrupt makes the code running in a state from NewState raise one error,
// "interrupted!", which it may catch. Any goroutine may call it.
func Interrupt(L *lua.LState) {
	if stack, ok := mirror.ThreadOf(L).Stack.(*ownStack); ok {
		stack.state.alarm.Or(alarmInterrupt)
	}
}
