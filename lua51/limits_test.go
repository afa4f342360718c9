package lua51_test

import (
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// capped runs gluap with so many MiB of memory and a minute of processor time,
// and returns all that it writes. It has to succeed.
func capped(t *testing.T, memory int, input string, args ...string) string {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("the caps are Linux's")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	defer cancel()
	caps := fmt.Sprintf(`ulimit -d %d && ulimit -t 60 && exec "$0" "$@"`, memory<<10)
	args = append([]string{"-c", caps, testenv.Gluap(t), "--no-rc"}, args...)
	command := exec.CommandContext(ctx, "/bin/sh", args...)
	command.Env = []string{"HOME=" + t.TempDir()}
	command.Stdin = strings.NewReader(input)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, out)
	}
	return string(out)
}

func TestHardProgramsEndInALuaError(t *testing.T) {
	for name, c := range map[string]struct{ code, message string }{
		"recursion":         {"local function f() return 1 + f() end f()", "stack overflow"},
		"wide recursion":    {"local function f(...) return 1 + f(1, ...) end f()", "stack overflow"},
		"wide tail calls":   {"local function f(...) return f(1, 2, 3, 4, 5, 6, 7, 8, ...) end local function g(n, ...) if n > 0 then g(n - 1, ...) else f(...) end end g(590, unpack({}, 1, 7000))", "stack overflow"},
		"pcall":             {"local function f() error(select(2, pcall(f)), 0) end f()", "C stack overflow"},
		"handler":           {"local function f() return 1 + f() end error(select(2, xpcall(f, f)), 0)", "error in error handling"},
		"metamethod":        {"return setmetatable({}, {__index = function(t, k) return t[k] end}).x", "C stack overflow"},
		"gsub":              {"local function f() return (('x'):gsub('.', f)) end f()", "C stack overflow"},
		"sort":              {"local function f() table.sort({1, 2}, f) end f()", "C stack overflow"},
		"coroutines":        {"local function f() coroutine.wrap(f)() end f()", "C stack overflow"},
		"load":              {"function f() return (loadstring('f()')()) end f()", "stack overflow"},
		"finalizer":         {"local function f() getmetatable(newproxy(true)).__gc = f if not done then collectgarbage() end end local _, e = pcall(f) done = true error(e, 0)", "C stack overflow"},
		"unpack":            {"unpack({}, 1, 2^30)", "too many results to unpack"},
		"unpack everything": {"unpack({}, -2^31, 2^31 - 1)", "too many results to unpack"},
		"rep":               {"('x'):rep(2^40)", "not enough memory"},
		"doubling":          {"local s = 'x' while true do s = s .. s end", "not enough memory"},
		"growing list":      {"local t = {} for i = 1, math.huge do t[i] = i end", "not enough memory"},
		"growing set":       {"local t = {} while true do t[{}] = true end", "not enough memory"},
		"endless reader":    {"local s = (' '):rep(2^16) assert(load(function() return s end))", "not enough memory"},
	} {
		t.Run(name, func(t *testing.T) {
			memory := 768
			if c.message == "not enough memory" {
				memory = 256 // which is quicker to fill
			}
			out := capped(t, memory, "print(pcall(function() "+c.code+" end)) print('alive')", "-")
			if !strings.HasPrefix(out, "false") || !strings.Contains(out, c.message) || !strings.HasSuffix(out, "alive\n") {
				t.Errorf("got %.500q, want the error %q", out, c.message)
			}
		})
	}
}

func TestHardProgramsFitInMemory(t *testing.T) {
	for name, code := range map[string]string{
		"abandoned coroutines": `for i = 1, 300000 do coroutine.wrap(function(t) coroutine.yield() end)({i}) end
			collectgarbage() assert(collectgarbage("count") < 10000)`,
		"abandoned proxies": `local freed = 0
			local model = newproxy(true) getmetatable(model).__gc = function() freed = freed + 1 end
			for i = 1, 50000 do newproxy(model) end assert(freed > 40000)`,
		"weak cache": `local cache = setmetatable({}, {__mode = "k"})
			for i = 1, 1500 do cache[{("x"):rep(2^20)}] = i end`,
		"cache that drops its keys": `local cache, last = {}, {}
			for i = 1, 40000 do local key = ("x"):rep(2^14) .. i cache[last] = nil cache[key], last = i, key end`,
		"lists that gain a field":  `local nodes = {} for i = 1, 150000 do local node = {i} node.tag = "n" nodes[i] = node end`,
		"handlers within handlers": `local function f() return xpcall(f, f) end f()`,
		"deep table":               `local t = {} for i = 1, 1000000 do t = {t} end collectgarbage()`,
		"far key":                  `local t = {} t[60000000] = 1 assert(next(t) == 60000000 and next(t, 60000000) == nil and collectgarbage("count") < 10000)`,
		"queue of keys": `local q = {} for i = 1, 400000 do q[-i] = true if i > 50000 then q[next(q)] = nil end end
			collectgarbage() assert(collectgarbage("count") < 30000)`,
	} {
		t.Run(name, func(t *testing.T) {
			if out := capped(t, 768, code+" print('done')", "-"); out != "done\n" {
				t.Errorf("got %.500q", out)
			}
		})
	}
}

func TestThePromptSurvivesItsMemoryCeiling(t *testing.T) {
	out := capped(t, 768, `require("prompt").memory_limit = 32
kept = "still here"
t = {} while true do t[#t + 1] = {} end
print(#t > 10000) t = nil
local s = "x" while true do s = s .. s end
s = nil
t = {} while true do pcall(function() while true do t[#t + 1] = {} end end) end
t = nil
print(#("x"):rep(2^23), kept)
`, "-i")
	if strings.Count(out, "not enough memory") != 3 || !strings.Contains(out, "true\n") || !strings.Contains(out, "8388608\tstill here") {
		t.Errorf("got:\n%s", out)
	}
}
