package pattern

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// tooSlow is the panic with which a test's poll abandons a match.
type tooSlow struct{}

// outcome describes a search, or is "slow" if that was polled too often.
func outcome(p *Pattern, subject string, polls int) (text string) {
	defer func() {
		if r := recover(); r == (tooSlow{}) {
			text = "slow"
		} else if r != nil {
			panic(r)
		}
	}()
	var m Matcher
	found, err := m.Find(p, subject, 0, func() {
		if polls--; polls < 0 {
			panic(tooSlow{})
		}
	})
	if err != nil {
		return err.Error()
	}
	if !found {
		return "none"
	}
	parts := []string{subject[m.Start:m.End]}
	for index, kind := range p.Captures {
		switch start, end := m.Capture(index); kind {
		case Text:
			parts = append(parts, subject[start:end])
		case Position:
			parts = append(parts, fmt.Sprint(start))
		}
	}
	return fmt.Sprintf("%q", parts)
}

var examples = []struct{ pattern, subject, want string }{
	{"(%a+)=()(%d*)", "1 ab=12;", `["ab=12" "ab" "5" "12"]`},
	{"<(.-)>", "<a><b>", `["<a>" "a"]`},
	{"<(.*)>", "<a><b>", `["<a><b>" "a><b"]`},
	{"^%s*(.-)%s*$", " a b  ", `[" a b  " "a b"]`},
	{"a?ab", "ab", `["ab"]`},
	{"abc+", "abccd", `["abcc"]`},
	{"%f[%w]%b()", "(a)", "none"},
	{"(['\"])(.-)%1", `x'a"b'`, `["'a\"b'" "'" "a\"b"]`},
	{"[^%]a-c]+", "a]de]", `["de"]`},
	{"x[", "abc", "none"},
	{"b*[", "abc", "malformed pattern (missing ']')"},
}

func TestFind(t *testing.T) {
	for _, e := range examples {
		if got := outcome(Standard.Compile(e.pattern), e.subject, 0); got != e.want {
			t.Errorf("%q in %q gives %s, want %s", e.pattern, e.subject, got, e.want)
		}
	}
}

func TestEverySlowSearchPolls(t *testing.T) {
	long := strings.Repeat("a", 1<<14)
	for _, c := range [][2]string{
		{strings.Repeat("a*", 20) + "b", long[:40]},
		{strings.Repeat("a?", 40) + "b", long[:40]},
		{"a-b", long}, {"a*b", long}, {"%bab", long}, {"(a*)%1b", long}, {long[:1<<13] + "b", long},
	} {
		if got := outcome(Standard.Compile(c[0]), c[1], 100); got != "slow" {
			t.Errorf("%.20q gives %.20s without polling enough", c[0], got)
		}
	}
}

func TestDeepBacktrackingNeedsNoGoStack(t *testing.T) {
	const depth = 200_000
	subject := strings.Repeat("a", depth)
	if got := outcome(Standard.Compile("^"+strings.Repeat("a?", depth)+"a"), subject, 100); len(got) != depth+len(`[""]`) {
		t.Errorf("got %.40s", got)
	}
}

func TestBytesPerChar(t *testing.T) {
	if size := reflect.TypeFor[step]().Size(); 2*size > BytesPerChar {
		t.Errorf("a step takes %d bytes, and a growing list holds each twice", size)
	}
}

// withoutLookAhead returns a pattern that tries every position.
func withoutLookAhead(p *Pattern) *Pattern {
	plain := *p
	plain.first, plain.steps = allBytes(), slices.Clone(p.steps)
	for i := range plain.steps {
		s := &plain.steps[i]
		if s.next = allBytes(); s.op == opAll {
			s.op = opGreedy
		}
	}
	return &plain
}

// FuzzFind checks that nothing panics, and that looking ahead changes no answer.
func FuzzFind(f *testing.F) {
	for _, e := range examples {
		f.Add(e.pattern, e.subject)
	}
	f.Fuzz(func(t *testing.T, text, subject string) {
		p := Standard.Compile(text)
		got, want := outcome(p, subject, 10), outcome(withoutLookAhead(p), subject, 10)
		if got != want && got != "slow" && want != "slow" {
			t.Errorf("%q in %q gives %s, but %s without looking ahead", text, subject, got, want)
		}
	})
}
