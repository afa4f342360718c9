// Package keys reads a terminal's bytes as keys, and names them. Terminals spell
// one key in several ways; a Key is always xterm's spelling.
package keys

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Key is a character, a control code or an escape sequence.
type Key string

// Keys with names.
const (
	Enter     Key = "\r"
	LineFeed  Key = "\n"
	Tab       Key = "\t"
	Esc       Key = "\x1b"
	Backspace Key = "\x7f"
	ShiftTab  Key = "\x1b[Z"
	Up        Key = "\x1b[A"
	Down      Key = "\x1b[B"
	Right     Key = "\x1b[C"
	Left      Key = "\x1b[D"
	Home      Key = "\x1b[H"
	End       Key = "\x1b[F"
	Delete    Key = "\x1b[3~"
	PageUp    Key = "\x1b[5~"
	PageDown  Key = "\x1b[6~"
	F1        Key = "\x1b[P"

	Interrupt Key = "\x03"
	EndOfFile Key = "\x04"
	Suspend   Key = "\x1a"

	CtrlUp     Key = "\x1b[1;5A"
	CtrlDown   Key = "\x1b[1;5B"
	CtrlRight  Key = "\x1b[1;5C"
	CtrlLeft   Key = "\x1b[1;5D"
	CtrlHome   Key = "\x1b[1;5H"
	CtrlEnd    Key = "\x1b[1;5F"
	CtrlDelete Key = "\x1b[3;5~"
	AltUp      Key = "\x1b[1;3A"
	AltDown    Key = "\x1b[1;3B"
	AltRight   Key = "\x1b[1;3C"
	AltLeft    Key = "\x1b[1;3D"
	AltDelete  Key = "\x1b[3;3~"

	PasteStart Key = "\x1b[200~"
	PasteEnd   Key = "\x1b[201~"
)

// Modifiers, as bits of xterm's parameter less one.
const (
	shift = 1 << iota
	alt
	control
	meta
)

// maxSequence bounds an escape sequence, so that a broken one cannot swallow
// much of what follows.
const maxSequence = 64

// Ctrl returns the key for Control with a letter or one of @[\]^_.
func Ctrl(letter byte) Key { return Key(rune(letter & 0x1f)) }

// Alt returns the key for Alt with a character or control code.
func Alt(key Key) Key { return Esc + key }

// Printable reports whether the key is text.
func (k Key) Printable() bool { return k != "" && k[0] >= ' ' && k != Backspace }

// isText reports whether the key can be part of a pasted text.
func (k Key) isText() bool { return k.Printable() || k == Tab || k == Enter || k == LineFeed }

// In application mode, which a program may have left on, the keypad sends
// Esc, O and one of keypadLetters for the character in the same place.
const (
	keypadLetters    = "pqrstuvwxyjklmnoX"
	keypadCharacters = "0123456789*+,-./="
)

// Keypad returns the character on a key of the numeric keypad.
func (k Key) Keypad() (Key, bool) {
	if len(k) == 3 && k[:2] == Alt("O") {
		if i := strings.IndexByte(keypadLetters, k[2]); i >= 0 {
			return Key(keypadCharacters[i : i+1]), true
		}
	}
	return k, false
}

// WithoutAlt undoes Alt.
func (k Key) WithoutAlt() (Key, bool) {
	if len(k) < 2 || k[0] != Esc[0] || len(k) > 2 && strings.IndexByte("[]O", k[1]) >= 0 {
		return k, false
	}
	return k[1:], true
}

// Split returns the keys that text spells.
func Split(text string) []Key {
	var all []Key
	for text != "" {
		key, size := Decode(text, true)
		all, text = append(all, key), text[size:]
	}
	return all
}

// Decode returns the first key of input and how many bytes it took. The size
// is zero if more bytes could change the answer, unless final says that none
// will come.
func Decode(input string, final bool) (key Key, size int) {
	if input == "" {
		return "", 0
	}
	if input[0] != Esc[0] {
		if !final && !utf8.FullRuneInString(input) {
			return "", 0
		}
		_, size = utf8.DecodeRuneInString(input)
		return Key(input[:size]), size
	}
	if key, size, decided := decodeSequence(input, 0); size > 0 || !decided && !final {
		return key, size
	}
	if len(input) == 1 {
		return Esc, 1
	}
	if input[1] == Esc[0] { // rxvt's Alt with an arrow, or Esc by itself
		key, size, decided := decodeSequence(input[1:], alt)
		switch {
		case !decided && !final:
			return "", 0
		case size > 0 && !strings.HasPrefix(input[1:], string(PasteStart)):
			return key, size + 1
		}
		return Esc, 1
	}
	if key, size = Decode(input[1:], final); size == 0 {
		return "", 0
	}
	return Alt(key), size + 1
}

// decodeSequence reads the escape sequence that input may start with. If it
// is decided that there is none, the size is zero.
func decodeSequence(input string, modifiers int) (key Key, size int, decided bool) {
	if len(input) < 2 {
		return "", 0, false
	}
	if !strings.Contains("[O]", input[1:2]) {
		return "", 0, true
	}
	if len(input) < 3 {
		return "", 0, false
	}
	switch {
	case input[1] == ']':
		return decodeReport(input)
	case input[1:3] == "[[": // F1 to F5 on the Linux console
		if len(input) < 4 {
			return "", 0, false
		}
		if input[3] < 'A' || input[3] > 'E' {
			return "", 0, true
		}
		return numbered(11+int(input[3]-'A'), modifiers), 4, true
	}
	for i := 2; i < len(input); i++ {
		b := input[i]
		if b >= '0' && b <= '?' && i < maxSequence {
			continue
		}
		if b != '$' && (b < '@' || b > '~') {
			if input[1] == 'O' || i == 2 {
				return "", 0, true
			}
			return Key(input[:i]), i, true // broken off: b is the next key
		}
		if input[1] == 'O' {
			if key = decodeSS3(input[2:i], b, modifiers); key == "" {
				return "", 0, true
			}
			return key, i + 1, true
		}
		return decodeCSI(input[2:i], b, modifiers), i + 1, true
	}
	return "", 0, false
}

// decodeReport takes a terminal's answer to some earlier program's question
// as one key, so that it is not mistaken for typing.
func decodeReport(input string) (key Key, size int, decided bool) {
	if input[2] < '0' || input[2] > '9' {
		return "", 0, true
	}
	for i := 3; i < len(input); i++ {
		switch b := input[i]; {
		case b == '\a', b == '\\' && input[i-1] == Esc[0]:
			return Key(input[:i+1]), i + 1, true
		case b < ' ' && b != Esc[0], i >= maxSequence:
			return "", 0, true
		}
	}
	return "", 0, false
}

func decodeSS3(parameters string, last byte, modifiers int) Key {
	switch {
	case strings.IndexByte("ABCDEFHPQRS", last) >= 0:
		return decodeCSI(parameters, last, modifiers)
	case len(parameters) > 1:
		return ""
	case strings.IndexByte(keypadLetters, last) >= 0: // a parameter says that Shift is down
		return Alt("O") + Key(rune(last))
	case parameters != "":
		return ""
	case last >= 'a' && last <= 'd': // rxvt
		return lettered(last-'a'+'A', modifiers|control)
	case last == 'M':
		return Enter
	}
	return ""
}

func decodeCSI(parameters string, last byte, modifiers int) Key {
	asSent := Key("\x1b[" + parameters + string(rune(last)))
	var numbers [3]int
	count := 0
	for field := range strings.SplitSeq(parameters, ";") {
		n, err := strconv.ParseUint(field, 10, 21)
		if count == len(numbers) || err != nil && field != "" {
			return asSent
		}
		numbers[count] = int(n)
		count++
	}
	modifiers |= max(numbers[1]-1, 0)
	switch last {
	case 'A', 'B', 'C', 'D', 'E', 'F', 'H', 'P', 'Q', 'R', 'S':
		if count == 1 { // older terminals give the modifiers alone
			modifiers |= max(numbers[0]-1, 0)
		}
		return lettered(last, modifiers)
	case 'a', 'b', 'c', 'd': // rxvt
		return lettered(last-'a'+'A', modifiers|shift)
	case '$':
		return numbered(numbers[0], modifiers|shift)
	case '^':
		return numbered(numbers[0], modifiers|control)
	case '@':
		return numbered(numbers[0], modifiers|control|shift)
	case 'u':
		return character(rune(numbers[0]), modifiers, asSent)
	case '~':
		if numbers[0] == 27 && count == 3 {
			return character(rune(numbers[2]), modifiers, asSent)
		}
		return numbered(numbers[0], modifiers)
	}
	return asSent
}

// parameter spells modifiers. Meta counts as Alt, and the lock keys not at all.
func parameter(modifiers int) string {
	if modifiers&meta != 0 {
		modifiers |= alt
	}
	if modifiers &= shift | alt | control; modifiers == 0 {
		return ""
	}
	return ";" + strconv.Itoa(modifiers+1)
}

func lettered(letter byte, modifiers int) Key {
	if parameter := parameter(modifiers); parameter != "" {
		return Key("\x1b[1" + parameter + string(rune(letter)))
	}
	return Key("\x1b[" + string(rune(letter)))
}

func numbered(number, modifiers int) Key {
	switch number {
	case 1, 7:
		return lettered('H', modifiers)
	case 4, 8:
		return lettered('F', modifiers)
	case 11, 12, 13, 14:
		return lettered('P'+byte(number-11), modifiers)
	}
	return Key("\x1b[" + strconv.Itoa(number) + parameter(modifiers) + "~")
}

// character decodes the forms in which newer terminals send an ordinary key
// with modifiers.
func character(r rune, modifiers int, asSent Key) Key {
	key := Key(r)
	switch {
	case key == Enter && parameter(modifiers) != "":
		return Alt(Enter)
	case key == Tab && modifiers&shift != 0:
		return ShiftTab
	case r >= utf8.RuneSelf || key == Esc && modifiers != 0:
		return asSent
	case modifiers&control != 0 && r >= '@' && key != Backspace:
		key = Ctrl(byte(r))
	}
	if modifiers&(alt|meta) != 0 && key != Esc {
		return Alt(key)
	}
	return key
}
