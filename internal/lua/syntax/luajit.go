package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// This file has what LuaJIT reads and Lua 5.1 does not. Its goto is in every dialect.

// hasLuaJITTokens reports whether bytes outside ASCII count as letters, a string
// goes on over lines after \z, and a hexadecimal numeral may have a point.
func (d Dialect) hasLuaJITTokens() bool { return d != Lua51 }

// IsName is the function IsName, with the letters of this dialect.
func (d Dialect) IsName(s string) bool {
	if !d.hasLuaJITTokens() {
		return IsName(s)
	}
	token := d.NewLexer(s).Next()
	return token.Kind == Name && token.End-token.Start == len(s)
}

// StartsGoto reports whether a token is a goto that its dialect shows as a keyword.
func (t Token) StartsGoto(source string) bool {
	if !t.dialect.hasLuaJITTokens() || t.Text(source) != "goto" {
		return false
	}
	label := t.dialect.NewLexer(source[t.End:]).Next()
	return label.Kind == Name && label.Line == 1
}

// hasStrictLabels reports whether "::" always starts a label, a label before ";"
// does not end its block, and a goto has the line of the name in it.
func (d Dialect) hasStrictLabels() bool { return d == LuaJIT }

// hasHiddenArg reports whether a vararg function has Lua 5.0's local "arg".
func (d Dialect) hasHiddenArg() bool { return d != LuaJIT }

// rejectsNesting reports whether "[[" is an error inside "[[ ]]".
func (d Dialect) rejectsNesting() bool { return d != LuaJIT }

// folds reports whether a result may become a constant. Lua 5.1 takes a
// constant -0 for 0 in a function that has both.
func (d Dialect) folds(result float64) bool {
	return !math.IsNaN(result) && (d != LuaJIT || result != 0 || !math.Signbit(result))
}

// skipLuaJITPreamble skips a byte-order mark and a "#" line, which Lua 5.1
// allows only in files.
func (l *Lexer) skipLuaJITPreamble() {
	if l.peek(0) == 0xef && l.peek(1) == 0xbb && l.peek(2) == 0xbf {
		l.offset += len("\ufeff")
	}
	if l.peek(0) == '#' {
		l.skipLine()
	}
}

// skipLuaJITNumber also takes the point and the signed exponent of "0x1.8p-2".
func (l *Lexer) skipLuaJITNumber() {
	exponent := byte('e')
	if l.peek(0) == '0' && l.peek(1)|0x20 == 'x' {
		exponent = 'p'
	}
	for last := byte(0); ; l.offset++ {
		c := l.peek(0)
		if !l.isNameByte(c) && c != '.' && (c != '+' && c != '-' || last|0x20 != exponent) {
			return
		}
		if l.dialect == anyDialect && exponent == 'p' && c == '.' && l.peek(1) == '.' {
			return
		}
		last = c
	}
}

// luaJITNumber returns the value of a numeral, or why it has none.
func luaJITNumber(text string) (n float64, problem string) {
	if n, ok := number.ParseLuaJIT(text); ok {
		return n, ""
	}
	lower := strings.ToLower(text)
	for _, suffix := range []string{"ull", "llu", "ll", "i"} {
		digits, found := strings.CutSuffix(lower, suffix)
		if _, ok := number.ParseLuaJIT(digits); !found || !ok {
			continue
		}
		if suffix == "i" {
			return 0, "imaginary literals need LuaJIT's ffi, which gluap does not have,"
		}
		return 0, "64-bit literals need LuaJIT's ffi, which gluap does not have,"
	}
	return 0, malformedNumber
}

// appendLuaJITEscape is appendEscape with \x, \z and \u{}, and without unknown letters.
func appendLuaJITEscape(decoded []byte, text string) (_ []byte, length int) {
	switch c := text[0]; {
	case c == 'z':
		return decoded, len(text) - len(strings.TrimLeft(text[1:], " \t\n\v\f\r"))
	case c == 'x' && len(text) >= len("xFF"):
		if code, err := strconv.ParseUint(text[1:3], 16, 8); err == nil {
			return append(decoded, byte(code)), len("xFF")
		}
	case strings.HasPrefix(text, "u{"):
		digits, _, closed := strings.Cut(text[len("u{"):], "}")
		if code, err := strconv.ParseUint(digits, 16, 31); err == nil && closed && utf8.ValidRune(rune(code)) {
			return utf8.AppendRune(decoded, rune(code)), len("u{}") + len(digits)
		}
	case isDigit(c), isNewline(c), strings.IndexByte(escapeLetters+`\"'`, c) >= 0:
		return appendEscape(decoded, text)
	}
	return decoded, 0
}
