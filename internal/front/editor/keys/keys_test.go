package keys

import (
	"slices"
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	for input, want := range map[string][]Key{
		"a世\xff\r":                 {"a", "世", "\xff", Enter},
		"\x1bOA\x1b[A\x1b[1;1A":    {Up, Up, Up},
		"\x1b[1~\x1b[7~\x1bOH":     {Home, Home, Home},
		"\x1bOP\x1b[11~\x1b[[A":    {F1, F1, F1},
		"\x1bOd\x1b[5D\x1bO5D":     {CtrlLeft, CtrlLeft, CtrlLeft},
		"\x1b\x1b[D\x1b[1;9D":      {AltLeft, AltLeft},
		"\x1b[3^\x1b[7^\x1b[3$x":   {CtrlDelete, CtrlHome, "\x1b[3;2~", "x"},
		"\x1b[1;133C":              {CtrlRight}, // with Num Lock
		"\x1b[13;2u\x1b[27;5;13~":  {Alt(Enter), Alt(Enter)},
		"\x1b[99;5u\x1b[98;3u":     {Ctrl('C'), Alt("b")},
		"\x1bOM":                   {Enter},
		"\x1bé\x1b\x1bx\x1b":       {Alt("é"), Esc, Alt("x"), Esc},
		"\x1bOq\x1bO2k\x1bOE":      {"\x1bOq", "\x1bOk", "\x1b[E"},
		"\x1bOz\x1b]x\x1b[\r":      {Alt("O"), "z", Alt("]"), "x", Alt("["), Enter},
		"\x1b[12\x03":              {"\x1b[12", Ctrl('C')},
		"\x1b\x1b[200~":            {Esc, PasteStart},
		"\x1b]11;rgb:0/0/0\x1b\\x": {"\x1b]11;rgb:0/0/0\x1b\\", "x"},
	} {
		if got := Split(input); !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %q, want %q", input, got, want)
		}
	}
}

func TestDecodeWaitsForTheRest(t *testing.T) {
	for _, whole := range []string{"\x1b[1;5D", "\x1b\x1bOD", "👍", "\x1bé", "\x1b[[A"} {
		for n := range len(whole) {
			if key, size := Decode(whole[:n], false); size != 0 {
				t.Errorf("%q was taken for %q", whole[:n], key)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a", "\x1b[1;5D", "\x1b\x1bOA", "\x1b]0;x\a", "\x1b[27;5;13~", "\xe4\xb8", "\x1b[[B", "\x1b[" + strings.Repeat("1", 99)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		key, size := Decode(input, true)
		if size > len(input) || (size == 0) != (input == "") || (key == "") != (size == 0) {
			t.Fatalf("got %q from %d bytes", key, size)
		}
		if at := strings.IndexByte(input[:size], 3); at >= 0 && key != Ctrl('C') && key != Alt(Ctrl('C')) {
			t.Fatalf("%q swallowed Ctrl-C", key)
		}
		// However the bytes are cut, the key is the same, and comes in bounded time.
		for n := range min(len(input), 2*maxSequence) + 1 {
			early, earlySize := Decode(input[:n], false)
			if earlySize > 0 && (early != key || earlySize != size) || earlySize == 0 && n > maxSequence+2 {
				t.Fatalf("%q gave %q, but the whole gave %q", input[:n], early, key)
			}
		}
	})
}
