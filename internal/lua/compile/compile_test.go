package compile_test

import (
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func newState(testing.TB) *lua.LState {
	return lua51.NewState(lua51.Options{IgnoreEnvironment: true})
}

// call returns the results of a function as one text, or its error.
func call(t testing.TB, L *lua.LState, function *lua.LFunction) (string, error) {
	results, failure := vm.Call(t.Context(), L, function)
	if failure != nil {
		return "", failure
	}
	texts := make([]string, len(results))
	for i, result := range results {
		texts[i] = result.String()
	}
	return strings.Join(texts, " "), nil
}

func run(t testing.TB, L *lua.LState, source string) string {
	t.Helper()
	function, err := compile.Load(L, source, "=test")
	if err != nil {
		t.Fatal(err)
	}
	results, err := call(t, L, function)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// outcome returns a program's results, or the first line of its error.
func outcome(t testing.TB, L *lua.LState, source string) string {
	function, err := compile.Load(L, source, "=test")
	results := ""
	if err == nil {
		results, err = call(t, L, function)
	}
	if err != nil {
		results, _, _ = strings.Cut(err.Error(), "\n")
	}
	return results
}

// numbered joins count copies of text, in each of which # is its number.
func numbered(text string, count int, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = strings.ReplaceAll(text, "#", strconv.Itoa(i+1))
	}
	return strings.Join(parts, separator)
}

func expectOutcomes(t *testing.T, cases map[string]string) {
	L := newState(t)
	defer lua51.Close(L)
	for source, want := range cases {
		if got := outcome(t, L, source); got != want {
			t.Errorf("%.100s:\n got %.200s\nwant %s", source, got, want)
		}
	}
}

// These need nothing but the compiled code, so they hold on a stock state too.
func TestAnyState(t *testing.T) {
	cases := map[string]string{
		`local a, b = 1, 2 a, b = b, a return a, b`:                            "2 1",
		`return "010" + 0, "0x10" * "2", -"3", 5 % -3, 10 ^ 308 == 1e308`:      "10 32 -3 -1 true",
		`return 0.1 + 0.2 .. "", 1e15 .. "", 2 ^ 53 .. ""`:                     "0.3 1e+15 9.007199254741e+15",
		`local z = 0 return 1 / (z * -1) < 0`:                                  "true",
		`local n = 0 for i = "1", "0x3" do n = n + i end return n`:             "6",
		`return #setmetatable({1}, {__len = print})`:                           "1",
		`local function f(...) return arg.n end return f(1, nil)`:              "2",
		`local function f(a, b) return b end return f(1, 2)`:                   "2",
		`local s = "" for k in pairs{b = 1, a = 2} do s = s .. k end return s`: "ba",

		`local x = "0b1" return x + 1`:  "test:1: attempt to perform arithmetic on local 'x' (a string value)",
		`local t = {} return t.k .. ""`: "test:1: attempt to concatenate field 'k' (a nil value)",
		`return #missing`:               "test:1: attempt to get length of global 'missing' (a nil value)",
		`for i = 1, {} do end`:          "test:1: 'for' limit must be a number",
	}
	expectOutcomes(t, cases)

	L := lua.NewState()
	defer L.Close()
	for source, want := range cases {
		function, err := compile.Load(L, source, "=test")
		if err != nil {
			t.Fatal(err)
		}
		L.SetTop(0)
		L.Push(function)
		var got []string
		if err := L.PCall(0, lua.MultRet, nil); err != nil {
			got = append(got, err.(*lua.ApiError).Object.String())
		}
		for i := range L.GetTop() {
			got = append(got, L.Get(i+1).String())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("on a stock state, %s:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestStockMessagesNameFunctionsAndHideTheTrap(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	function, err := compile.Load(L, `local t = setmetatable({}, {__mod = function() local floor = math.floor floor{} end})
		return t % 2`, "=test")
	if err != nil {
		t.Fatal(err)
	}
	L.Push(function)
	message := L.PCall(0, 0, nil).Error()
	if !strings.Contains(message, "bad argument #1 to floor") || strings.Count(message, "[G]") != 2 {
		t.Errorf("want floor and the host as the only Go frames in:\n%s", message)
	}
}

func TestHostsCanChangeConstructedTables(t *testing.T) {
	L := newState(t)
	defer lua51.Close(L)
	run(t, L, `local function point() return {x = 1, gone = nil, y = 2} end first, second = point(), point()`)
	first, second := L.GetGlobal("first").(*lua.LTable), L.GetGlobal("second").(*lua.LTable)
	first.RawSetString("z", lua.LTrue)
	second.RawSetString("w", lua.LTrue)
	second.RawSetString("z", lua.LTrue)
	for table, want := range map[*lua.LTable]string{first: "xyz", second: "xywz"} {
		got := ""
		for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
			got += key.String()
		}
		if got != want {
			t.Errorf("got the keys %s, want %s", got, want)
		}
	}
}

func TestGoto(t *testing.T) {
	expectOutcomes(t, map[string]string{
		`local s = "" for i = 1, 4 do if i % 2 == 0 then goto continue end local x = i s = s .. x ::continue:: end return s`: "13",
		`for i = 1, 3 do for j = 1, 3 do if j == 2 then goto out end end end do return 1 end ::out:: return 2`:               "2",
		`local f, i = {}, 1 ::top:: local x = i f[i] = function() return x end i = i + 1 if i < 3 then goto top end
		 return f[1](), f[2]()`: "1 2",
		`local f do local x = 1 f = function() return x end goto on end ::on:: local y = 2 return f()`: "1",
		`local n = 0 ::a:: n = n + 1 do goto a; n = 9 ::a:: end return n`:                              "1",
		`local goto = {goto = 1} goto.goto = 2 function goto:f() return self.goto end return goto:f()`: "2",
		"local a = tostring\n::next::\nreturn a(1)":                                                    "1",

		`goto nowhere`:                            "test:1: undefined label 'nowhere'",
		`::a:: f = function() goto a end`:         "test:1: undefined label 'a'",
		`goto a do ::a:: end`:                     "test:1: undefined label 'a'",
		"::a::\n::a::":                            "test:2: duplicate label 'a'",
		`goto a local x ::a:: return x`:           "test:1: <goto a> jumps into the scope of local 'x'",
		`repeat goto a local x ::a:: until x`:     "test:1: <goto a> jumps into the scope of local 'x'",
		`do local y goto a end local x ::a:: x()`: "test:1: <goto a> jumps into the scope of local 'x'",
	})
}

func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	upvalues := func(n int) string {
		return numbered("local v# = 1", n, " ") + " return (function() return " + numbered("v#", n, "+") + " end)()"
	}
	expectOutcomes(t, map[string]string{
		numbered("local v# = #", 200, " ") + " return v200": "200",
		numbered("local v#", 201, " "):                      "test:1: main function has more than 200 local variables",
		upvalues(60):                                        "60",
		upvalues(61):                                        "test:1: function at line 1 has more than 60 upvalues",
		"return select('#'" + repeat(",1", 247) + ")":       "247",
		"return select('#'" + repeat(",1", 248) + ")":       "test:1: function or expression too complex",
		repeat("a,", 100000) + "a = 1":                      "test:1: function or expression too complex",

		"return " + repeat("(", 198) + "1" + repeat(")", 198): "1",
		"return " + repeat("(", 100000):                       "test:1: chunk has too many syntax levels",
		"return " + repeat("{", 100000):                       "test:1: chunk has too many syntax levels",
		"return " + repeat("- ", 100000):                      "test:1: chunk has too many syntax levels",
		"return " + repeat("a..", 100000):                     "test:1: chunk has too many syntax levels",
		repeat("do ", 100000):                                 "test:1: chunk has too many syntax levels",
		repeat("function f() ", 100000):                       "test:1: chunk has too many syntax levels",

		"local t = {" + numbered("#", 30000, ",") + "} return #t, t[25551]": "30000 25551",
		"return {" + numbered("#", 262145, ",") + "}":                       "test:1: constant table overflow",
		"local x = 0 while x do " + repeat("f()", 65536) + "end":            "test:1: control structure too long",
	})
}

func TestFarJumps(t *testing.T) {
	body := strings.Repeat("x = x"+strings.Repeat("+1", 100)+" ", 500)
	expectOutcomes(t, map[string]string{
		"local x = 0 for i = 1, 2 do " + body + "end return x":                        "100000",
		"local x = 0 for _ in pairs{1, 2} do " + body + "end return x":                "100000",
		"local x = 0 while x < 60000 do " + body + "end return x":                     "100000",
		"local x = 0 if x > 0 then " + body + "else x = -1 end return x":              "-1",
		"local x = 0 repeat if x > 0 then break end " + body + "until x < 0 return x": "50000",
	})
}

func TestChainsTakeNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	chain := func(link string) string { return strings.Repeat(link, 20000) }
	expectOutcomes(t, map[string]string{
		"local x = 1 return x" + chain("+x"):                                                 "20001",
		"return 1" + chain("+1"):                                                             "20001",
		"local x = true return x" + chain("==x"):                                             "true",
		"local x return x" + chain(" or x") + " or 1":                                        "1",
		"local t = {v = 1} t.t = t return t" + chain(".t") + ".v":                            "1",
		"local function f() return f end return f" + chain("()") + " == f":                   "true",
		"local x if x then " + strings.Repeat("elseif x then ", 20000) + "else return 1 end": "1",
	})
}

func TestFarConstants(t *testing.T) {
	far := "local _ = {" + numbered("'#'", 300, ",") + "} "
	expectOutcomes(t, map[string]string{
		far + `local o = {k = "v", n = 1.5, f = function(self) return self.k end} g = o return g:f(), o.n + 2.5`: "v 4",
		far + `local t = {` + numbered("k# = 0", 17, ",") + `} local k, v = "a", "b" t[k] = v return k, v, t.a`:  "a b b",
	})
}

func TestLongCompilationCanBeStopped(t *testing.T) {
	L := newState(t)
	defer lua51.Close(L)
	finished := false
	L.Register("compile", func(L *lua.LState) int {
		vm.Interrupt(L)
		_, _ = compile.Load(L, strings.Repeat("x = 1 ", 50000), "=long")
		finished = true
		return 0
	})
	if got := outcome(t, L, "compile()"); finished || !strings.Contains(got, "interrupted!") {
		t.Errorf("finished is %v, and the outcome %q", finished, got)
	}
}

// Whatever compiles is valid code by the verifier's rules, also after a round
// trip through a precompiled chunk.
func FuzzCompiler(f *testing.F) {
	for _, seed := range []string{
		`local a, b = ... for i = 1, #a do b = b and a[i] .. "x" or {k = i, f(...)} end return b:m(1 % -a)`,
		`repeat local x = 1 f = function(...) x = arg end if x then goto a end break ::a:: until not x < 2`,
		`for k, v in next, t do t.x, t, k = k, function() return v end end while 1 do return end`,
	} {
		f.Add(seed)
	}
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	f.Fuzz(func(t *testing.T, source string) {
		function, err := compile.Load(L, source, "=fuzz")
		if _, promptErr := compile.Prompt(L, source, "=fuzz", nil); err == nil && promptErr != nil && !chunk.IsBinary(source) {
			t.Fatalf("the prompt refuses a valid chunk: %v", promptErr)
		}
		if err != nil {
			return
		}
		data := chunk.Write(bytecode.Original(function.Proto), false)
		if _, err := compile.Load(L, string(data), "=fuzz"); err != nil {
			t.Fatal(err)
		}
	})
}

// Time per byte should stay level from one size to the next.
func BenchmarkLoad(b *testing.B) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	for _, size := range []int{10_000, 100_000} {
		for name, source := range map[string]string{
			"rows":       "return {" + numbered(`{id = #, name = "item #", tags = {"a"}}`, size, ",\n") + "}",
			"statements": numbered("do local a = f(#) if a then g = a .. 1 end end", size, "\n"),
			"chain":      "return a" + strings.Repeat(".b + a", size),
		} {
			b.Run(name+"/"+strconv.Itoa(size), func(b *testing.B) {
				b.SetBytes(int64(len(source)))
				for b.Loop() {
					if _, err := compile.Load(L, source, "=bench"); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
