package vm

import (
	"fmt"
	"iter"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// The rows of a traceback that stand for no level of their own.
const (
	TracebackTitle = "stack traceback:"
	TracebackGap   = "..."
)

// A long traceback shows the levels below the first number, and the last few.
const (
	tracebackHead = 12
	tracebackTail = 10
)

// Traceback returns 5.1's text for frames, from "stack traceback:" on.
func Traceback(frames []Frame) string {
	return traceback(TracebackRows(frames))
}

// ThreadTraceback is Traceback for the frames of thread alone, from a level on.
func ThreadTraceback(thread *lua.LState, level int) string {
	frames := appendFrames(nil, thread, 0)
	if len(frames) > 0 && hasHostBelow(thread, frames[len(frames)-1].Function) {
		frames = append(frames, Frame{Function: hostFunction(thread)})
	}
	return traceback(rows(frames, level, 0))
}

func traceback(rows iter.Seq2[string, *Frame]) string {
	var text strings.Builder
	text.WriteString(TracebackTitle)
	for row := range rows {
		text.WriteString("\n\t" + row)
	}
	return text.String()
}

// TracebackRows gives the rows below the title, each with its frame. That is nil
// for the gap and for a tail call.
func TracebackRows(frames []Frame) iter.Seq2[string, *Frame] { return rows(frames, 0, 1) }

// rows gives the levels from first on, where frames[0] is at level base.
func rows(frames []Frame, first, base int) iter.Seq2[string, *Frame] {
	end := base
	for _, frame := range frames {
		end += 1 + frame.TailCalls
	}
	gapStart, gapEnd := max(first, tracebackHead), end-tracebackTail
	if gapEnd-gapStart < 2 {
		gapStart, gapEnd = end, end
	}
	return func(yield func(string, *Frame) bool) {
		index, frameLevel := 0, base
		for level := max(first, base); level < end; level++ {
			if level == gapStart {
				if !yield(TracebackGap, nil) {
					return
				}
				level = gapEnd
			}
			for level > frameLevel+frames[index].TailCalls {
				frameLevel += 1 + frames[index].TailCalls
				index++
			}
			row, frame := "(tail call): ?", (*Frame)(nil)
			if level == frameLevel {
				row, frame = frames[index].String(), &frames[index]
			}
			if !yield(row, frame) {
				return
			}
		}
	}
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
