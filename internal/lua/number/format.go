// Package number converts between numbers and text by Lua 5.1's rules, which
// are those of C's printf("%.14g") and strtod.
package number

import (
	"math"
	"strconv"
)

const (
	digits       = 14   // significant digits in a number's text
	exponentFrom = 1e14 // the first integer that has more
)

// Format returns the text that tostring gives for n.
func Format(n float64) string {
	if i := int(n); float64(i) == n && 0 < i && i < 100 {
		return strconv.Itoa(i) // does not allocate
	}
	var buf [24]byte
	return string(Append(buf[:0], n))
}

// Append appends Format(n) to dst.
func Append(dst []byte, n float64) []byte {
	if i := int64(n); float64(i) == n && i != 0 && -exponentFrom < i && i < exponentFrom {
		return strconv.AppendInt(dst, i, 10)
	}
	if name := NonFinite(n); name != "" {
		if math.Signbit(n) {
			dst = append(dst, '-')
		}
		return append(dst, name...)
	}
	return strconv.AppendFloat(dst, n, 'g', digits, 64)
}

// NonFinite returns "inf" or "nan", without a sign, or "" if n is finite.
func NonFinite(n float64) string {
	switch {
	case math.IsNaN(n):
		return "nan"
	case math.IsInf(n, 0):
		return "inf"
	}
	return ""
}
