package display

import "testing"

func TestEscaping(t *testing.T) {
	for _, c := range [][2]string{
		{Quote("é漢\ufffd'\"\\"), `"é漢` + "\ufffd" + `'\"\\"`},
		{Quote("\x00a\x001\x1b\x1b2\x7f\xff\n\t"), `"\0a\0001\27\0272\127\255\n\t"`},
		{Quote("\u009b\u202e"), `"\194\155\226\128\174"`},
		{string(AppendInside(nil, `'"`, '\'')), `\'"`},
		{Line("\"a\\\n\x1b"), `"a\\n\27`},
		{Text("a\r\n\tb\r\x1b"), "a\n\tb\\r\\27"},
		{Truncate("abcdef", 6), "abcdef"},
		{Truncate("漢字漢字", 6), "漢..."},
		{Truncate("abcdef", 2), ".."},
		{Prefix("a😀", 4), "a"},
		{Prefix("\x80\x80\x80", 2), "\x80\x80"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
