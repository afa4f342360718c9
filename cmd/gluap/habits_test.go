//go:build unix

package main

import (
	"strings"
	"testing"
)

func TestAScriptsErrorHasAHintOnlyOnATerminal(t *testing.T) {
	h := newHome(t)
	long := strings.Repeat("folder/", 12) + "divide.lua"
	h.write(long, "#!/usr/bin/env lua\nprint(7 // 2)\n")
	h.write("modern.lua", "local x <const> = 1\n")
	h.write("unpack.lua", "local unpack = table.unpack\nlocal function f(t)\n  return (unpack(t))\nend\nf{}\n")
	for hint, args := range map[string][]string{
		"use math.floor(a / b)":           {long},
		"use unpack, or --dialect=luajit": {"unpack.lua"},
		"no <const>":                      {"-l", "modern"},
		"use ~=":                          {"-e", "x = 1 != 2"},
		"no math.type":                    {"-e", "print(math.type(1))"},
	} {
		term, _ := h.start(args...)
		if status := term.Wait(); status != 1 || !strings.Contains(term.Output(), hint) {
			t.Errorf("%q: status %d after:\n%s", args, status, term.Screen())
		}
		if got := h.run("", args...); got.status != 1 || strings.Contains(got.stderr, hint) {
			t.Errorf("%q: got %+v", args, got)
		}
	}
}
