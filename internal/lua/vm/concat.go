package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/number"
)

// concat joins the registers from B to last. It works from the right, and keeps
// the result so far in the last register that is left.
func (s *site) concat(last int) outcome {
	for first := s.B(); last > first; {
		start := last + 1
		for start > first && isText(s.get(start-1)) {
			start--
		}
		if start < last {
			parts := s.registers.Values[s.frame.LocalBase+start : s.frame.LocalBase+last+1]
			size, _ := joinedSize(parts)
			Reserve(s.L, size)
			s.set(start, s.join(parts, size))
			last = start
			continue
		}
		left, right := s.get(last-1), s.get(last)
		if handler := eitherHandler(s.L, left, right, "__concat"); !isNil(handler) {
			s.setNumber(s.scratch(), float64(last-1))
			return s.callHandler(handler, left, right)
		}
		if isText(left) {
			return s.reject("concatenate", last, right)
		}
		return s.reject("concatenate", last-1, left)
	}
	return s.set(s.A(), s.get(s.B()))
}

// quickConcat returns Go's nil unless the operands are texts of a modest size.
func (t *thread) quickConcat(frame *mirror.Frame, in *instruction) lua.LValue {
	parts := t.registers.Values[frame.LocalBase+int(in.b) : frame.LocalBase+int(in.c)+1]
	if size, ok := joinedSize(parts); ok && size < largeAllocation {
		return t.join(parts, size)
	}
	return nil
}

func isText(value lua.LValue) bool {
	switch value.(type) {
	case lua.LString, lua.LNumber:
		return true
	}
	return false
}

func asText(value lua.LValue) (string, bool) {
	if n, ok := value.(lua.LNumber); ok {
		return number.Format(float64(n)), true
	}
	text, ok := value.(lua.LString)
	return string(text), ok
}

// joinedSize returns a size that parts fit in, and whether they are all texts.
func joinedSize(parts []lua.LValue) (size int, ok bool) {
	const longestNumeral = 24
	for _, part := range parts {
		switch part := part.(type) {
		case lua.LString:
			size += len(part)
		case lua.LNumber:
			size += longestNumeral
		default:
			return 0, false
		}
	}
	return size, true
}

// join allocates once, whatever the number of parts.
func (t *thread) join(parts []lua.LValue, size int) lua.LValue {
	t.state.charge(valueBytes + size)
	var space [128]byte
	if size <= len(space) {
		text := space[:0]
		for _, part := range parts {
			if s, ok := part.(lua.LString); ok {
				text = append(text, s...)
			} else {
				text = number.Append(text, AsWritten(t.L, part.(lua.LNumber)))
			}
		}
		return lua.LString(text)
	}
	var text strings.Builder
	text.Grow(size)
	for _, part := range parts {
		if s, ok := part.(lua.LString); ok {
			text.WriteString(string(s))
		} else {
			text.Write(number.Append(space[:0], AsWritten(t.L, part.(lua.LNumber))))
		}
	}
	return lua.LString(text.String())
}
