package number

import (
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
