package number

import (
	"math"
	"math/big"
	"math/bits"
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

// AsLuaJITWrites returns a number for which Format gives LuaJIT's text of n.
func AsLuaJITWrites(n float64) float64 {
	if NonFinite(n) != "" || !mayTie(math.Abs(n), 'g', digits) {
		return WithoutNaNSign(n)
	}
	return math.Copysign(convert(string(AppendTiesAway(nil, math.Abs(n), 'g', digits))), n)
}

// AppendTiesAway is strconv.AppendFloat for a finite x without a sign, but as
// in LuaJIT it rounds 2.5 to 3.
func AppendTiesAway(buf []byte, x float64, style byte, precision int) []byte {
	if !mayTie(x, style, precision) {
		return strconv.AppendFloat(buf, x, style, precision, 64)
	}
	const tiny = -600 // relative to x, and far below the last digit of any precision
	exact := big.NewFloat(x).SetPrec(-tiny + 64)
	return exact.Add(exact, new(big.Float).SetMantExp(exact, tiny)).Append(buf, style, precision)
}

// mayTie is a quick test that x has about one digit more than will be written.
func mayTie(x float64, style byte, precision int) bool {
	fraction, exponent := math.Frexp(x)
	// x has this many binary places, and so as many decimal ones.
	places := 53 - exponent - bits.TrailingZeros64(uint64(fraction*(1<<53)))
	if style == 'f' {
		return x != 0 && places == precision+1
	}
	return math.Abs(float64(places-precision)+math.Log10(x)) <= 2
}
