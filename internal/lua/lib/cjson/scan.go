package cjson

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// These methods read one token from d.at on. For a faulty one they return nil,
// having set d.fault and moved d.at to where the fault is.

// byteAt returns 0 at the end of the text. As in C, a zero byte ends it too.
func (d *decoder) byteAt(i int) byte {
	if uint(i) < uint(len(d.text)) {
		return d.text[i]
	}
	return 0
}

// peek skips white space, and returns the byte after it.
func (d *decoder) peek() byte {
	for {
		c := d.byteAt(d.at)
		if c > ' ' || c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
		d.at++
	}
}

func (d *decoder) faulty(at int, fault string) lua.LValue {
	d.at, d.fault = at, fault
	return nil
}

// scalar reads any value that is not a table, given its first byte.
func (d *decoder) scalar(first byte) lua.LValue {
	switch {
	case first == '"':
		return d.string(false)
	case first == '-' || isDigit(first):
		return d.number()
	case d.takes("true"):
		return lua.LTrue
	case d.takes("false"):
		return lua.LFalse
	case d.takes("null"):
		return d.null
	case d.decodeInvalid == on && isOutsideJSON(d.text[d.at:]):
		return d.number()
	}
	return d.faulty(d.at, "invalid token")
}

func (d *decoder) takes(word string) bool {
	found := strings.HasPrefix(d.text[d.at:], word)
	if found {
		d.at += len(word)
	}
	return found
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// isOutsideJSON reports whether text starts with a number that only C would read:
// one with a plus or a leading zero, a hexadecimal one, infinity or NaN.
func isOutsideJSON(text string) bool {
	digits := strings.TrimPrefix(text, "-")
	start := strings.ToLower(digits[:min(len(digits), 3)])
	return strings.HasPrefix(text, "+") || start == "inf" || start == "nan" ||
		len(start) > 1 && start[0] == '0' && (start[1] == 'x' || isDigit(start[1]))
}

func (d *decoder) number() lua.LValue {
	rest := d.text[d.at:]
	if d.decodeInvalid == off && isOutsideJSON(rest) {
		return d.faulty(d.at, "invalid number")
	}
	n, length := shortDecimal(rest)
	if length == 0 {
		n, length = number.ParsePrefix(rest)
	}
	if length == 0 {
		return d.faulty(d.at, "invalid number")
	}
	d.at += length
	return vm.Number(d.L, n)
}

// shortDecimal reads the commonest numbers, whose digits a float holds exactly,
// so that one division rounds them rightly. For others the length is 0.
func shortDecimal(text string) (n float64, length int) {
	const exactDigits = 15
	var mantissa int64
	digits, whole := 0, -1
	if text[0] == '-' {
		length++
	}
	for ; length < len(text) && digits <= exactDigits; length++ {
		if c := text[length]; isDigit(c) {
			mantissa, digits = mantissa*10+int64(c-'0'), digits+1
		} else if c == '.' && whole < 0 {
			whole = digits
		} else if c|0x20 == 'e' || c|0x20 == 'x' {
			return 0, 0
		} else {
			break
		}
	}
	if digits == 0 || digits > exactDigits {
		return 0, 0
	}
	if n = float64(mantissa); whole >= 0 {
		n /= math.Pow10(digits - whole)
	}
	if text[0] == '-' {
		n = -n
	}
	return n, length
}

var endsPlainText = [256]bool{0: true, '"': true, '\\': true}

// plainEnd returns the end of the bytes from i on that stand for themselves in a string.
func (d *decoder) plainEnd(i int) int {
	text := d.text
	for uint(i) < uint(len(text)) && !endsPlainText[text[i]] {
		i++
	}
	return i
}

func (d *decoder) string(isKey bool) lua.LValue {
	start := d.at + 1
	end := d.plainEnd(start)
	if d.byteAt(end) != '"' {
		return d.escapedString(start, end)
	}
	if d.at = end + 1; isKey {
		return d.keys.intern(d.text[start:end])
	}
	return d.strings.Substring(d.text, start, end)
}

// escapedString reads a string whose first plain part has been found.
func (d *decoder) escapedString(start, end int) lua.LValue {
	buf := d.strings.Buffer()
	for {
		buf = strbuf.Append(d.L, buf, d.text[start:end])
		switch d.byteAt(end) {
		case 0:
			return d.faulty(end, "unexpected end of string")
		case '"':
			d.at = end + 1
			return d.strings.Finish(d.L, buf)
		}
		letter := d.byteAt(end + 1)
		if short := strings.IndexByte(escapeLetters, letter); short >= 0 {
			buf, start = append(buf, escapedBytes[short]), end+2
		} else if letter != 'u' {
			return d.faulty(end, "invalid escape code")
		} else if r, length := unicodeEscape(d.text[end:]); length > 0 {
			buf, start = utf8.AppendRune(buf, r), end+length
		} else {
			return d.faulty(end, "invalid unicode escape code")
		}
		end = d.plainEnd(start)
	}
}

// unicodeEscape reads \uXXXX, or the two of a surrogate pair. Its length is 0 if
// the text has neither.
func unicodeEscape(text string) (r rune, length int) {
	const size = len(`\uXXXX`)
	unit := func(text string) (rune, bool) {
		if len(text) < size || text[:2] != `\u` {
			return 0, false
		}
		code, err := strconv.ParseUint(text[2:size], 16, 16)
		return rune(code), err == nil
	}
	r, ok := unit(text)
	if !ok {
		return 0, 0
	}
	if !utf16.IsSurrogate(r) {
		return r, size
	}
	low, _ := unit(text[size:])
	if r = utf16.DecodeRune(r, low); r == unicode.ReplacementChar {
		return 0, 0
	}
	return r, 2 * size
}

// A keyCache has the keys that were last read, since documents repeat theirs.
type keyCache [512]lua.LValue

func (c *keyCache) intern(key string) lua.LValue {
	const longest = 40
	if len(key) > longest {
		return lua.LString(strings.Clone(key))
	}
	var hash uint32
	for i := range len(key) {
		hash = 31*hash + uint32(key[i])
	}
	slot := &c[hash%uint32(len(c))]
	if known, ok := (*slot).(lua.LString); !ok || string(known) != key {
		*slot = lua.LString(strings.Clone(key))
	}
	return *slot
}
