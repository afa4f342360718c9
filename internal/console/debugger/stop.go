package debugger

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Stop is code that waits while a person looks at it.
type Stop struct {
	Frames   []Frame // of Lua functions, innermost first
	Selected int
	Reasons  []Reason
}

// A Frame is a call in progress, at the line that steps count.
type Frame struct {
	vm.Frame
	depth int // as vm.Depth counts
}

// NewStop describes the code that is running in thread.
func NewStop(thread *lua.LState) Stop {
	var s Stop
	depth := vm.Depth(thread)
	for _, f := range vm.Stack(thread) {
		if !f.Function.IsG {
			f.Line = bytecode.StepLine(f.Function.Proto, f.PC)
			s.Frames = append(s.Frames, Frame{f, depth})
		}
		depth -= 1 + f.TailCalls
	}
	return s
}

// Depth returns the vm.Depth that a step counts from: that of the selected frame.
func (s *Stop) Depth(step Step) int {
	if step == Continue || len(s.Frames) == 0 {
		return 0
	}
	from := s.Frames[s.Selected]
	if step == Out {
		return from.depth - from.TailCalls
	}
	return from.depth
}
