package lua51_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
)

// printed returns what source prints in a new state, and then its error.
func printed(t *testing.T, options lua51.Options, source, chunkName string) string {
	t.Helper()
	var out strings.Builder
	options.IgnoreEnvironment = true
	L := lua51.NewState(options)
	defer lua51.Close(L)
	stdio.Redirect(L, strings.NewReader(""), &out, &out)
	if fn, err := lua51.Load(L, source, chunkName); err != nil {
		fmt.Fprint(&out, err)
	} else if _, failure := vm.Call(t.Context(), L, fn); failure != nil {
		fmt.Fprint(&out, failure)
	}
	return out.String()
}

// eachLuaJITCase runs check on the files of testdata/luajit, from within that folder.
func eachLuaJITCase(t *testing.T, check func(t *testing.T, script, expected string)) {
	t.Chdir(filepath.Join(testenv.Root(t), "testdata", "luajit"))
	outputs, err := filepath.Glob("*.out")
	if err != nil || len(outputs) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, expected := range outputs {
		name := strings.TrimSuffix(expected, ".out")
		t.Run(name, func(t *testing.T) { check(t, name+".lua", expected) })
	}
}

func TestRecordedOutputIsLuaJITs(t *testing.T) {
	reference := testenv.Program(t, "luajit")
	eachLuaJITCase(t, func(t *testing.T, script, expected string) {
		checkRecord(t, reference, script, expected)
	})
}

func TestLuaJITCases(t *testing.T) {
	eachLuaJITCase(t, func(t *testing.T, script, expected string) {
		for _, sparse := range []bool{true, false} {
			options := lua51.Options{Dialect: lua51.LuaJIT, SparseTables: sparse}
			testenv.CompareLines(t, printed(t, options, testenv.ReadFile(t, script), "@"+script), testenv.ReadFile(t, expected))
		}
	})
}

func TestWhereTheDialectIsNotDebiansLuaJIT(t *testing.T) {
	for source, want := range map[string]string{
		`local t = table.pack(1, nil) print(t.n, t[1], table.pack().n, table.unpack({1, 2, 3}, 2))`: "2\t1\t0\t2\t3\n",
		`print(jit, ffi, package.preload.ffi, (pcall(require, "ffi")), #package.loaders)`:           "nil\tnil\tnil\tfalse\t4\n",
		`package.preload.ffi = function() return "mine" end print(require "ffi")`:                   "mine\n",

		`local w = coroutine.wrap(print) debug.setupvalue(w, 1, 42) w()`: "s:1: coroutine expected",

		`require "ffi"`:      "s:1: module 'ffi' not found:\n\tgluap's luajit dialect has no ffi,",
		`require "jit.util"`: "s:1: module 'jit.util' not found:\n\tgluap's luajit dialect has no jit.util,",
		`require "jitter"`:   "s:1: module 'jitter' not found:\n\tno field",
		`x = 1LL`:            "s:1: 64-bit literals need LuaJIT's ffi, which gluap does not have, near '1LL'",
		`x = 0x2aull`:        "s:1: 64-bit literals need",
		`x = 12.5i`:          "s:1: imaginary literals need",
	} {
		if got := printed(t, lua51.Options{Dialect: "luajit"}, source, "=s"); !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", source, got, want)
		}
	}
}

func TestPlainStatesHaveNoExtensions(t *testing.T) {
	lua51.Close(lua51.NewState(lua51.Options{Dialect: lua51.LuaJIT})) // must leave nothing behind
	const source = `print("\x41\z\u{41}", bit, table.move, table.pack, package.searchpath, coroutine.isyieldable,
		("x"):rep(2, ","), ("g"):match("%G"), math.log(1, 1), tonumber("0b1"), (pcall(load, "")), (pcall(string.format, "%a", 1)),
		select("#", xpcall(function(...) return ... end, print, 1)), coroutine.wrap(function() return (pcall(coroutine.yield)) end)())`
	const want = "x41zu{41}\tnil\tnil\tnil\tnil\tnil\txx\tnil\t0\tnil\tfalse\tfalse\t1\tfalse\n"
	for _, dialect := range []lua51.Dialect{"", lua51.Lua51} {
		if got := printed(t, lua51.Options{Dialect: dialect}, source, "=s"); got != want {
			t.Errorf("%q:\n got %q\nwant %q", dialect, got, want)
		}
	}
}

func TestDialectAddsNoOmittedLibrary(t *testing.T) {
	const source = `print(table, string, io, os, debug, package, coroutine, math, bit, load("return 0x.8")())`
	want := strings.Repeat("nil\t", 9) + "0.5\n"
	if got := printed(t, lua51.Options{Dialect: lua51.LuaJIT, Omit: ^lua51.Base}, source, "=s"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for library := lua51.Base; library <= lua51.Bit; library <<= 1 {
		if got := printed(t, lua51.Options{Dialect: lua51.LuaJIT, Omit: ^library}, `return "\x41"`, "=s"); got != "" {
			t.Errorf("with only %b: %s", library, got)
		}
	}
}

func TestUnknownDialect(t *testing.T) {
	const want = "unknown dialect 'luau' (known: lua51, luajit)"
	if _, err := lua51.ParseDialect("luau"); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	defer func() {
		if got := recover(); got != "lua51: "+want {
			t.Errorf("NewState panicked with %v", got)
		}
	}()
	lua51.NewState(lua51.Options{Dialect: "luau"})
}
