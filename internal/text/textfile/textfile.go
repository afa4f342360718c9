// Package textfile undoes the ways in which people save text: byte-order
// marks, UTF-16, Latin-1 and the three kinds of line end.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// UTF8Mark is the byte-order mark as UTF-8 has it.
const UTF8Mark = "\xef\xbb\xbf"

var (
	errUTF32   = errors.New("the text is UTF-32; save it as UTF-8")
	errDamaged = errors.New("the text is UTF-16, but damaged; save it as UTF-8")
)

// Decode drops a UTF-8 byte-order mark and converts UTF-16, with or without a
// mark, to UTF-8. Other bytes are unchanged. For damaged UTF-16 it returns
// what can be read as well as an error.
func Decode(data []byte) (string, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts(UTF8Mark):
		return string(data[len(UTF8Mark):]), nil
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return "", errUTF32
	case starts("\xff\xfe"):
		return fromUTF16(data[2:], binary.LittleEndian)
	case starts("\xfe\xff"):
		return fromUTF16(data[2:], binary.BigEndian)
	case looksUTF16(data, binary.LittleEndian):
		return fromUTF16(data, binary.LittleEndian)
	case looksUTF16(data, binary.BigEndian):
		return fromUTF16(data, binary.BigEndian)
	}
	return string(data), nil
}

// looksUTF16 reports whether data, read in that order, opens with two ASCII
// characters or is mostly ASCII at its start. Either takes zero bytes where no
// 8-bit text has them.
func looksUTF16(data []byte, order binary.ByteOrder) bool {
	const sample = 64
	units, ascii := min(len(data)/2, sample), 0
	for i := range units {
		unit := order.Uint16(data[2*i:])
		if ' ' <= unit && unit <= '~' || unit == '\t' || unit == '\n' || unit == '\r' {
			ascii++
		}
		if i == 1 && ascii == 2 {
			return true
		}
	}
	return 2*ascii > units
}

func fromUTF16(data []byte, order binary.ByteOrder) (string, error) {
	var err error
	text := make([]byte, 0, len(data)/2)
	for len(data) >= 2 {
		r := rune(order.Uint16(data))
		data = data[2:]
		if utf16.IsSurrogate(r) {
			var low rune
			if len(data) >= 2 {
				low = rune(order.Uint16(data))
			}
			if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
				err = errDamaged
			} else {
				data = data[2:]
			}
		}
		text = utf8.AppendRune(text, r)
	}
	if len(data) > 0 {
		err = errDamaged
	}
	return string(text), err
}

// Lines splits text at LF, CRLF and CR. A final line end starts no new line.
func Lines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(WithLineFeeds(text), "\n"), "\n")
}

// WithLineFeeds turns CRLF and CR into LF.
func WithLineFeeds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// UTF8 reads each byte of text that is not valid UTF-8 as Latin-1. It is for
// text that people read; in Lua source such bytes must stay as they are.
func UTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	converted := make([]byte, 0, len(text)+8)
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			r = rune(text[0])
		}
		converted = utf8.AppendRune(converted, r)
		text = text[size:]
	}
	return string(converted)
}
