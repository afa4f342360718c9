package pretty

import (
	"math"
	"strconv"
)

// appendLuaNumber appends n as a Lua expression, with finite for its digits.
func appendLuaNumber(out []byte, n float64, finite func([]byte, float64) []byte) []byte {
	switch {
	case math.IsNaN(n):
		return append(out, "0/0"...)
	case math.IsInf(n, 1):
		return append(out, "math.huge"...)
	case math.IsInf(n, -1):
		return append(out, "-math.huge"...)
	}
	return finite(out, n)
}

// appendExact appends the fewest digits that read back as the finite number n,
// in a form that both Lua and JSON accept.
func appendExact(out []byte, n float64) []byte {
	const exactIntegers = 1 << 53
	size := math.Abs(n)
	switch {
	case 1 <= size && size <= exactIntegers && n == math.Trunc(n):
		return strconv.AppendInt(out, int64(n), 10)
	case 1e-4 <= size && size < exactIntegers:
		return strconv.AppendFloat(out, n, 'f', -1, 64)
	}
	return strconv.AppendFloat(out, n, 'g', -1, 64)
}
