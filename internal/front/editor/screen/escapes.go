package screen

import "strings"

const escape = '\x1b'

// escapeLength measures the escape sequence that text starts with.
func escapeLength(text string) int {
	if len(text) < 2 {
		return len(text)
	}
	switch text[1] {
	case '[':
		for i := 2; i < len(text); i++ {
			if text[i] >= '@' && text[i] <= '~' {
				return i + 1
			}
		}
	case ']', 'P', '_', '^', 'X', 'k': // a string, such as a window title
		for i := 2; i < len(text); i++ {
			if text[i] == '\a' || text[i] == '\\' && text[i-1] == escape {
				return i + 1
			}
		}
	default:
		for i := 1; i < len(text); i++ {
			if text[i] < ' ' || text[i] > '/' {
				return i + 1
			}
		}
	}
	return len(text)
}

// isMarker reports whether b is one of the two bytes that GNU Readline wants
// around a prompt's escape sequences.
func isMarker(b byte) bool { return b == 1 || b == 2 }

// StripEscapes returns a prompt without its escape sequences.
func StripEscapes(prompt string) string {
	var plain strings.Builder
	for i := 0; i < len(prompt); i++ {
		if prompt[i] == escape {
			i += escapeLength(prompt[i:]) - 1
		} else if !isMarker(prompt[i]) {
			plain.WriteByte(prompt[i])
		}
	}
	return plain.String()
}
