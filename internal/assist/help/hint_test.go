package help_test

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
)

func TestHints(t *testing.T) {
	onBothStates(t, `function area(width, height) end  function log(level, ...) end
		Account = {} function Account:pay(amount, note) end
		functor = setmetatable({}, {__call = function(self, x) end})  s = "text"`, func(c *console) {
		for typed, want := range map[string]string{
			"area(":                           "area(<width>, height)",
			"area(1, ":                        "area(width, <height>)",
			"area(1, 2, ":                     "area(width, height)",
			"area({1, 2, ":                    "area(<width>, height)",
			`area("a, b`:                      "area(<width>, height)",
			"area(f(1, 2), (3 + ":             "area(width, <height>)",
			"area(function(a, b) end,\n":      "area(width, <height>)",
			"area(1‸, 2)":                     "area(<width>, height)",
			"area(log(":                       "log(<level>, ...)",
			"log(1, 2, 3, ":                   "log(level, <...>)",
			"Account:pay(":                    "Account:pay(<amount>, note)",
			"Account.pay(":                    "Account.pay(<self>, amount, note)",
			"functor(":                        "functor(<x>)",
			"local function f(a, b) f(1, ":    "f(a, <b>)",
			"string.sub(s, 1, ":               "string.sub(s, first [, <last>])",
			"s:byte(":                         "string:byte([<first> [, last]])",
			"s:upper(":                        "string:upper()",
			"io.open(p):seek('set', ":         "file:seek([whence [, <offset>]])",
			"io.stdout.seek(":                 "file.seek(<file> [, whence [, offset]])",
			"table.insert(t, ":                "table.insert(list, <value>) or (list, position, value)",
			"table.insert(t, 1, ":             "table.insert(list, position, <value>)",
			"table.insert(t, ‸1, f(2, 3)), 4": "table.insert(list, <position>, value)",
			"area(1)":                         "",
			"area(unknown(":                   "",
			"area(function() ":                "",
			"area( -- ":                       "",
			"function area(":                  "",
			"function f(area) area(":          "",
		} {
			c.hints(typed, want)
		}
	})
}

func TestLibraryFunctionsAreKnownByIdentity(t *testing.T) {
	onBothStates(t, "f, string.format, string.len = string.format, function(mine) end, string.rep", func(c *console) {
		c.hints("f(", "string.format(<format>, ...)")
		c.hints("local g = f; g(", "string.format(<format>, ...)")
		c.hints("string.format(", "string.format(<mine>)")
		c.hints("string.len(", "string.rep(<s>, n)")
		c.L.SetGlobal("print", c.L.NewFunction(func(*lua.LState) int { return 0 }))
		c.hints("print(", "")
		c.run("bit = {band = math.floor}")
		c.documents("bit", "bit: table\n\n  Members:\n    band(x)  Rounds x down to a whole number.")
	})
}

func TestFunctionCopiedBeforeWeMetIt(t *testing.T) {
	L := lua.NewState()
	if err := L.DoString("string.len = string.rep"); err != nil {
		t.Fatal(err)
	}
	newConsole(t, L, "").hints("string.len(", "string.rep(<s>, n)")
}

func TestSandboxWithOneLibrary(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	L.Push(L.NewFunction(lua.OpenMath))
	L.Call(0, 0)
	c := newConsole(t, L, "")
	c.hints("math.floor(", "math.floor(<x>)")
	c.hints("os.exit(", "")
	c.documents("os.exit", "error: os is nil")
}

func TestSandboxKeepsLoadedModulesHidden(t *testing.T) {
	c := newConsole(t, lua.NewState(), `package.loaded.secrets = {key = "k"}`)
	c.mentions("secrets", "key")
	c.run("require, package = nil")
	c.documents("secrets", "error: secrets is nil")
}

func TestProxyOfTheConsole(t *testing.T) {
	c := newConsole(t, newState(), "_ = setmetatable({string.rep}, {__index = error})")
	c.Proxy = func(table *lua.LTable, _ lua.LValue) lua.LValue { return table.RawGetInt(1) }
	c.hints("_[-1](", "string.rep(<s>, n)")
}

func TestHelpRunsNoCode(t *testing.T) {
	onBothStates(t, `calls = 0  local function spy() calls = calls + 1 return print end
		t = setmetatable({}, {__index = spy, __autocomplete = spy, __tostring = spy})  f = spy  u = {t}
		setmetatable(_G, {__index = spy})`, func(c *console) {
		for _, expression := range []string{"t.x", "f()", "undefined"} {
			c.hints(expression+"(", "")
			c.mentions(expression, "without running code")
		}
		c.doc("t")
		c.doc("u")
		c.run("assert(calls == 0)")
	})
}

func BenchmarkHint(b *testing.B) {
	L := newState()
	defer L.Close()
	// A large described API, all of it live, is the costliest case.
	if err := L.DoString(`game, described = {}, {}
		for i = 1, 1000 do game["f" .. i], described["f" .. i] = function() end, {type = "function"} end
		description = {global = {fields = {game = {fields = described}}}}`); err != nil {
		b.Fatal(err)
	}
	if err := help.DefineTable(L, L.GetGlobal("description").(*lua.LTable)); err != nil {
		b.Fatal(err)
	}
	block := "function f(items)\n" + strings.Repeat("  local name = items[1].name .. tostring(#items)\n", 200)
	for name, line := range map[string]string{"line": `io.open(path):read("*a"):sub(1, `, "200-lines": block + "string.format("} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				help.Hint(help.Scope{L: L}, line, len(line))
			}
		})
	}
}
