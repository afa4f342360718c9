package operator

import (
	"math/bits"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// Measure sets A to the length of B.
func Measure(L *lua.LState) int {
	s, operands := enter(L)
	var length lua.LValue
	switch value := s.get(operands.B()).(type) {
	case *lua.LTable:
		length = mirror.Number(L, float64(Length(value)))
	case lua.LString:
		length = mirror.Number(L, float64(len(value)))
	default:
		if length = s.metamethod("__len", value, lua.LNil); length == nil {
			s.reject("get length of", operands.B(), value)
		}
	}
	s.set(operands.A(), length)
	return 0
}

// Length returns #t: an index whose value is not nil, while the next one's is.
// LTable.Len takes time in proportion to the nils at the end; this takes
// logarithmic time at worst.
//
// A table with holes has several such borders. Programs count on Lua 5.1's
// choice in two cases, which this keeps to: a constructor's last item counts,
// as in {nil, nil, 3}, and a key stored far beyond the others does not.
func Length(t *lua.LTable) int {
	inside := mirror.TableOf(t)
	array := inside.Array
	n := len(array)
	if n == 0 {
		return 0
	}
	if isNil(array[n-1]) {
		if n < cap(array) {
			// Search where 5.1 would, whose arrays grow to a power of two.
			n = min(1<<bits.Len(uint(n-1)), max(n, lua.MaxArrayIndex-1))
		}
		return borderBetween(t, 0, n)
	}
	// Constructors leave no spare room, and growth mostly does.
	dense := n == cap(array) || n == 1 || !isNil(array[n-2]) && !isNil(array[(n-1)/2])
	if !dense {
		return borderAfter(t, 0)
	}
	if n+1 < lua.MaxArrayIndex {
		return n
	}
	return borderAfter(t, n)
}

func isNil(value lua.LValue) bool { return mirror.Identical(value, lua.LNil) }

func has(t *lua.LTable, index int) bool {
	if index < lua.MaxArrayIndex {
		return !isNil(t.RawGetInt(index))
	}
	return mirror.TableOf(t).Dict[lua.LNumber(index)] != nil
}

// borderAfter doubles an index until it finds a nil, and searches the last gap.
func borderAfter(t *lua.LTable, present int) int {
	absent := present + 1
	for ; has(t, absent); present, absent = absent, 2*absent {
		if absent >= 1<<30 {
			// Only a table made for the purpose gets here. Count from its start.
			for present = 0; has(t, present+1); present++ {
			}
			return present
		}
	}
	return borderBetween(t, present, absent)
}

func borderBetween(t *lua.LTable, present, absent int) int {
	for absent-present > 1 {
		if middle := present + (absent-present)/2; has(t, middle) {
			present = middle
		} else {
			absent = middle
		}
	}
	return present
}
