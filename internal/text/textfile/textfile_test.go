package textfile

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestDecodeConvertsUTF16(t *testing.T) {
	texts := []string{"x", "print('é 😀')\r\n", "--" + strings.Repeat("漢字", 99), "é = 1 -- accent first"}
	for _, text := range texts {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			for _, mark := range []string{"", "\ufeff"} {
				var data []byte
				for _, unit := range utf16.Encode([]rune(mark + text)) {
					data = order.AppendUint16(data, unit)
				}
				if got, err := Decode(data); got != text || err != nil {
					t.Errorf("Decode(%q) = %q, %v; want %q", data, got, err, text)
				}
			}
		}
	}
}

func TestDecode(t *testing.T) {
	const chunk = "\x1bLuaQ\x00\x01\x04\x08\x04\x08\x00\x07\x00\x00\x00\x00\x00\x00\x00@a.lua\x00"
	for _, c := range []struct {
		data, want string
		err        error
	}{
		{"", "", nil},
		{"\xef\xbb\xbf#!lua\r\n", "#!lua\r\n", nil},
		{"s = 'caf\xe9'", "s = 'caf\xe9'", nil},
		{"s='a\x00b\x00'", "s='a\x00b\x00'", nil},
		{chunk, chunk, nil},
		{"\xff\xfea\x00b", "a", errDamaged},
		{"\xff\xfe\x00\xd8a\x00", "\ufffda", errDamaged},
		{"\xff\xfe\x00\x00a\x00\x00\x00", "", errUTF32},
	} {
		if got, err := Decode([]byte(c.data)); got != c.want || err != c.err {
			t.Errorf("Decode(%q) = %q, %v; want %q, %v", c.data, got, err, c.want, c.err)
		}
	}
}

func TestLines(t *testing.T) {
	for text, want := range map[string][]string{
		"":               nil,
		"\n":             {""},
		"a\nb\r\nc\rd":   {"a", "b", "c", "d"},
		"a\r\r\n\nb\r\n": {"a", "", "", "b"},
	} {
		if got := Lines(text); !slices.Equal(got, want) {
			t.Errorf("Lines(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestUTF8(t *testing.T) {
	if got := UTF8("caf\xe9 café \ufffd"); got != "café café \ufffd" {
		t.Errorf("got %q", got)
	}
}
