package number

import (
	"math"
	"strconv"
	"strings"
)

// ParseLuaJIT is Parse by LuaJIT's rules, which add binary numerals such as
// "0b101" and refuse a zero byte.
func ParseLuaJIT(text string) (float64, bool) {
	if n, ok := Parse(text); ok {
		return n, !strings.ContainsAny(text, "\x00(")
	}
	text = strings.Trim(text, " \t\n\v\f\r")
	numeral := text[skipSign(text, 0):]
	if !hasPrefixFold(numeral, "0b") {
		return 0, false
	}
	n, err := strconv.ParseUint(numeral[len("0b"):], 2, 64)
	if text[0] == '-' {
		return -float64(n), err == nil
	}
	return float64(n), err == nil
}

// WithoutNaNSign returns n, or for any NaN the one that is written "nan".
func WithoutNaNSign(n float64) float64 {
	if math.IsNaN(n) {
		return math.Abs(n)
	}
	return n
}
