package display

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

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

func TestPreview(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	for source, want := range map[string]string{
		"1/3":                                    "0.33333333333333",
		`("\27"):rep(1e6)`:                       `"\27\27\27\27\27\27\27\27\2...`,
		"{}":                                     "{}",
		"{1, {}, k = 'v'}":                       `{ 1, {...}, k = "v" }`,
		"{['a b'] = true, [2.5] = 1}":            `{ ["a b"] = true, [2.5] = 1 }`,
		"{nil, 2}":                               "{ ... }",
		"{('x'):rep(99):byte(1, -1)}":            "{ 120, 120, 120, 120, 120, ...",
		"function(a, ...) end":                   "<function(a, ...) test:1>",
		"setmetatable({}, {__tostring = error})": "{}",
	} {
		fn, err := L.Load(strings.NewReader("return "+source), "test")
		if err != nil {
			t.Fatal(err)
		}
		L.Push(fn)
		L.Call(0, 1)
		if got := Preview(L.Get(-1), 30); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}
