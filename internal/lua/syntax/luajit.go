package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// This file has what LuaJIT reads and Lua 5.1 does not. Its goto is in every dialect.

// takesWideNames reports whether bytes outside ASCII count as letters.
func (d Dialect) takesWideNames() bool { return d == LuaJIT }

// hasHiddenArg reports whether a vararg function has Lua 5.0's local "arg".
func (d Dialect) hasHiddenArg() bool { return d != LuaJIT }

// rejectsNesting reports whether "[[" is an error inside "[[ ]]".
func (d Dialect) rejectsNesting() bool { return d != LuaJIT }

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
