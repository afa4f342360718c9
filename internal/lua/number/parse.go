package number

import (
	"math"
	"strconv"
	"strings"
)

// Parse converts text to a number as tonumber and arithmetic on strings do.
// It accepts decimal and hexadecimal numerals, "inf" and "nan", with a sign and
// surrounding white space. As in C, a zero byte ends the text.
func Parse(text string) (float64, bool) {
	if n, ok := parseSmallInteger(text); ok {
		return n, true
	}
	text, _, _ = strings.Cut(text, "\x00")
	text = strings.Trim(text, " \t\n\v\f\r")
	n, length := ParsePrefix(text)
	if length == 0 || length < len(text) {
		return 0, false
	}
	return n, true
}

// parseSmallInteger handles the commonest case: digits that a float holds exactly.
func parseSmallInteger(text string) (float64, bool) {
	if text == "" || len(text) > 15 {
		return 0, false
	}
	var n int64
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = n*10 + int64(text[i]-'0')
	}
	return float64(n), true
}

// ParsePrefix converts the longest number that text starts with, and returns
// its length, which is 0 if there is none.
func ParsePrefix(text string) (n float64, length int) {
	start := skipSign(text, 0)
	n, length = parseUnsigned(text[start:])
	if length == 0 {
		return 0, 0
	}
	if text[0] == '-' {
		n = math.Copysign(n, -1)
	}
	return n, start + length
}

func parseUnsigned(text string) (float64, int) {
	if hasPrefixFold(text, "0x") {
		if end := skipMantissa(text, 2, isHexDigit); end > 2 {
			if full := skipExponent(text, end, 'p'); full > end {
				return convert(text[:full]), full
			}
			return convert(text[:end] + "p0"), end // Go insists on the exponent
		}
	}
	if end := skipMantissa(text, 0, isDigit); end > 0 {
		end = skipExponent(text, end, 'e')
		return convert(text[:end]), end
	}
	switch {
	case hasPrefixFold(text, "infinity"):
		return math.Inf(1), len("infinity")
	case hasPrefixFold(text, "inf"):
		return math.Inf(1), len("inf")
	case hasPrefixFold(text, "nan"):
		return math.NaN(), skipPayload(text, len("nan"))
	}
	return 0, 0
}

// convert takes a well-formed numeral. The only error left is overflow, which
// gives infinity, as it should.
func convert(numeral string) float64 {
	n, _ := strconv.ParseFloat(numeral, 64)
	return n
}

// Each skip function returns the end of its part, or i if that is not at i.

func skipSign(text string, i int) int {
	if i < len(text) && (text[i] == '-' || text[i] == '+') {
		return i + 1
	}
	return i
}

func skipAll(text string, i int, accept func(byte) bool) int {
	for i < len(text) && accept(text[i]) {
		i++
	}
	return i
}

func skipMantissa(text string, i int, digit func(byte) bool) int {
	point := skipAll(text, i, digit)
	if point == len(text) || text[point] != '.' {
		return point
	}
	if end := skipAll(text, point+1, digit); end > i+1 {
		return end
	}
	return i
}

func skipExponent(text string, i int, letter byte) int {
	if i == len(text) || lower(text[i]) != letter {
		return i
	}
	start := skipSign(text, i+1)
	if end := skipAll(text, start, isDigit); end > start {
		return end
	}
	return i
}

// skipPayload skips the "(word)" that may follow "nan".
func skipPayload(text string, i int) int {
	if !strings.HasPrefix(text[i:], "(") {
		return i
	}
	if end := skipAll(text, i+1, isWordByte); strings.HasPrefix(text[end:], ")") {
		return end + 1
	}
	return i
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func lower(letter byte) byte { return letter | 0x20 }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= lower(c) && lower(c) <= 'f' }
func isWordByte(c byte) bool { return isDigit(c) || 'a' <= lower(c) && lower(c) <= 'z' || c == '_' }
