package history

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// marker starts the line of an entry that is quoted. It is a Lua comment that
// nobody types, so every line of a plain history file keeps its meaning.
const marker = "--gluap:1 "

// appendLine appends the one line that stores entry.
func appendLine(out []byte, entry string) []byte {
	special := func(r rune) bool { return r != '\t' && unicode.IsControl(r) || r == '\ufeff' }
	ambiguous := strings.HasPrefix(entry, marker) || announcedBy(entry) != plain
	if ambiguous || !utf8.ValidString(entry) || strings.ContainsFunc(entry, special) {
		out = strconv.AppendQuote(append(out, marker...), entry)
	} else {
		out = append(out, entry...)
	}
	return append(out, '\n')
}

// parse returns every entry that can be read in a file's content.
func parse(data string, finished func(string) bool) []string {
	lines := splitLines(data)
	escaped := len(lines) > 0 && announcedBy(lines[0]) == libedit
	if escaped {
		lines = lines[1:]
	}
	entries := lines[:0]
	for stamped := false; len(lines) > 0; {
		entry, length := lines[0], 1
		isStamp := isTimestamp(entry)
		switch {
		case isStamp:
			entry = ""
		case strings.HasPrefix(entry, marker):
			entry = unquote(entry[len(marker):])
		case escaped:
			if text, ok := unescape(entry); ok {
				entry = text
			}
		case stamped:
			length = stampedLength(lines, finished)
			entry = strings.TrimRight(strings.Join(lines[:length], "\n"), "\n")
		}
		stamped, lines = isStamp, lines[length:]
		if !isBlank(entry) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// splitLines returns a file's lines in UTF-8, from the first that is not empty.
func splitLines(data string) []string {
	// A crash can leave a run of zeros where lines were.
	text := strings.ReplaceAll(textfile.UTF8(decode(data)), "\x00", "\n")
	return textfile.Lines(strings.TrimLeft(text, "\r\n"))
}

// decode undoes UTF-16, for as much of data as is in it: another program may
// have appended 8-bit lines.
func decode(data string) string {
	if !isUTF16(data) {
		return strings.TrimPrefix(data, "\ufeff")
	}
	end := len(data)
	if data[end-1] == '\n' {
		end = endOfZeros(data)
	}
	text, _ := textfile.Decode([]byte(data[:end])) // damaged or not, take what can be read
	return text + data[end:]
}

// headSize is enough of a file to tell its encoding.
const headSize = 512

// isUTF16 is stricter than textfile, since damage can look like a byte-order
// mark and the wrong guess would garble every entry. Lua in UTF-16 is largely
// ASCII, each character of which has a zero beside it.
func isUTF16(data string) bool {
	head := data[:min(len(data), headSize)]
	if head == "\xff\xfe" || head == "\xfe\xff" {
		return true
	}
	head = head[:endOfZeros(head)]
	text, _ := textfile.Decode([]byte(head))
	if text == strings.TrimPrefix(head, "\ufeff") {
		return false
	}
	ascii := 0
	for _, r := range text {
		if r == '\n' || ' ' <= r && r <= '~' {
			ascii++
		}
	}
	return ascii > 0 && 4*ascii >= utf8.RuneCountInString(text)
}

// endOfZeros returns the end of the last 16-bit unit that has a zero byte.
func endOfZeros(data string) int {
	return min(len(data), (strings.LastIndexByte(data, 0)+2)&^1)
}

// unquote reads a quoted entry. Of a damaged one it keeps all that it can.
func unquote(quoted string) string {
	if entry, err := strconv.Unquote(strings.TrimRight(quoted, " \t")); err == nil {
		return entry
	}
	var entry []byte
	for rest := strings.TrimPrefix(quoted, `"`); rest != "" && rest != `"`; {
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '"')
		switch {
		case err != nil:
			entry, tail = append(entry, rest[0]), rest[1:]
		case multibyte:
			entry = utf8.AppendRune(entry, r)
		default:
			entry = append(entry, byte(r))
		}
		rest = tail
	}
	return string(entry)
}

func isBlank(entry string) bool { return strings.TrimSpace(entry) == "" }
