package complete_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/assist/help"
)

func TestAnywhereInAnExpression(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		for _, before := range []string{
			"", "=", "print(1+", "x = {a = ", "x = {[", "if a then\n  return ", "'a'..", "x = -", "f(a)(", "t[", "#",
			"--[[ note ]] ", "-- note\n", "x = [[\n]] .. ", "for i = 1, ", "for k in ", "f(function() ", "a = 1 ", "a = b; ",
			") ", "end ", "$ ", "goto next ", "::top:: ", "repeat until ",
		} {
			c.adds(before+"math.flo", "or")
		}
		c.adds("math .\n  flo", "or")
		c.expect("print(math.fl‸, 2)", "print(math.floor, 2)")
		c.expect("math.fl‸oor(x)", "math.floor(x)")
		c.expect("math.f‸loor", "math.floor", "math.fmod", "math.frexp")
		c.expect("tostr‸x", "tostringx")
	})
}

func TestWhereNothingCanFollow(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		for _, line := range []string{
			"-- pri", "x = 1 -- math.", "--[[ a\n pri", "--[==[ ]] pri", "1e", "0x", "local pri", "local a, pri", "local function pri",
			"function f(pri", "function f(a, pri", "for pri", "goto pri", "::pri", `"x":up`, "nothing.", "math.pi.", "x:y.", "math.é",
		} {
			c.expect(line)
		}
	})
}

func TestKeywords(t *testing.T) {
	onBothStates(t, "thing = 1", func(c *console) {
		c.adds("whi", "le")
		c.adds("x = fun", "ction")
		c.adds("if x th", "en")
		c.lists("for k i", "in")
		c.lists("els", "else elseif")
		c.expect("print(whil")
		c.adds("function f() return en", "d")
		c.adds("while", "")
	})
}

func TestChains(t *testing.T) {
	onBothStates(t, `t = {list = {{name = 1}, {other = 2}}, ["a b"] = {deep = 1}, [-1] = {minus = 1}, [true] = {yes = 1}, [1.5] = {half = 1}}
		i, key, keys = 2, "a b", {first = "list"}  t[t] = {itself = 1}`, func(c *console) {
		c.adds("t.list[1].", "name")
		c.adds("t.list[0x1].", "name")
		c.adds("t.list[i].", "other")
		c.adds("t.list[#t.list].", "other")
		c.adds(`t["a b"].`, "deep")
		c.adds(`t['a\32b'].`, "deep")
		c.adds("t[ [[a b]] ].", "deep")
		c.adds("t[key].", "deep")
		c.adds("t[keys.first][i].", "other")
		c.adds("t[-1].", "minus")
		c.adds("t[true].", "yes")
		c.adds("t[1.5].", "half")
		c.adds("t[t].", "itself")
		c.adds("(t.list)[1].", "name")
		c.adds("_G._G.t.list[1].", "name")
		c.expect("t.list[i - 1].")
		c.expect("t.list[nil].")
	})
}

func TestResultIsValidLua(t *testing.T) {
	onBothStates(t, `t = {["with space"] = 1, ["end"] = 2, ["\27[2J"] = 3, ["caf\195\169"] = 4, ['q"\\'] = 5, ["\255"] = 6}
		u = {width = 1, ["wide one"] = 2}  _G["odd name"] = 1`, func(c *console) {
		c.expect("t.wi", `t["with space"]`)
		c.expect("t.en", `t["end"]`)
		c.expect("t.end", `t["end"]`)
		c.expect("t.ca", `t["café"]`)
		c.expect("t.café", `t["café"]`)
		c.expect("1 .. t.é", `1 .. t["café"]`)
		c.expect("-- t.café")
		c.expect("t.q", `t["q\"\\"]`)
		c.expect("u.wi", `u["wide one"]`, "u.width")
		c.lists("t.", `["\27[2J"] ["café"] ["end"] ["q\"\\"] ["with space"] ["\255"]`)
		c.expect("function u.wi", "function u.width")
		c.expect("odd")
	})
}

func TestKeysInBrackets(t *testing.T) {
	onBothStates(t, `t = {"a", "b", [10] = 1, [-5] = 1, [2^40] = 1, [0.5] = 1, name = 1, ["it's"] = 1}  index = 1  empty = {}`, func(c *console) {
		c.lists("t[", `-5 1 2 10 1099511627776 "it's" "name"`)
		c.expect("t[1", "t[1]", "t[10]", "t[1099511627776]")
		c.expect("t[-", "t[-5]")
		c.expect("t[2‸] = 1", "t[2] = 1")
		c.adds(`t["na`, `me"]`)
		c.adds(`t[ 'it`, `\'s']`)
		c.expect(`t["na‸"] = 1`, `t["name"] = 1`)
		c.expect(`t["na‸ .. f("x")`, `t["name"] .. f("x")`)
		c.adds("t[inde", "x")
		c.write("zebra")
		c.expect(`t["z`)
		if _, result := c.tab("empty["); len(result.Candidates) < 10 {
			c.Errorf("a table without keys should leave the variables, got %v", result.Candidates)
		}
	})
}

func TestInheritance(t *testing.T) {
	onBothStates(t, `
		local base = {shared = function() end, data = 1, functor = setmetatable({}, {__call = print}), __tostring = print}
		deep = base
		for i = 1, 500 do deep = setmetatable({}, {__index = deep}) end
		a, b = {from_a = 1}, {from_b = 1}
		setmetatable(a, {__index = b}) setmetatable(b, {__index = a})
		masked = setmetatable({shared = 1}, {__index = base, __metatable = "locked"})
		s = "text"`, func(c *console) {
		c.lists("deep.", "data functor shared __tostring")
		c.lists("deep:", "functor shared")
		c.lists("deep:_", "__tostring")
		c.lists("a.", "from_a from_b")
		c.expect("a.missing.")
		c.lists("masked:", "functor")
		c.adds("s:up", "per")
		c.adds(`("x"):up`, "per")
		c.adds(`(s .. 1):up`, "per")
		c.lists("io.stdout:", "close flush lines read seek setvbuf write")
	})
}

func TestThroughCalls(t *testing.T) {
	onBothStates(t, `package.loaded["loaded.module"] = {member = 1}
		Point = {norm = print} Point.__index = Point
		--- Makes a point.
		-- @treturn Point
		function point() end
		---@return string|nil
		function label() end
		open = io.open`, func(c *console) {
		c.adds(`("x"):upper():rev`, "erse")
		c.lists("io.open(f):se", "seek setvbuf")
		c.adds("assert(open(f)):read():up", "per")
		c.adds(`require("loaded.module").`, "member")
		c.adds(`require "loaded.module".`, "member")
		c.adds(`os.date("*t").ye`, "ar")
		c.adds("point():", "norm")
		c.adds("label():up", "per")
		c.adds("setmetatable({}, Point):", "norm")
		c.adds(`getmetatable("").__index.up`, "per")
		c.expect(`require("unloaded").`)
		c.expect(`("x"):len():`)
		c.run("string.upper = function() return {} end")
		c.expect(`("x"):upper():rev`)
	})
}

func TestNeverCallsWhatIsWritten(t *testing.T) {
	onBothStates(t, `calls = 0  function f() calls = calls + 1 return {x = 1} end
		t = setmetatable({{x = 1}, m = f}, {__call = f, __add = f, __concat = f, __unm = f, __len = f, __tostring = f})  package.preload.m = f`, func(c *console) {
		for _, line := range []string{"f().", `f"".`, "f{}.", "t[f()].", "t:m().", "t().", "(t + 1).", "(-t).", "f()[1", `f()["`, "f()", `require"m".`, "local v = f() v."} {
			c.expect(line)
		}
		c.tab("t")
		c.tab("(t .. 1).")
		c.run("assert(calls == 0)")
	})
}

func TestIndexFunctions(t *testing.T) {
	onBothStates(t, `
		lazy = setmetatable({}, {__index = function(_, key) return {[key .. "_field"] = 1} end})
		child = setmetatable({}, {__index = setmetatable({tag = {found = 1}}, {__index = function(self) return rawget(self, "tag") end})})
		failing = setmetatable({}, {__index = function() error("no") end})
		endless = setmetatable({}, {__index = function() while true do pcall(function() while true do end end) end end})
		recursive = setmetatable({}, {__index = function(t, k) return t[k] .. "" end})
		setmetatable(_G, {__index = function(_, name) error("undeclared " .. name) end})`, func(c *console) {
		c.adds("lazy.a.", "a_field")
		c.adds("child.any.", "found")
		top := c.L.GetTop()
		for _, line := range []string{"failing.x.", "endless[endless.a][endless.b].", "recursive.x.", "undeclared.x"} {
			c.expect(line)
		}
		c.adds("prin", "t")
		c.adds("lazy.a.", "a_field")
		if c.L.GetTop() != top || c.L.Context() != nil && c.L.Context().Err() != nil {
			c.Error("the state was not left as it was found")
		}
		cancelled, cancel := context.WithCancel(c.Context())
		cancel()
		if result := complete.Line(cancelled, c.L, "lazy.a.", 7, c.Options); len(result.Candidates) > 0 {
			c.Error("a metamethod ran after the context had ended")
		}
	})
}

func TestAutocompleteMetamethod(t *testing.T) {
	onBothStates(t, `
		local hidden = {fetch = print, field = {inner = 1}}
		proxy = newproxy(true)
		getmetatable(proxy).__index = function(_, key) return hidden[key] end
		getmetatable(proxy).__autocomplete = function(self) return {fetch = true, field = self == proxy} end
		both = setmetatable({own = 1}, {__autocomplete = function() return {extra = print} end})
		broken = setmetatable({own = 1}, {__autocomplete = function() error("no") end})
		odd = setmetatable({own = 1}, {__autocomplete = function() return 5 end})`, func(c *console) {
		c.lists("proxy.", "fetch field")
		c.lists("proxy:", "fetch")
		c.adds("proxy.fetch", "(")
		c.adds("proxy.field.", "inner")
		c.adds(`proxy["fi`, `eld"]`)
		c.lists("both.", "extra own")
		c.lists("broken.", "own")
		c.lists("odd.", "own")
	})
}

func TestVariablesOfTheBlock(t *testing.T) {
	onBothStates(t, "config = {live = 1}  Account = {balance = 0}", func(c *console) {
		c.adds("local zebra = 1\nzeb", "ra")
		c.adds("function f(zebra) return zeb", "ra")
		c.adds("for zebra = 1, 2 do print(zeb", "ra")
		c.adds("for _, zebra in pairs(t) do\n  zeb", "ra")
		c.adds("local function zebra() zeb", "ra")
		c.adds("function zebra() end zeb", "ra")
		c.adds("repeat local zebra until zeb", "ra")
		for _, gone := range []string{
			"do local zebra end", "function f(zebra) end", "for zebra in x do end", "if a then local zebra else",
			"repeat local zebra until a", "local zebra =", "for zebra = 1,", "f(function(zebra) end,",
		} {
			c.expect(gone + " zeb")
		}
		c.expect("function f(config) config.")
		c.adds("local config = config config.", "live")
		c.adds("config = config or {} config.", "live")
		c.adds("function reset() config = {} end config.", "live")
		c.adds("local s = 'x' s:up", "per")
		c.adds("local f if a then f = io.open(p) end f:see", "k")
		c.lists("local t = {a = 1, ['b'] = 2, [c] = 3, d} t.e = 1 function t:f() end t.", "a b e f")
		c.adds("function Account:add(n) self.", "balance")
		c.expect("local t = {} t.x = t.x t.x.")
	})
}

func TestPromptLocals(t *testing.T) {
	onBothStates(t, "config = {live = 1}  zeal = 1", func(c *console) {
		c.Locals = locals{"config": lua.LNil, "zebra": c.L.GetGlobal("math"), "(for index)": lua.LTrue}
		c.expect("config.")
		c.lists("ze", "zebra zeal")
		c.adds("zebra.flo", "or")
		c.Globals = c.L.NewTable()
		c.lists("x = ", "config zebra false function nil not true")
	})
}

func TestLooseMatchingAndRank(t *testing.T) {
	onBothStates(t, "t = {getName = 1, GetSize = 1, setName = 1, a_b = 1, ab = 1, aB = 1, x1 = 1, x2 = 1, x3 = 1, x4 = 1}", func(c *console) {
		c.lists("t.get", "getName")
		c.lists("t.gets", "GetSize")
		c.lists("t.GETS", "")
		c.lists("t.gN", "getName")
		c.lists("t.name", "getName setName")
		c.lists("t.sz", "GetSize")
		c.lists("t.ez", "GetSize")
		c.expect("gmt", "getmetatable")
		c.Recent = []string{"x2", "print", "x4"}
		c.lists("t.x", "x4 x2 x1 x3")
		c.IgnoreCase = true
		c.lists("t.get", "getName GetSize")
		c.expect("PRIN", "print")
	})
}

func TestSuffixes(t *testing.T) {
	onBothStates(t, `list, odd, blank, count = {1}, {["a b"] = {x = 1}}, {}, 1  functor = setmetatable({}, {__call = print})`, func(c *console) {
		for line, suffix := range map[string]string{
			"print": "(", "math": ".", "list": "[", "odd": "[", "blank": ".", "count": "", "functor": "(",
			"math.floor": "(", "io.stdout:write": "(", `odd["a b"]`: ".", "io.open(f):seek": "(",
		} {
			c.adds(line, suffix)
		}
		c.lists("math.log", "log log10")
		c.expect("print‸(1)", "print(1)")
		c.AlwaysSuffix = true
		c.adds("math.flo", "or(")
		c.expect("odd.a", `odd["a b"].`)
		c.expect("math.lo", "math.log(", "math.log10(")
	})
}

func TestModules(t *testing.T) {
	onBothStates(t, `package.preload["zip.core"] = print  package.loaded.zoo = {}`, func(c *console) {
		c.write("zlib.lua", "zed/init.lua", "zed/deep/part.lua", "zed/notes.txt", "z.dotted.lua", "zempty/readme", "z-dash.lua", "mathx.lua")
		c.lists(`require "z`, "z-dash zed zed.deep.part zip.core zlib zoo")
		c.adds(`require("zl`, `ib"`)
		c.adds(`require'zed.`, `deep.part'`)
		c.adds(`require [[zl`, `ib]]`)
		c.adds(`pcall(require, "zl`, `ib"`)
		c.expect(`require("zl‸")`, `require("zlib")`)
		c.expect(`require "zdp`, `require "zed.deep.part"`)

		c.adds("zli", "b")
		c.expect("zlib", "load zlib")
		c.expect("print(zoo", "load zoo")
		c.adds("zed.de", "ep.part")
		c.expect("zed.deep.part", "load zed.deep.part")
		c.adds("zip", ".core")
		c.adds("math", ".")
		c.adds("local zlib zlib", "")
		c.NoModuleLoading = true
		c.adds("zlib", "")
		c.NoFileAccess = true
		c.lists(`require "z`, "zip.core zoo")
		c.NoModules = true
		c.expect(`require "z`)
		c.expect("zoo")
	})
}

func TestFileNames(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		c.write("data/café one.txt", "notes.txt", ".hidden")
		c.lists(`io.open("`, "data/ notes.txt")
		c.adds(`io.open("da`, "ta/")
		c.adds(`dofile 'data/`, "café one.txt'")
		c.adds(`x = [=[no`, "tes.txt]=]")
		c.adds(`x = ".h`, `idden"`)
		c.expect(`io.open("no‸", "r")`, `io.open("notes.txt", "r")`)
		c.expect(`io.open("no‸tes.txt")`, `io.open("notes.txt")`)
		c.expect(`print("hello there`)
		if runtime.GOOS != "windows" {
			c.write("q\"\x1b\\")
			c.adds(`x = "q`, `\"\27\\"`)
			c.expect("x = [[q")
			c.Setenv("HOME", "data")
			c.expect(`x = "~/c`, `x = "data/café one.txt"`)
		}
		c.NoFileNames = true
		c.expect(`x = "no`)
		c.Options = complete.Options{NoFileAccess: true}
		c.expect(`x = "no`)
	})
}

func TestSourcesAndHiddenKeys(t *testing.T) {
	onBothStates(t, "t = setmetatable({own = 1, _secret = 1}, {__index = {inherited = 1}})", func(c *console) {
		c.Options = complete.Options{HiddenPrefix: "_"}
		c.lists("t.", "inherited own")
		c.lists("t.sec", "")
		c.lists("t._", "_secret")
		c.Options = complete.Options{NoMetatableKeys: true}
		c.lists("t.", "own _secret")
		c.Options = complete.Options{NoTableKeys: true}
		c.lists("t.", "inherited")
		c.expect("prin")
		c.Options = complete.Options{NoKeywords: true}
		c.expect("whil")
	})
}

func TestDetails(t *testing.T) {
	onBothStates(t, `t = {f = function(self, a) end, n = 1.5, s = "\27", u = string.rep, list = {1, 2}}`, func(c *console) {
		for line, want := range map[string]string{
			"t.f": "function(self, a)", "t:f": "function(a)", "t.n": "1.5", "t.s": `"\27"`, "t.u": "function(s, n)",
			"whil": "keyword", "function f(zebra) zeb": "local",
		} {
			if _, result := c.tab(line); len(result.Candidates) != 1 || result.Candidates[0].Detail != want {
				c.Errorf("%s<Tab> gave %v, want the detail %s", line, result.Candidates, want)
			}
		}
	})
}

func TestDescribedAPI(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		err := help.Define(c.L, []byte(`{
			"global": {"type": "table", "fields": {"game": {"type": "table", "fields": {
				"newImage": {"type": "function", "returnTypes": [{"type": "ref", "name": "Image"}]},
				"title": {"type": "string"}}}}},
			"namedTypes": {
				"Object": {"type": "table", "fields": {"getType": {"type": "function", "returnTypes": [{"type": "string"}]}},
					"metatable": {"type": "table", "fields": {"__index": {"type": "ref", "name": "Image"}}}},
				"Image": {"type": "table", "fields": {"getWidth": {"type": "function"}, "getter": {"type": "number"}},
					"metatable": {"type": "table", "fields": {"__index": {"type": "ref", "name": "Object"}}}}}}`))
		if err != nil {
			c.Fatal(err)
		}
		c.adds("gam", "e")
		c.adds("game", ".")
		c.adds("game.newImage", "(")
		c.adds("game.title:up", "per")
		c.lists(`game.newImage("a"):get`, "getType getWidth")
		c.adds(`game.newImage("a"):getType():up`, "per")
		c.run("game = {extra = 1, newImage = function() end}  alias = game.newImage")
		c.lists("game.", "extra newImage title")
		c.lists("alias():get", "getType getWidth")

		image := c.L.NewUserData()
		image.Metatable = c.L.NewTypeMetatable("Image")
		c.L.SetField(image.Metatable, "__index", c.L.NewFunction(func(*lua.LState) int { return 0 }))
		c.L.SetGlobal("image", image)
		c.lists("image:", "getType getWidth")
	})
}

func TestSandbox(t *testing.T) {
	t.Chdir(t.TempDir())
	c := &console{T: t, L: lua.NewState(lua.Options{SkipOpenLibs: true})}
	defer c.L.Close()
	c.write("zlib.lua")
	c.expect("prin")
	c.expect(`("x"):`)
	c.expect("io.open(f):")
	c.expect(`require "z`)
	c.L.Push(c.L.NewFunction(lua.OpenString))
	c.L.Call(0, 0)
	c.adds(`("x"):upper():rev`, "erse")
}

func TestLargeTables(t *testing.T) {
	onBothStates(t, `t = {} for i = 1, 5000 do t["key" .. i] = i end  t.key2 = nil  t["key 0"] = 0`, func(c *console) {
		_, result := c.tab("t.")
		all := result.Candidates
		if got := fmt.Sprint(len(all), all[0], all[1], all[len(all)-1]); got != `5000 {["key 0"] ["key 0"] 0} {.key1 key1 1} {.key999 key999 999}` {
			c.Error(got)
		}
	})
}

func TestHugeLines(t *testing.T) {
	const n = 30_000
	onBothStates(t, "t = {} t.t = t", func(c *console) {
		c.adds("t"+strings.Repeat(".t", 5000)+".", "t")
		c.expect("t" + strings.Repeat(".t", n) + ".x")
		c.adds(strings.Repeat("(", 200)+"math.flo", "or")
		for _, piece := range []string{"(", "{", "t[", "do ", "f(function() "} {
			c.expect(strings.Repeat(piece, n) + "math.flo")
		}
		for _, piece := range []string{"1+", "local a = a ", "f() "} {
			if _, result := c.tab(strings.Repeat(piece, n) + "math.flo"); len(result.Candidates) != 1 {
				c.Errorf("after many of %q: %v", piece, result.Candidates)
			}
		}
		c.expect("local a = t " + strings.Repeat("local a = a[a] ", 100) + "a.")
	})
}
