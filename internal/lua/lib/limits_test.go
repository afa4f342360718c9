package lib_test

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func newState(t *testing.T) *lua.LState {
	L := lua51.NewState(lua51.Options{})
	t.Cleanup(func() { lua51.Close(L) })
	return L
}

// evaluate returns the first result of some code as text, or else its error.
func evaluate(t *testing.T, ctx context.Context, L *lua.LState, options vm.Options, code string) (string, *vm.Error) {
	t.Helper()
	fn, err := lua51.Load(L, code, "=test")
	if err != nil {
		t.Fatal(err)
	}
	results, failure := vm.CallWith(ctx, L, options, fn)
	if failure != nil {
		return failure.Value.String(), failure
	}
	return append(results, lua.LNil)[0].String(), nil
}

func expect(t *testing.T, L *lua.LState, code, want string) {
	t.Helper()
	if got, _ := evaluate(t, t.Context(), L, vm.Options{}, code); got != want {
		t.Errorf("%s\n got %.200q\nwant %q", code, got, want)
	}
}

// interrupt runs code that passes a library function and its arguments to
// slow. That calls it and cancels it, with no Lua code around it that could
// notice in its place.
func interrupt(t *testing.T, L *lua.LState, code string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	L.SetGlobal("slow", L.NewFunction(func(L *lua.LState) int {
		time.AfterFunc(10*time.Millisecond, cancel)
		L.Call(L.GetTop()-1, 0)
		t.Errorf("%s\nran to its end", code)
		return 0
	}))
	if got, failure := evaluate(t, ctx, L, vm.Options{}, code); failure == nil || !errors.Is(failure.Cause, context.Canceled) {
		t.Errorf("%s\nended with %.80q, not by the interrupt", code, got)
	}
}

func TestInterruptsReachLongCalls(t *testing.T) {
	needLinux(t)
	const similar = `s, t = ("a"):rep(1e6), {} for i = 1, 2e4 do t[i] = s:sub(i) end `
	for _, code := range []string{
		`slow(string.find, ("a"):rep(50), ("a*"):rep(30) .. "b")`,
		`slow(string.gsub, ("a"):rep(1e7), "a-b", "")`,
		`slow(string.gsub, ("a"):rep(1e8), ".", {})`,
		`slow(("a"):rep(1e7):gmatch("%bab"))`,
		similar + `slow(table.sort, t)`,
		similar + `slow(table.sort, t, function(a, b) return a > b end)`,
		`slow(table.insert, {}, -2^31, 1)`,
		`slow(os.execute, "exec sleep 600")`,
		`slow(io.close, io.popen("cat > /dev/null; exec sleep 600", "w"))`,
		`slow(io.popen("while echo -n x; do sleep 0.05; done"):lines())`,
		`slow(io.lines("/dev/zero"))`,
		`require "lpeg" slow(lpeg.match, {"a" * lpeg.V(1) * "b" + "a" * lpeg.V(1) * "c"+ ""}, ("a"):rep(60))`,
		`require "lpeg" slow(lpeg.match, (lpeg.S"ab"^1 * "c" + 1)^0, ("a"):rep(1e7))`,
		`require "lpeg" slow(lpeg.match, (#lpeg.P(1)^1 * 1)^0, ("a"):rep(1e7))`,
		`require "lpeg" slow(lpeg.match, lpeg.Cg(0, 1) * lpeg.Cg(1 * lpeg.Cb(1) * lpeg.Cb(1) / 1, 1)^0 * lpeg.Cb(1), ("a"):rep(60))`,
		`t = {} for i = 1, 60 do t = {t, t} end slow(require("cjson.safe").encode, t)`,
		`slow(require("cjson.safe").decode, "[" .. ("{},"):rep(2e7))`,
		`slow(require("system.core").sleep, math.huge)`,
	} {
		L := newState(t)
		stdio.Redirect(L, strings.NewReader(""), io.Discard, io.Discard)
		interrupt(t, L, code)
	}
}

func TestInterruptedReadSwallowsNothing(t *testing.T) {
	needLinux(t)
	in, feed, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	L := newState(t)
	stdio.Redirect(L, in, nil, nil)
	interrupt(t, L, `slow(io.read)`)
	io.WriteString(feed, "later\n")
	feed.Close()
	if rest, _ := io.ReadAll(in); string(rest) != "later\n" {
		t.Errorf("the next reader got %q", rest)
	}
}

func TestHugeResultsAreErrors(t *testing.T) {
	needLinux(t)
	for _, code := range []string{
		`return ("x"):rep(2^40)`,
		`return ("x"):rep(math.huge)`,
		`return ("x"):rep(1e6):rep(1e6)`,
		`return ("x"):rep(1e5):gsub(".", ("y"):rep(1e5))`,
		`return ("x"):rep(1e5):gsub(".+", ("%0"):rep(1e5))`,
		`return ("x"):find(("."):rep(1e7))`,
		`local s, t = ("x"):rep(1e6), {} for i = 1, 5000 do t[i] = s end return table.concat(t)`,
		`local s, t = ("x"):rep(1e6), {} for i = 1, 5000 do t[i] = s end return ("%s"):rep(5000):format(unpack(t))`,
		`return io.open("/dev/zero"):read("*a")`,
		`return io.open("/dev/zero"):read("*l")`,
		`require "lpeg" return (lpeg.C(1)^0):match(("x"):rep(1e7))`,
		`require "lpeg" return lpeg.Cs((lpeg.P(1) / ("y"):rep(1e5))^0):match(("x"):rep(1e5))`,
		`local json = require "cjson.safe" json.encode_sparse_array(false, 0) return json.encode{[2e9] = 1}`,
	} {
		limit := vm.Options{MemoryLimit: vm.HeapSize() + 32<<20}
		if got, _ := evaluate(t, t.Context(), newState(t), limit, code); got != "not enough memory" {
			t.Errorf("%s\ngave %.80q", code, got)
		}
	}
}

func TestRecursionThroughLibrariesIsAnError(t *testing.T) {
	L := newState(t)
	expect(t, L, `local function f() ("x"):gsub(".", f) end f()`, "C stack overflow")
	expect(t, L, `local function f() table.sort({1, 2}, f) end f()`, "C stack overflow")
}

func TestDroppedFilesAreFlushed(t *testing.T) {
	t.Chdir(t.TempDir())
	L := lua51.NewState(lua51.Options{})
	expect(t, L, `for i = 1, 300 do io.open(i, "w"):write(i) end`, "nil")
	lua51.Close(L)
	for _, name := range []string{"1", "150", "300"} {
		if text, err := os.ReadFile(name); string(text) != name {
			t.Errorf("file %s holds %q: %v", name, text, err)
		}
	}
}

// gopher-lua keeps the items from MaxArrayIndex on apart from the array.
func TestListsLongerThanTheArrayPart(t *testing.T) {
	defer func(usual int) { lua.MaxArrayIndex = usual }(lua.MaxArrayIndex)
	lua.MaxArrayIndex = 6
	expect(t, newState(t), `local t = {}
		for i = 1, 8 do table.insert(t, i) end
		table.insert(t, 2, 9)
		table.sort(t, function(a, b) return a > b end)
		local text = table.concat(t) .. table.maxn(t)
		while #t > 0 do text = text .. table.remove(t, math.min(#t, 3)) end
		return text`, "987654321"+"9"+"765432189")
}
