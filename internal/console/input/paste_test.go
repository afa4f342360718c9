package input

import (
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

var r Reader

// In these tables "¦" stands between inputs.

func TestTranscript(t *testing.T) {
	for text, want := range map[string]string{
		"> x = 1": "x = 1",
		"[2] > x\n1\n[2] debug> do\n[2]     >> end": "x¦do\nend",
		">":                                "",
		"> x\n_[1] = 1\n> = x\n1\n>\n":     "x¦= x",
		"> x\r\n1\r\n> y\r\n":              "x¦y",
		">\u00a0x":                         "x",
		"    > x\n    1\n    > y":          "x¦y",
		"> print('  > no')\n  > no\n> yes": "print('  > no')¦yes",
		"> print('> no()')\n> no()\n> yes": "print('> no()')¦yes",
		"> print('>> no')\n>> no":          "print('>> no')",
		"> s = [[\n>> a\n>> > no()\n>> ]]\n> print(s)\na\n> no()\n> yes": "s = [[\na\n> no()\n]]¦print(s)¦yes",
		"> f()\nos.exit()\n>> no\n> g()":                                 "f()¦g()",

		"> function f()\n>>   return 1\n>>\n>> end\n> f()\n1": "function f()\n  return 1\n\nend¦f()",
		"> s = [[\n>> > quoted\n>> ]]":                        "s = [[\n> quoted\n]]",
		"> if x then\n  y()\nend\noutput\n> z":                "if x then\n  y()\nend¦z",
		"> f()\nstopped at x\ndebug> do\n    >> end\n> .bt":   "f()¦do\nend¦.bt",
		"> os.remove(f)^C\n> if x then\n>> y(^C\n\n> kept":    "kept",
		"> x = = 1\nstdin:1: unexpected symbol\n> y":          "x = = 1¦y",

		"$ lua\nLua 5.1.5  Copyright (C) 1994-2012 Lua.org, PUC-Rio\n> x\n1": "x",
		"Lua 5.1.5 (gluap 1.0)  Type .help for help.\n> .time f()":           ".time f()",
		"function f()\n>> end\n> f()":                                        "function f()\nend¦f()",
		"local t = {}\nlocal u\n> t.x = 1":                                   "local t = {}\nlocal u¦t.x = 1",
		"_[1] = <function: builtin>\n> x":                                    "x",
	} {
		if got, is := r.Transcript(text); !is || strings.Join(got, "¦") != want {
			t.Errorf("%q: got %q, %v", text, got, is)
		}
	}
}

func TestTranscriptWithTheConsolesOwnPrompts(t *testing.T) {
	for first, prompts := range map[string][2]string{"game> ": {"game> ", "...> "}, "lua 9M> ": {"lua 12M> ", "   ...> "}, "λ ": {"~/src\n\x1b[1mλ\x1b[0m ", ".. "}} {
		text := first + "f()\nos.exit()\n" + first + "do\n" + prompts[1] + "end\n> x\n" + strings.TrimSpace(first)
		if got, _ := (Reader{Prompts: prompts}).Transcript(text); strings.Join(got, "¦") != "f()¦do\nend¦x" {
			t.Errorf("%q: got %q", text, got)
		}
	}
	for _, prompt := range []string{"", "  ", "? ", "# ", "-- ", "x", ".time ", "not "} {
		if got, is := (Reader{Prompts: [2]string{prompt, prompt}}).Transcript(prompt + "f()"); is {
			t.Errorf("the prompt %q gave %q", prompt, got)
		}
	}
}

func TestCodeIsNoTranscript(t *testing.T) {
	for _, text := range []string{
		"", "x > 1", ">x", ">= 1", ">> os.remove(f)\n>> end", "debug > 1",
		"x = a\n> b", "if a\n> b then", "if a\n> b then x = = 1 end",
		"s = [[\n> os.remove(f)\n]]", "s = [[\n> os.remove(f)\n", "s = [[\n> os.remove(f)\n]] x = = 1",
		"x = = 1 --[[\n> os.remove(f)\n]]", "x = = 1\nif a\n> b then end", ".time x = a\n> b",
	} {
		if got, is := r.Transcript(text); is {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestSplit(t *testing.T) {
	for code, want := range map[string]string{
		"1 + 1\n2 + 2\n":                      "1 + 1¦2 + 2\n",
		"x = 5\nx -- five\n\n-- twice\nx * 2": "x = 5\nx -- five¦\n-- twice\nx * 2",
		"1\nf(1)\nf(2)":                       "1¦f(1)¦f(2)",
		"f(1)\n2":                             "f(1)¦2",
		"5\n-3":                               "5¦-3",
		"x\n'text'\n{1}\n-x\n#x\n(x)\n=x\n1":  "x¦'text'¦{1}¦-x¦#x¦(x)¦=x¦1",
		"return 1\nreturn 2":                  "return 1¦return 2",
		"x = 1\n-x\nx\n1":                     "x = 1¦-x¦x¦1",
		"x = f()\n(x):m()\n1":                 "x = f()¦(x):m()¦1",
		"x = 1\n'a'\nx = 2\n{\n}\n1":          "x = 1¦'a'¦x = 2¦{\n}¦1",
		"1\nif x then":                        "1¦if x then",

		// A line that continues the last stays with it.
		"x = 1\n+ 2\n- 3\nx\n1":                     "x = 1\n+ 2\n- 3\nx¦1",
		"1\n  -2\n3":                                "1\n  -2¦3",
		"1 +\n2\n3":                                 "1 +\n2¦3",
		"s\n-- why\n:upper()\n1":                    "s\n-- why\n:upper()¦1",
		"A = class\n{\n}\nA\n1":                     "A = class\n{\n}\nA¦1",
		"1\nwhile x\ndo\nf()\nend\nx":               "1¦while x\ndo\nf()\nend\nx",
		"1\nrepeat\nf()\nuntil\nx\nx":               "1¦repeat\nf()\nuntil\nx\nx",
		"1\n--- Doc.\nfunction f()\nreturn\nend\nf": "1¦--- Doc.\nfunction f()\nreturn\nend\nf",
		"[[a\nb]]\n1 --[[\n]]\n2":                   "[[a\nb]]¦1 --[[\n]]¦2",

		// These are one input as they stand.
		"f(1)\nf(2)":                 "f(1)\nf(2)",
		"f\n'text'":                  "f\n'text'",
		"a\n- b":                     "a\n- b",
		"t\n.field":                  "t\n.field",
		"x = 1\nx":                   "x = 1\nx",
		"goto a\nf()\n::a::\ng()\n1": "goto a\nf()\n::a::\ng()\n1",

		"1\n2\nx = = 1\n3":                "\n\nx = = 1\n3",
		"1\nif x then return end\nf()":    "1\nif x then return end\nf()",
		"#!/usr/bin/env lua\nf()":         "\nf()",
		"#!/usr/bin/env lua":              "",
		"x = 1\nx\n.time f(1) + 1\ny":     "x = 1\nx¦rest: .time f(1) + 1\ny",
		"x = t\n.time 1 + 1":              "x = t¦rest: .time 1 + 1",
		"x = t\n.field\nx\n?x":            "x = t\n.field\nx¦rest: ?x",
		"#!/usr/bin/env lua\n1\n2 -- end": "\n1¦2 -- end",
	} {
		got, rest := r.Split(code)
		if rest != "" {
			got = append(got, "rest: "+rest)
		}
		if strings.Join(got, "¦") != want {
			t.Errorf("%q: got %q", code, got)
		}
	}
}

func TestSplitFollowsTheDialect(t *testing.T) {
	const program = "f()\ng(0x1.8p1)"
	if got, _ := (Reader{Dialect: syntax.LuaJIT}).Split(program); !slices.Equal(got, []string{program}) {
		t.Errorf("got %q", got)
	}
}

func FuzzPastes(f *testing.F) {
	for _, seed := range []string{"> x\n1\n>> y", "x = a\n> b", "1\n'a'\n-2\n.time f()", "#!\nf()\n--[[\n]]2", "a\r\nb\r\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r.Finished(text, nil) // must come to an end
		pieces, _ := r.Split(text)
		if !r.isMalformed(text) && r.IsTranscript(text) || r.isProgram(text) && !slices.Equal(pieces, []string{text}) {
			t.Errorf("valid code was taken apart: %q", pieces)
		}
		if len(pieces) > 1 && slices.ContainsFunc(pieces, r.isMalformed) {
			t.Errorf("part of broken code would run: %q", pieces)
		}
	})
}
