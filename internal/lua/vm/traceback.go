package vm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// A long traceback shows the levels below the first number, and the last few.
const (
	tracebackHead = 12
	tracebackTail = 10
)

// Traceback returns 5.1's text for frames, from "stack traceback:" on.
func Traceback(frames []Frame) string {
	return traceback(frames, 0, 1)
}

// ThreadTraceback is Traceback for the frames of thread alone, from a level on.
func ThreadTraceback(thread *lua.LState, level int) string {
	frames := appendFrames(nil, thread, 0)
	if len(frames) > 0 && hasHostBelow(thread, frames[len(frames)-1].Function) {
		frames = append(frames, Frame{Function: hostFunction(thread)})
	}
	return traceback(frames, level, 0)
}

// traceback writes the levels from first on, where frames[0] is at level base.
func traceback(frames []Frame, first, base int) string {
	end := base
	for _, frame := range frames {
		end += 1 + frame.TailCalls
	}
	gapStart, gapEnd := max(first, tracebackHead), end-tracebackTail
	if gapEnd-gapStart < 2 {
		gapStart, gapEnd = end, end
	}

	var text strings.Builder
	text.WriteString("stack traceback:")
	index, frameLevel := 0, base
	for level := max(first, base); level < end; level++ {
		if level == gapStart {
			text.WriteString("\n\t...")
			level = gapEnd
		}
		for level > frameLevel+frames[index].TailCalls {
			frameLevel += 1 + frames[index].TailCalls
			index++
		}
		if level > frameLevel {
			text.WriteString("\n\t(tail call): ?")
		} else {
			text.WriteString("\n\t" + frames[index].String())
		}
	}
	return text.String()
}

// String returns the frame's line in a traceback.
func (f Frame) String() string {
	place := "[C]:"
	if !f.Function.IsG {
		place = f.Function.Proto.SourceName + ":"
		if f.Line > 0 {
			place += fmt.Sprint(f.Line, ":")
		}
	}
	switch proto := f.Function.Proto; {
	case f.Name != "":
		return place + " in function '" + f.Name + "'"
	case f.Function.IsG:
		return place + " ?"
	case proto.LineDefined == 0:
		return place + " in main chunk"
	default:
		return fmt.Sprintf("%s in function <%s:%d>", place, proto.SourceName, proto.LineDefined)
	}
}
