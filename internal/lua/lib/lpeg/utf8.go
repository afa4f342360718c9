package lpeg

import "unicode/utf8"

// Go's utf8 refuses surrogates, which LPeg takes like any other code point.
// Lengths and lead bytes are the same for those as for the code point before them.

const firstSurrogate, lastSurrogate = 0xD800, 0xDFFF

func encoding(code int) string {
	if firstSurrogate <= code && code <= lastSurrogate {
		code = firstSurrogate - 1
	}
	return string(rune(code))
}

func leadByte(code int) byte { return encoding(code)[0] }

// decodeCodePoint returns the code point that s starts with, or a length of 0.
func decodeCodePoint(s string) (code, length int) {
	if r, size := utf8.DecodeRuneInString(s); r != utf8.RuneError || size > 1 {
		return int(r), size
	}
	if len(s) >= 3 && s[0] == leadByte(firstSurrogate) && !utf8.RuneStart(s[1]) && !utf8.RuneStart(s[2]) {
		return int(s[0]&0x0F)<<12 | int(s[1]&0x3F)<<6 | int(s[2]&0x3F), 3
	}
	return 0, 0
}
