// Package display makes data safe and short enough to show: no text that it
// returns can send an escape sequence to a terminal. It runs no Lua code.
package display

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Quote returns s as a Lua 5.1 string literal in double quotes. Valid UTF-8
// stays readable; control characters and invalid bytes are escaped.
func Quote(s string) string { return string(AppendQuoted(nil, s)) }

// AppendQuoted appends [Quote] of s.
func AppendQuoted(out []byte, s string) []byte {
	return append(AppendInside(append(out, '"'), s, '"'), '"')
}

// AppendInside appends s as it is written between two of the given quote.
func AppendInside(out []byte, s string, quote byte) []byte {
	return appendEscaped(out, s, quote, false)
}

// Line returns s on one line, with control characters and invalid bytes as Lua
// escapes. Quotes and backslashes stay as they are.
func Line(s string) string {
	if isPlain(s) {
		return s
	}
	return string(appendEscaped(nil, s, 0, false))
}

// Text is [Line] for text that may keep its tabs and newlines.
func Text(s string) string {
	if isPlain(s) {
		return s
	}
	return string(appendEscaped(nil, strings.ReplaceAll(s, "\r\n", "\n"), 0, true))
}

// Unsafe reports whether a terminal would act on r, or reorder or break the
// text around it, rather than show it.
func Unsafe(r rune) bool {
	if r < 0x061c {
		return r < ' ' || 0x7f <= r && r <= 0x9f
	}
	return r == '\u2028' || r == '\u2029' || r == '\ufeff' || unicode.Is(unicode.Bidi_Control, r)
}

func appendEscaped(out []byte, s string, quote byte, keepLayout bool) []byte {
	copied := 0
	for i := 0; i < len(s); {
		c, size := s[i], 1
		safe := ' ' <= c && c <= '~' && (quote == 0 || c != quote && c != '\\')
		if c >= utf8.RuneSelf {
			var r rune
			r, size = utf8.DecodeRuneInString(s[i:])
			safe = size > 1 && !Unsafe(r)
		}
		if safe || keepLayout && (c == '\n' || c == '\t') {
			i += size
			continue
		}
		out = append(out, s[copied:i]...)
		for range size {
			i++
			out = appendEscape(out, s[i-1], i < len(s) && '0' <= s[i] && s[i] <= '9')
		}
		copied = i
	}
	return append(out, s[copied:]...)
}

func appendEscape(out []byte, c byte, beforeDigit bool) []byte {
	out = append(out, '\\')
	switch {
	case '\a' <= c && c <= '\r':
		return append(out, "abtnvfr"[c-'\a'])
	case ' ' <= c && c <= '~':
		return append(out, c)
	case c >= 100 || beforeDigit:
		return append(out, '0'+c/100, '0'+c/10%10, '0'+c%10)
	case c >= 10:
		return append(out, '0'+c/10, '0'+c%10)
	}
	return append(out, '0'+c)
}

// isPlain reports whether text is all printable ASCII.
func isPlain[Text string | []byte](text Text) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return true
}

// Width returns the columns that one line of safe text takes.
func Width[Text string | []byte](line Text) int {
	if isPlain(line) {
		return len(line)
	}
	return uniseg.StringWidth(string(line))
}

// Truncate cuts one line of safe text to width columns, ending it in "..." if
// anything is lost.
func Truncate(line string, width int) string {
	const mark = "..."
	used, kept, state := 0, 0, -1
	for rest := line; rest != ""; {
		var columns int
		_, rest, columns, state = uniseg.FirstGraphemeClusterInString(rest, state)
		if used += columns; used > width {
			return line[:kept] + mark[:max(0, min(width, len(mark)))]
		}
		if used+len(mark) <= width {
			kept = len(line) - len(rest)
		}
	}
	return line
}

// Prefix returns at most the first n bytes of s, without splitting a character.
func Prefix(s string, n int) string {
	if len(s) <= n {
		return s
	}
	for start := n; start >= 0 && start > n-utf8.UTFMax; start-- {
		if _, size := utf8.DecodeRuneInString(s[start:]); size > 1 && start+size > n {
			return s[:start]
		}
	}
	return s[:n]
}
