package syntax

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// Body returns the offsets of what lies between the delimiters of a string or
// comment token. For other tokens it returns Start and End.
func (t Token) Body(source string) (start, end int) {
	start, end = t.Start, t.End
	if t.Kind == Comment {
		start += len("--")
	}
	width := 0
	if t.Long {
		width = strings.IndexByte(source[start+1:], '[') + len("[[")
	} else if t.Kind == String {
		width = 1
	}
	if t.Unfinished {
		return start + width, end
	}
	return start + width, end - width
}

// StringValue returns the bytes that a String token stands for; for an
// unfinished one, those so far.
func (t Token) StringValue(source string) string {
	start, end := t.Body(source)
	if t.Long {
		return longValue(source[start:end])
	}
	value, _ := t.dialect.unescape(source[start:end])
	return value
}

const malformedNumber = "malformed number"

// number returns the value of a numeral, or why it has none.
func (d Dialect) number(text string) (n float64, problem string) {
	if d == LuaJIT {
		return luaJITNumber(text)
	}
	if n, ok := number.Parse(text); ok {
		return n, ""
	}
	return 0, malformedNumber
}

// longValue drops a leading line end and turns the others into LF.
func longValue(body string) string {
	if body != "" && isNewline(body[0]) {
		body = body[newlineLength(body):]
	}
	return normalizeNewlines(body)
}

func normalizeNewlines(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	value := make([]byte, 0, len(text))
	for i := 0; i < len(text); {
		if isNewline(text[i]) {
			value = append(value, '\n')
			i += newlineLength(text[i:])
		} else {
			value = append(value, text[i])
			i++
		}
	}
	return string(value)
}

// unescape decodes the body of a quoted string. It stops at a faulty escape and
// returns its offset, which is otherwise -1.
func (d Dialect) unescape(body string) (value string, fault int) {
	first := strings.IndexByte(body, '\\')
	if first < 0 {
		return body, -1
	}
	escape := appendEscape
	if d == LuaJIT {
		escape = appendLuaJITEscape
	}
	decoded := append(make([]byte, 0, len(body)), body[:first]...)
	for i := first; i < len(body); {
		if body[i] != '\\' {
			decoded = append(decoded, body[i])
			i++
			continue
		}
		if i+1 == len(body) {
			break
		}
		var length int
		if decoded, length = escape(decoded, body[i+1:]); length == 0 {
			return string(decoded), i
		}
		i += 1 + length
	}
	return string(decoded), -1
}

const escapeLetters = "abfnrtv"

// appendEscape decodes the escape that starts text, just after its backslash.
// The length of a faulty one is 0.
func appendEscape(decoded []byte, text string) (_ []byte, length int) {
	c := text[0]
	if isNewline(c) {
		return append(decoded, '\n'), newlineLength(text)
	}
	if i := strings.IndexByte(escapeLetters, c); i >= 0 {
		return append(decoded, "\a\b\f\n\r\t\v"[i]), 1
	}
	if !isDigit(c) {
		return append(decoded, c), 1
	}
	code := 0
	for length < 3 && length < len(text) && isDigit(text[length]) {
		code = code*10 + int(text[length]-'0')
		length++
	}
	if code > 255 {
		return decoded, 0
	}
	return append(decoded, byte(code)), length
}
