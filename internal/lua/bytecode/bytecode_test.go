package bytecode_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// eachCompiler runs a test with our compiler and with gopher-lua's.
func eachCompiler(t *testing.T, test func(t *testing.T, L *lua.LState, load func(string) *lua.LFunction)) {
	for _, name := range []string{"ours", "stock"} {
		t.Run(name, func(t *testing.T) {
			L := lua.NewState()
			defer L.Close()
			test(t, L, func(source string) *lua.LFunction {
				function, err := compile.Load(L, source, "=test")
				if name == "stock" {
					function, err = L.LoadString(source)
				}
				if err != nil {
					t.Fatal(err)
				}
				return function
			})
		})
	}
}

func TestActiveLocals(t *testing.T) {
	// Every local holds its own name, so a name in the wrong register shows.
	cases := map[string]string{
		`do local a = "a" end local b = "b" stop()`:                                          "b",
		`local a = "a" do local b, c = "b", "c" end stop() local d`:                          "a",
		`local a = "a" if a then local b = "b" end local c, d = "c", "d" stop()`:             "a c d",
		`do local x, y end local a = "a" g = function() end stop()`:                          "a",
		`do local x, y end local t = {} function t:m() end stop()`:                           "t",
		`do local x, y type(x) end local function f() end local b = "b" stop()`:              "f b",
		`local a = "a" local function f() return a end local b = ("B"):lower() stop()`:       "a f b",
		`for i = 1, 2 do local x end local a, b = unpack{"a", "b"} stop()`:                   "a b",
		`for k in pairs{} do end local a = "a" for _, v in ipairs{"v"} do stop() end`:        "a _ v",
		`local a = "a" for i = 1, #tostring(1) do local b = "b" stop() end local c`:          "a i b",
		`local a = "a" if not a then local b else local c = "c" stop() end local d`:          "a c",
		`local a = "a" while not a do local b end g = {1, stop()} local c`:                   "a",
		`local function f(p, ...) do local x end local q = "q" stop() end f("p")`:            "p arg q",
		`local a = "a" do local x end local t = {k = 1} local b = a and "b" or "x" stop()`:   "a t b",
		`repeat local x = 1 until x local a = "a" do local b = "b" stop() end local c, d, e`: "a b",
	}
	eachCompiler(t, func(t *testing.T, L *lua.LState, load func(string) *lua.LFunction) {
		for source, want := range cases {
			var got []string
			L.Register("stop", func(L *lua.LState) int {
				frame := mirror.ThreadOf(L).Frame.Caller
				for register, name := range bytecode.ActiveLocals(frame.Function.Proto, frame.PC-1) {
					value := mirror.ThreadOf(L).Registers.Values[frame.LocalBase+register]
					if text, ok := value.(lua.LString); ok && string(text) != name {
						name += "=" + string(text)
					}
					if name[0] != '(' {
						got = append(got, name)
					}
				}
				return 0
			})
			L.Push(load(source))
			L.Call(0, 0)
			if !slices.Equal(got, strings.Fields(want)) {
				t.Errorf("%s: got %v, want %s", source, got, want)
			}
		}
	})
}

func TestCallName(t *testing.T) {
	cases := map[string]string{
		`stop()`:                                 "global stop",
		`local f = stop f()`:                     "local f",
		`local f = stop; (function() f() end)()`: "upvalue f",
		`_G.stop(#"a" % 2 .. "b")`:               "field stop",
		`_G:stop()`:                              "method stop",
		`local k = "stop" _G[k]()`:               "field ?",
		`(nothing or stop)()`:                    " ",
	}
	eachCompiler(t, func(t *testing.T, L *lua.LState, load func(string) *lua.LFunction) {
		for source, want := range cases {
			got := "no call"
			L.Register("stop", func(L *lua.LState) int {
				frame := mirror.ThreadOf(L).Frame.Caller
				name, kind := bytecode.CallName(frame.Function.Proto, frame.PC-1)
				got = kind + " " + name
				return 0
			})
			L.Push(load(source))
			L.Call(0, 0)
			if got != want {
				t.Errorf("%s: got %q, want %q", source, got, want)
			}
		}
	})
}

func TestParameters(t *testing.T) {
	eachCompiler(t, func(t *testing.T, _ *lua.LState, load func(string) *lua.LFunction) {
		proto := load("function t:m(a, b, ...) local c end").Proto.FunctionPrototypes[0]
		if got := fmt.Sprint(bytecode.Parameters(proto)); got != "[self a b] true" {
			t.Errorf("got %s", got)
		}
	})
}

func TestShortName(t *testing.T) {
	long := strings.Repeat("0123456789", 7)
	for name, want := range map[string]string{
		"=stdin":   "stdin",
		"@a.lua":   "a.lua",
		"x = 1":    `[string "x = 1"]`,
		"x\r\ny":   `[string "x..."]`,
		"=" + long: long[:59],
		"@" + long: "..." + long[18:],
		long:       `[string "` + long[:43] + `..."]`,
	} {
		if got := bytecode.ShortName(name); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}
