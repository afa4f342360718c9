package operator

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// longString is the size from which a result is checked against the memory limit.
const longString = 1 << 16

// Concat sets A to the concatenation of the registers B to C. It works from the
// right, and keeps the result so far in the last register that is left.
func Concat(L *lua.LState) int {
	s, operands := enter(L)
	first, last := operands.B(), operands.C()
	for last > first {
		registers := s.registers()
		start := last + 1
		for start > first && isText(registers[start-1]) {
			start--
		}
		if start < last {
			registers[start] = s.join(registers[start : last+1])
			last = start
			continue
		}
		left, right := registers[last-1], registers[last]
		result := s.metamethod("__concat", left, right)
		if result == nil && isText(left) {
			s.reject("concatenate", last, right)
		} else if result == nil {
			s.reject("concatenate", last-1, left)
		}
		last--
		s.set(last, result)
	}
	s.set(operands.A(), s.get(first))
	return 0
}

func isText(value lua.LValue) bool {
	switch value.(type) {
	case lua.LString, lua.LNumber:
		return true
	}
	return false
}

// join makes one allocation of the right size, whatever the number of parts.
func (s site) join(parts []lua.LValue) lua.LValue {
	var space [64]byte
	numerals, size := space[:0], 0 // each numeral follows a byte with its length
	for _, part := range parts {
		if text, ok := part.(lua.LString); ok {
			size += len(text)
			continue
		}
		start := len(numerals)
		numerals = number.Append(append(numerals, 0), float64(part.(lua.LNumber)))
		numerals[start] = byte(len(numerals) - start - 1)
		size += int(numerals[start])
	}
	if size >= longString {
		s.hide()
		vm.Reserve(s.L, size)
	}
	var result strings.Builder
	result.Grow(size)
	for _, part := range parts {
		if text, ok := part.(lua.LString); ok {
			result.WriteString(string(text))
			continue
		}
		end := 1 + int(numerals[0])
		result.Write(numerals[1:end])
		numerals = numerals[end:]
	}
	return lua.LString(result.String())
}
