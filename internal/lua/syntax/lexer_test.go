package syntax

import (
	"fmt"
	"strings"
	"testing"
)

// describe writes each token as kind(text), with "..." after unfinished ones.
func describe(d Dialect, source string) string {
	var parts []string
	for _, token := range d.Tokens(source) {
		part := token.Kind.String()
		if text := token.Text(source); text != part {
			part = fmt.Sprintf("%s(%s)", strings.Trim(part, "<>"), text)
		}
		if token.Unfinished {
			part += "..."
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestTokens(t *testing.T) {
	for source, want := range map[string]string{
		"local goto=a.b:c(...)":  "local name(goto) = name(a) . name(b) : name(c) ( ... )",
		"a~=b<=c>=d==e..f::g~":   "name(a) ~= name(b) <= name(c) >= name(d) == name(e) .. name(f) :: name(g) illegal(~)",
		".5 1e+3 0x1e+5 3x 1..2": "number(.5) number(1e+3) number(0x1e) + number(5) number(3x) number(1..2)",
		`"a\"b" 'c`:              `string("a\"b") string('c)...`,
		"'a\nb":                  "string('a)... name(b)",
		"'a\\":                   "string('a\\)...",
		"[==[a]]]=]]==] [[b":     "string([==[a]]]=]]==]) string([[b)...",
		"t[=x":                   "name(t) illegal([=) name(x)",
		"--[=x\ra --[[b]]c--[[":  "comment(--[=x) name(a) comment(--[[b]]) name(c) comment(--[[)...",
		"\f\v“\xe9\x00":          "illegal(“) illegal(\xe9) illegal(\x00)",
	} {
		if got := describe(Lua51, source); got != want {
			t.Errorf("%q:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestTokensOfDialects(t *testing.T) {
	for source, want := range map[string][3]string{
		"0x.8p-1": {"number(0x) number(.8p) - number(1)", "number(0x.8p-1)", "number(0x.8p-1)"},
		"0xF..x":  {"number(0xF) .. name(x)", "number(0xF..x)", "number(0xF) .. name(x)"},
		"aé":      {"name(a) illegal(é)", "name(aé)", "name(aé)"},
		"'\\z\n'": {"string('\\z)... string(')...", "string('\\z\n')", "string('\\z\n')"},
	} {
		for _, d := range []Dialect{Lua51, LuaJIT, anyDialect} {
			if got := describe(d, source); got != want[d] {
				t.Errorf("%q in dialect %d:\n got %s\nwant %s", source, d, got, want[d])
			}
		}
	}
}

func TestLines(t *testing.T) {
	tokens := Tokens("a\r\nb\n\rc\r\r[[\n\n]] 'x\\\r\ny'")
	var got [][2]int
	for _, token := range tokens {
		got = append(got, [2]int{token.Line, token.EndLine})
	}
	if want := "[[1 1] [2 2] [3 3] [5 7] [7 8]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestStringValue(t *testing.T) {
	for source, want := range map[string]string{
		`"\a\n\65\0659\q\\\""`:   "\a\nAA9q\\\"",
		"'a\\\r\nb'":             "a\nb",
		"[=[\r\na\r\nb\r\\n]]=]": "a\nb\n\\n]",
		`"so far\`:               "so far",
		"[[so far]":              "so far]",
		`"`:                      "",
	} {
		if got := Tokens(source)[0].StringValue(source); got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}

func TestIsName(t *testing.T) {
	for _, name := range []string{"_", "goto", "Zz_09", "End"} {
		if !IsName(name) {
			t.Errorf("%q is a name", name)
		}
	}
	for _, other := range append(Keywords(), "", "1a", "a b", "é", "@", "`", "[", "{") {
		if IsName(other) {
			t.Errorf("%q is no name", other)
		}
	}
}

// Tokens cover any text in order, leaving out nothing but white space.
func FuzzLexer(f *testing.F) {
	for _, seed := range []string{"x = [==[a]==] .. 'b\\\r\n' --[[c", "0x1p-2 \"\\999", "[=[", "\xe2\x80"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		offset, line := 0, 1
		for _, token := range Tokens(source) {
			start, end := token.Body(source)
			if token.Start < offset || token.End <= token.Start || token.Line < line ||
				start < token.Start || end < start || end > token.End {
				t.Fatalf("%+v after offset %d, line %d", token, offset, line)
			}
			if gap := source[offset:token.Start]; strings.Trim(gap, " \t\r\n\f\v") != "" {
				t.Fatalf("skipped %q", gap)
			}
			if token.Kind == String && len(token.StringValue(source)) > end-start {
				t.Fatalf("the value of %q outgrew it", token.Text(source))
			}
			offset, line = token.End, token.EndLine
		}
		if rest := source[offset:]; strings.Trim(rest, " \t\r\n\f\v") != "" {
			t.Fatalf("skipped %q", rest)
		}
	})
}
