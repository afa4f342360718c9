package syntax

import "strings"

// Body returns the offsets of what lies between the delimiters of a string or
// comment token. For other tokens it returns Start and End.
func (t Token) Body(source string) (start, end int) {
	start, end = t.Start, t.End
	if t.Kind == Comment {
		start += len("--")
	}
	width := 0
	if t.Long {
		width = bracketWidth(source[start:], '[')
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
	value, _ := unescape(source[start:end])
	return value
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

// unescape decodes the body of a quoted string. It stops at a decimal escape
// above 255 and returns its offset, which is otherwise -1.
func unescape(body string) (value string, tooLarge int) {
	first := strings.IndexByte(body, '\\')
	if first < 0 {
		return body, -1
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
		code, length := escapeCode(body[i+1:])
		if code > 255 {
			return string(decoded), i
		}
		decoded = append(decoded, byte(code))
		i += 1 + length
	}
	return string(decoded), -1
}

// escapeCode reads the escape that starts text, just after its backslash.
func escapeCode(text string) (code, length int) {
	c := text[0]
	if isNewline(c) {
		return '\n', newlineLength(text)
	}
	if i := strings.IndexByte("abfnrtv", c); i >= 0 {
		return int("\a\b\f\n\r\t\v"[i]), 1
	}
	if !isDigit(c) {
		return int(c), 1
	}
	for length < 3 && length < len(text) && isDigit(text[length]) {
		code = code*10 + int(text[length]-'0')
		length++
	}
	return code, length
}
