package preview

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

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
		if got := Value(L.Get(-1), 30); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}
