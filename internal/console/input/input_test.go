package input

import (
	"testing"
)

func TestParse(t *testing.T) {
	for typed, want := range map[string]Input{
		".5":          {Text: ".5"},
		"...":         {Text: "..."},
		".":           {Text: "."},
		" .save! a b": {"save!", "a b", 8},
		".bt\n.up":    {"bt", "\n.up", 3},
		"? x":         {"doc", "x", 2},
	} {
		if got := Parse(typed); got != want {
			t.Errorf("%q: got %+v", typed, got)
		}
	}
}

func TestFinished(t *testing.T) {
	for typed, want := range map[string]bool{
		"": true, "x = = 1": true, ".doc f(": true, "-- note": true, "--- Doc.\n": true,
		"if x then": false, ".time f(": false, "--- Doc.": false, "x = [[": false,
		"> if x then": false, "> if x then\n>> end\noutput (": true, "1\n2": true, "1\n2\nif x then": false,
		"if x:": false, "if x:\n  f()": false, "if x:\n  f()\n  ": true, "if x:\n  f() then\n": false,
		"#!/bin/lua": true, "#!/bin/lua\nf(": false, "1\n2\n.time f(": false,
	} {
		if got := r.Finished(typed, []string{"time"}); got != want {
			t.Errorf("%q: got %v", typed, got)
		}
	}
}
