package history

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// A format is the way in which a file stores entries. A file that another
// program began stays in that program's format.
type format int

const (
	plain       format = iota
	libedit            // a header, then entries with blanks and backslashes escaped
	timestamped        // GNU Readline's, with a line such as #1700000000 above each entry
)

const libeditHeader = "_HiStOrY_V2_"

// maxStampedLines bounds the search for the end of an entry of several lines.
const maxStampedLines = 1000

// formatOf goes by a file's first line, as those libraries do.
func formatOf(head string) format {
	if lines := splitLines(head); len(lines) > 0 {
		return announcedBy(lines[0])
	}
	return plain
}

func announcedBy(firstLine string) format {
	switch firstLine = strings.TrimSpace(firstLine); {
	case firstLine == libeditHeader:
		return libedit
	case isTimestamp(firstLine):
		return timestamped
	}
	return plain
}

// appendEntry appends the lines that store entry.
func (f format) appendEntry(out []byte, entry string) []byte {
	switch f {
	case libedit:
		return append(appendEscaped(out, entry), '\n')
	case timestamped:
		out = fmt.Appendf(out, "#%d\n", time.Now().Unix())
	}
	return appendLine(out, entry)
}

// isTimestamp takes only numbers as long as a date's, so that "#5" stays an input.
func isTimestamp(line string) bool {
	digits, ok := strings.CutPrefix(line, "#")
	if !ok {
		return false
	}
	digits = strings.TrimRight(digits, " \t")
	return len(digits) >= 9 && len(digits) <= 13 && strings.Trim(digits, "0123456789") == ""
}

// stampedLength counts the lines of the entry that follows a timestamp. Readline
// writes line breaks as they are, but the further lines may also be entries of a
// program that writes no timestamps.
func stampedLength(lines []string, finished func(string) bool) int {
	for n := 1; n < min(len(lines), maxStampedLines); n++ {
		if isTimestamp(lines[n]) || strings.HasPrefix(lines[n], marker) || finished(strings.Join(lines[:n], "\n")) {
			return n
		}
	}
	return min(len(lines), maxStampedLines)
}

func appendEscaped(out []byte, entry string) []byte {
	// Escaping its first byte keeps an entry from being read as something else.
	disguise := isTimestamp(entry)
	for i, b := range []byte(entry) {
		// libedit reads other bytes in its user's locale, so these are escaped too.
		if b <= ' ' || b == '\\' || b >= 0x7f || i == 0 && disguise {
			out = fmt.Appendf(out, `\%03o`, b)
		} else {
			out = append(out, b)
		}
	}
	return out
}

// unescape reads a line of libedit's. It reports false for one that libedit
// cannot have written, which a program that knows no escapes has appended.
func unescape(line string) (entry string, ok bool) {
	if strings.ContainsAny(strings.TrimRight(line, " \t"), " \t") {
		return "", false
	}
	var text []byte
	for {
		before, escape, found := strings.Cut(line, `\`)
		if text = append(text, before...); !found {
			return string(text), true
		}
		b, size := escapedByte(escape)
		if size == 0 {
			return "", false
		}
		text, line = append(text, b), escape[size:]
	}
}

// escapedByte reads what follows a backslash, in the notation of BSD's vis(3).
func escapedByte(text string) (b byte, size int) {
	const meta, control = 0x80, 0x40
	switch {
	case strings.HasPrefix(text, `\`):
		return '\\', 1
	case len(text) >= 2 && text[0] == '^':
		return text[1] ^ control, 2
	case len(text) < 3:
		return 0, 0
	case text[:2] == "M-":
		return text[2] | meta, 3
	case text[:2] == "M^":
		return text[2] ^ control | meta, 3
	}
	if code, err := strconv.ParseUint(text[:3], 8, 8); err == nil {
		return byte(code), 3
	}
	return 0, 0
}
