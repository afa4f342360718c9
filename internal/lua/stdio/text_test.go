package stdio

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

// TestTextModeReadsAsItsDefinition cuts the input at every kind of place.
func TestTextModeReadsAsItsDefinition(t *testing.T) {
	L, _ := open(t)
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		raw := make([]byte, random.IntN(20))
		for i := range raw {
			raw[i] = "abc\r\r\r\r\r\n\n\n\n\n\x1a"[random.IntN(14)]
		}
		rest, _, _ := strings.Cut(strings.ReplaceAll(string(raw), "\r\n", "\n"), "\x1a")
		f := &File{in: &reader{source: strings.NewReader(string(raw)), size: 1 + random.IntN(5), text: true}}
		for atEnd := false; !atEnd; {
			atEnd = rest == ""
			var got, want string
			var err error
			if n := random.IntN(6); n < 4 {
				got, err = f.ReadCount(L, n)
				want, rest = rest[:min(n, len(rest))], rest[min(n, len(rest)):]
			} else {
				got, err = f.ReadLine(L)
				want, rest, _ = strings.Cut(rest, "\n")
			}
			if got != want || (err == io.EOF) != atEnd {
				t.Fatalf("in %q, read %q (%v), want %q before %q", raw, got, err, want, rest)
			}
		}
	}
}

func TestTextModeCanChangeAtAnyTime(t *testing.T) {
	L, s := open(t)
	target := createFile(t)
	f, err := s.OpenFile(target.Name(), "w+b")
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close(L)
	f.Print("a\n")
	f.SetText(true)
	f.Print("b\nc\n")
	f.Seek(2, io.SeekStart)
	expectContents(t, target, "a\nb\r\nc\r\n")
	asText, _ := f.ReadLine(L)
	position, _ := f.Seek(0, io.SeekCurrent)
	was := f.SetText(false)
	if asBytes, _ := f.ReadLine(L); asText != "b" || position != 5 || !was || asBytes != "c\r" {
		t.Errorf("read %q up to %d, and then %q", asText, position, asBytes)
	}
}
