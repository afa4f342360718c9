package syntax

import (
	"strings"
	"testing"
)

// The wording of all other errors is compared with lua5.1's in package compile.
func TestErrorsNameLookalikes(t *testing.T) {
	for source, want := range map[string]string{
		"print(“hi”)":       `unexpected symbol near '“' (a curly quote, U+201C; use " or ')`,
		"print(\x93hi\x94)": "unexpected symbol near '\x93' (a curly quote, U+201C; use \" or ')",
		"print('hi’)":       `unfinished string near '<eof>' (a curly quote, U+2019; use " or ')`,
		"print('it’s":       `unfinished string near '<eof>'`,
		"print('\xff":       `unfinished string near '<eof>'`,
		"x\u00a0= 1":        "'=' expected near '\u00a0' (a non-breaking space, U+00A0; use a plain space)",
		"x = 2 – 1":         "unexpected symbol near '–' (a typographic dash, U+2013; use -)",
		"x = \u200b1":       "unexpected symbol near '\u200b' (an invisible character, U+200B; delete it)",
		"\ufeffx = 1":       "unexpected symbol near '\ufeff' (a byte-order mark, U+FEFF; delete it)",
		"é = 1":             "unexpected symbol near 'é'",
	} {
		if _, err := Lua51.Parse(source, nil); err == nil || err.Message != want {
			t.Errorf("%q:\n got %v\nwant %s", source, err, want)
		}
	}
}

func TestUnfinishedInput(t *testing.T) {
	for _, source := range []string{
		"1 +", "f(", "f() +", "x =", "a, b =", "1,", "t.", "t:m", "{1,", "(1", "not", "local", "return 1 ..",
		"function", "function(", "function f()", "if x then", "for i = 1, 2 do break", "repeat", "x = 1 y +",
		"x = [[a", "--[[ note", `x = "a\`, "x = 'a\\\n", "function f() goto later",
	} {
		if err := Lua51.CheckInput(source); err == nil || !err.Incomplete {
			t.Errorf("%q: got %+v", source, err)
		}
	}
}

func TestWrongInput(t *testing.T) {
	for source, want := range map[string]string{
		"x = = 1":                 "unexpected symbol near '='",
		"1 2":                     "'<eof>' expected near '2'",
		"x y":                     "'=' expected near 'y'",
		"f() + + 1":               "unexpected symbol near '+'",
		"a + 1 = 2":               "'<eof>' expected near '='",
		"end":                     "'<eof>' expected near 'end'",
		"return 1 x = 2":          "'<eof>' expected near 'x'",
		"break":                   "no loop to break near '<eof>'",
		`x = "abc`:                "unfinished string near '<eof>'",
		`x = "abc\\`:              "unfinished string near '<eof>'",
		"goto a":                  "undefined label 'a'",
		"goto a local x ::a:: x":  "<goto a> jumps into the scope of local 'x'",
		"(function(a) a a end)()": "'=' expected near 'a'",
	} {
		if err := Lua51.CheckInput(source); err == nil || err.Incomplete || err.Message != want {
			t.Errorf("%q:\n got %+v\nwant %s", source, err, want)
		}
	}
}

func TestInputValues(t *testing.T) {
	// A bar marks where the values start.
	for marked, endsInCall := range map[string]bool{
		"": false, "x = 1": false, "f() x = 1": false, "a, b = 1, 2": false, "function f() end": false,
		"|x": false, "|1, 2;": false, "|= 1": false, "x = 1 |return f()": false, "|function() end": false,
		"|f(), g()": false, "|(f())": false, "local a = 1\n|a + 1 -- note": false, "f() |not x": false,
		"|f()": true, "f() |g():m'';": true,
	} {
		input, err := Lua51.ParseInput(strings.Replace(marked, "|", "", 1))
		if err != nil || input.ValueStart != strings.Index(marked, "|") || input.EndsInCall != endsInCall {
			t.Errorf("%q: got %+v, %v", marked, input, err)
		}
	}
}
