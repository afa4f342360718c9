package help_test

import (
	"os"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

// advice returns what a prompt would add to the outcome of an input.
func (c *console) advice(source string) (advice string) {
	input, err := compile.Prompt(c.L, source, "=stdin", nil)
	if err != nil {
		return help.SuggestSyntax(c.Scope, source, err)
	}
	_, failure := vm.CallWith(c.Context(), c.L, vm.Options{OnError: func(thread *lua.LState, value lua.LValue) {
		advice = help.Suggest(c.Scope, value.String(), vm.Stack(thread))
	}}, input.Function)
	if failure == nil {
		return help.Remark(c.Scope, source)
	}
	return advice
}

const habitsSetup = `package.path = "./?.lua" t, s, own = {1, 2}, "text", {name = 1}`

// habits has part of the hint for each input that the LuaJIT dialect refuses too.
var habits = map[string]string{
	`7 // 2`: "math.floor(a / b)", `x = f(a//b)`: "math.floor(a / b)", `x //= 2`: "a = math.floor(a / b)",
	`5 & 3`: "bit.band", `x = 5|3`: "bit.bor", `1 << 4`: "bit.lshift", `x>>1`: "bit.rshift", `~5`: "bit.bnot", `f(1) ~ 2`: "bit.bxor",
	`local x <const> = 1`: "<const>", `local a, b <const>= 1`: "<const>", `do local f <close> = g() end`: "<close>",
	`a != b`: "use ~=", `if a!=-1 then end`: "use ~=", `a !== b`: "use ~=", `a === b`: "use ==", `a <> b`: "use ~=",
	`a && b`: "use and", `a || b`: "use or", `!a`: "use not", `if !a then end`: "use not", `2 ** 8`: "use ^",
	`x += 1`: "a = a + b", `do t.n -= 1 end`: "a = a - b", `x *= 2`: "a = a * b", `s ..= "x"`: "a = a .. b", `x++`: "a = a + 1", `do x++ end`: "a = a + 1",
	`x = a ? b : c`: "test and a or b", `f = x => x`: "function(x)", `x := 1`: "local a = b",
	`"a":upper()`: `("a"):upper()`, `print('%d':format(1))`: `('%d'):format()`, `x = {"a":rep(2)}`: `("a"):rep()`, `{1, 2}[1]`: "({1, 2})[1]",
	`x = [1, 2]`: "{1, 2, 3}", `x = {a: 1}`: "{name = 1", `x = {"a": 1}`: "{name = 1", `x = {a: b}`: "{name = 1", `x = {"a" = 1}`: "{name = 1",
	`// note`: "starts with --", `x = 1 // set it`: "starts with --", `x = 1 # note`: "starts with --", `# a note`: "starts with --", `/* note */`: "--[[",
	`def f(x):`: "function name(x)", `let x = 1`: "local x", `import os`: "require", `f(lambda x: x)`: "function(x)",
	`if a then elif b then end`: "use elseif", "if a then\nelif (b) then end": "use elseif", "while a do continue\nend": "goto continue",
	`print 1`: "print(x)", `if x = 1 then end`: "use ==", `if x > 1: f()`: "then ... end", `if (x > 1) and y > 2 {`: "then ... end",
	`for i in range(3): 1`: "for i = 1, 10", `for (i = 0; i < 3; i++)`: "for i = 1, 10", `x = 1;;`: "empty statement",
	`0o17`: "tonumber", `1_000`: "'_'", "x = `a`": "[[text]]",

	`utf8.char(65)`: "no utf8", `utf8`: "no utf8", `math.type(1)`: "x % 1 == 0", `math.maxinteger`: "2^53", `x = math.maxinteger + 1`: "2^53",
	`bit32.band(1, 2)`: `require "bit"`, `rawlen(t)`: "use #", `_ENV.x`: "getfenv",
	`len(t)`: "#x", `True`: "use true", `None.x`: "use nil", `do exit(1) end`: "os.exit()", `t.append(3)`: "table.insert(t, x)", `t:sort()`: "table.sort(t)",
	`t[0]`: "starts at 1", `t[-1]`: "t[#t]", `t.length`: "#t", "for i in range(3):\n  print(i)\n": "for i = 1, 10", "if a:\n": "then ... end",
	`for v in t do end`: "ipairs(t)", `s + "!"`: "use ..",
	`require "modern"`: "math.floor", `dofile "modern.lua"`: "math.floor", `assert(loadfile "modern.lua")`: "math.floor",
}

// luaJITHabits are those that the dialect accepts.
var luaJITHabits = map[string]string{
	`table.unpack(t)`: "use unpack", `table.unpack`: "use unpack", `table.pack(1)`: "select", `table.move(t, 1, 1, 2)`: "loop",
	"local u = table.unpack\nlocal function f()\nreturn u(t) end f()": "use unpack", `local u = table.unpack u(t)`: "use unpack",
	`package.searchpath("a", "?")`: "package.path", `coroutine.isyieldable()`: "coroutine.running",
	`load("return 1")`: "loadstring", `("%s"):format(true)`: "tostring", `io.tmpfile():read("a")`: `"*a"`,
	`coroutine.wrap(function() assert(pcall(coroutine.yield)) end)()`: "yield through pcall",
	`math.log(8, 2)`: "math.log(base)", `s:rep(2, ",")`: "table.concat", `xpcall(type, type, 1)`: "closure",
	`0x1.8p1`: "hexadecimal", `0x1p-2`: "hexadecimal",
	`"\x41"`: `reads "\x41" as "x41"; use "\065"`, `x = 'caf\u{e9}'`: `reads "\u{e9}" as "u{e9}"; use "\195\169"`, `"a\z b"`: `"\z"`,
}

func inFolderWithModernModule(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("modern.lua", []byte("#!/usr/bin/lua\r\nreturn 7 // 2\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestHintsForOtherLanguages(t *testing.T) {
	inFolderWithModernModule(t)
	c := newConsole(t, newState(), habitsSetup)
	for mentionsDialect, cases := range map[bool]map[string]string{false: habits, true: luaJITHabits} {
		for source, want := range cases {
			got := c.advice(source)
			if !strings.Contains(got, want) || strings.Contains(got, "--dialect=luajit") != mentionsDialect {
				t.Errorf("%s: got %q, want %q", source, got, want)
			}
		}
	}
}

func TestAnEscapeFromJSON(t *testing.T) {
	const want = `Lua 5.1 reads "\u00e9" as "u00e9"; use "\195\169"`
	if got := newConsole(t, newState(), "").advice(`"\u00e9"`); got != want {
		t.Errorf("got %q", got)
	}
}

func TestNoHintForWhatTheDialectHas(t *testing.T) {
	inFolderWithModernModule(t)
	c := newConsole(t, lua51.NewState(lua51.Options{Dialect: lua51.LuaJIT, IgnoreEnvironment: true}), habitsSetup)
	for source := range luaJITHabits {
		if c.run(source); c.advice(source) != "" {
			t.Errorf("%s: got %q", source, c.advice(source))
		}
	}
	for source, want := range habits {
		if got := c.advice(source); !strings.Contains(got, want) || strings.Contains(got, "--dialect") {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestNoHintWithoutAHabit(t *testing.T) {
	c := newConsole(t, newState(), habitsSetup)
	for _, source := range []string{
		`x = = 1`, `x = "//" "!=" 1 1`, `x = 1 1 -- a != b`, `f(a < b > )`, `x = t.import y y`, `if a then x = = 1 end`, `>> 1`,
		`"\\x41"`, `[[\x41]]`, `-- "\x41"`, `"C:\users\xavier"`, `"\65\n"`,
		`t[3]`, `own[0]`, "if a:\nb() then x = = 1 end", `own.unpack()`, `own.append(1)`, `local table = {n = 1} table.unpack()`, `local utf8 utf8.char()`, `len.x = 1`, `len`,
		`table.unpack or unpack`, `math.log(8)`, `s:rep(2)`, `t()`, `s * 2`, `error("a // b")`,
	} {
		if got := c.advice(source); got != "" && !strings.HasPrefix(got, "did you mean") {
			t.Errorf("%s: got %q", source, got)
		}
	}
}
