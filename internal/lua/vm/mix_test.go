package vm_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

var chainCount = flag.Int("chains", 50, "how many chains of calls to run on each kind of state")

// The links of a chain each pass their arguments to the next in another way.
// Both compilers get them right.
var (
	plainLinks = []string{
		`return function(...) return next(...) end`,
		`return function(a, b) local x, y = next(a + 1, b) return y, x end`,
		`return function(...) return select("#", next(...)), 1 end`,
		`return function(a, b) local x = next(a, b) local function get() return x end x = x + 1 return get(), b end`,
		`return function(a, b) return next(a, b, 3, 4) end`,
		`return function(a, b) for i = 1, 2 do a = next(a, i) end return a, b end`,
		`return function(a, b) return setmetatable({}, {__call = function(_, x, y) return next(x, y) end})(a, b) end`,
		`return function(a, b) local f = coroutine.wrap(function(x) local r = next(x, b) return r, "last" end)
			local r, last = f(a) while last ~= "last" do r, last = f(r + 1, 2) end return r, b end`,
	}
	yieldingLinks = []string{
		`return function(a, b) local x, y, z = coroutine.yield(a, b) return next(x, z or y) end`,
		`return function(a, b) local x, y = next(a, b) local p, q = pause(x) return p, y end`,
		`return function(a, b) local t = {next(coroutine.yield(a + 1))} return t[1], #t end`,
	}
	barrierLinks = []string{
		`return function(a, b) local ok, x = pcall(next, a, b) return ok and x or -1, b end`,
		`return function(a, b) local ok, e = pcall(function() local x = next(a, b) error({x}) end) return e[1], b end`,
		`return function(a, b) return setmetatable({}, {__index = function(_, k) return next(k, b) end})[a], b end`,
		`return function(a, b) for x in next, a, b do return x, b end end`,
		`return function(a, b) local x = viaGo(next, a, b) return x, b end`,
	}
)

// chain returns links, outermost first. None yields across a barrier.
func chain(random *rand.Rand) (links []string) {
	for mayYield := true; len(links) < 7; {
		switch kind := random.IntN(10); {
		case kind < 3 && mayYield:
			links = append(links, yieldingLinks[random.IntN(len(yieldingLinks))])
		case kind == 3:
			links, mayYield = append(links, barrierLinks[random.IntN(len(barrierLinks))]), false
		default:
			link := plainLinks[random.IntN(len(plainLinks))]
			links, mayYield = append(links, link), mayYield || strings.Contains(link, "wrap")
		}
	}
	return links
}

func build(t *testing.T, L *lua.LState, links []string, isStock func(link int) bool) *lua.LFunction {
	L.Register("pause", func(L *lua.LState) int { return L.Yield(L.Get(1)) })
	L.Register("viaGo", func(L *lua.LState) int {
		L.Call(L.GetTop()-1, 1)
		return 1
	})
	next := vm.Apply(L, load(t, L, "return function(a, b) return a * 2 % 1000, b end"))
	for i := len(links) - 1; i >= 0; i-- {
		source := "local next = ... " + links[i]
		function := load(t, L, source)
		if isStock(i) {
			var err error
			if function, err = L.LoadString(source); err != nil {
				t.Fatal(err)
			}
		}
		next = vm.Apply(L, function, next)
	}
	return next.(*lua.LFunction)
}

// The drivers resume a chain until it is done, and give the first value of each stop.
var drivers = map[string]func(t *testing.T, L *lua.LState, body *lua.LFunction) string{
	"Lua": func(t *testing.T, L *lua.LState, body *lua.LFunction) string {
		L.SetGlobal("body", body)
		hostRun(t, L, resumeInLua+" result = log")
		return L.GetGlobal("result").String()
	},
	"a console": func(t *testing.T, L *lua.LState, body *lua.LFunction) string {
		L.SetGlobal("body", body)
		return eval(t, L, resumeInLua+" return log")
	},
	"Go": func(t *testing.T, L *lua.LState, body *lua.LFunction) string { return resumeInGo(t, L, body, nil) },
	"Go with a context": func(t *testing.T, L *lua.LState, body *lua.LFunction) string {
		return resumeInGo(t, L, body, t.Context())
	},
}

const resumeInLua = `local co, log, i = coroutine.create(body), "", 0
	while coroutine.status(co) ~= "dead" do
		i = i + 1
		log = log .. select(2, assert(coroutine.resume(co, i, 5))) .. " "
	end`

func resumeInGo(t *testing.T, L *lua.LState, body *lua.LFunction, ctx context.Context) (log string) {
	thread, _ := L.NewThread()
	for i, state := 1, lua.ResumeYield; state == lua.ResumeYield; i++ {
		if ctx != nil {
			thread.SetContext(ctx)
		}
		var err error
		var values []lua.LValue
		if state, err, values = L.Resume(thread, body, lua.LNumber(i), lua.LNumber(5)); err != nil {
			t.Fatal(err)
		}
		log += values[0].String() + " "
	}
	return log
}

func TestTheTwoLoopsCallEachOtherInAnyMix(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		for seed := range uint64(*chainCount) {
			random := rand.New(rand.NewPCG(seed, 0))
			links, mix := chain(random), random.Uint()
			// gopher-lua's own resume gives too few values to its own code, so none is left short.
			want := drivers["a console"](t, L, build(t, L, links, func(int) bool { return false }))
			for name, drive := range drivers {
				isStock := func(link int) bool { return mix>>link&1 == 1 && !strings.Contains(links[link], "x, y, z") }
				for _, hooked := range []bool{false, true} {
					if hooked {
						vm.SetLineHook(L, func(*lua.LState, *lua.LFunction, int) {})
					}
					got := drive(t, L, build(t, L, links, isStock))
					if vm.SetLineHook(L, nil); got != want || L.GetTop() != 0 {
						t.Fatalf("seed %d, resumed by %s, hooked %v, stock %07b:\n got %s\nwant %s\n%s", seed, name, hooked, mix%128, got, want, strings.Join(links, "\n"))
					}
				}
			}
		}
	})
}

func TestTailCallsBetweenTheLoopsTakeNoStack(t *testing.T) {
	defer limitGoStack(1 << 20)()
	eachState(t, func(t *testing.T, L *lua.LState) {
		if err := L.DoString("function stock(n) return ours(n) end"); err != nil {
			t.Fatal(err)
		}
		const ours = "function ours(n) if n == 0 then return 'done' end return stock(n - 1) end "
		hostRun(t, L, ours+"result = ours(50000) .. stock(50000)")
		expect(t, fmt.Sprint(L.GetGlobal("result"), eval(t, L, "return ours(50000)")), "donedonedone")
	})
}

func TestErrorsCrossTheLoops(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		if err := L.DoString("function stock(f) local r = f() return r end"); err != nil {
			t.Fatal(err)
		}
		err := L.CallByParam(lua.P{Protect: true, Fn: load(t, L, `stock(function()
			local kept = "kept"
			function leak() return kept end
			stock(function() return kept.x.y end)
		end)`)})
		if err == nil || !strings.HasPrefix(err.Error(), "test:4: attempt to index field 'x' (a nil value)") || strings.Count(err.Error(), "<string>:1") != 2 {
			t.Errorf("got %v", err)
		}
		expect(t, eval(t, L, "local a, b, c, d, e = 1, 2, 3, 4, 5 return leak()"), "kept")
	})
}

func TestHandlersSeeErrorsThroughAnyMix(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	raise := L.GetGlobal("error").(*lua.LFunction).GFunction
	register(L, "wrapped", func(L *lua.LState) { raise(L) })
	ways := []string{plainLinks[0], plainLinks[1], barrierLinks[2], barrierLinks[3], barrierLinks[4]}
	for _, ending := range []string{"error('caught', 0)", "return error('caught', 0)", "wrapped('caught', 0) error('too far', 0)"} {
		for choice := range len(ways) * len(ways) * 8 {
			links := []string{ways[choice/8%len(ways)], ways[choice/8/len(ways)], "return function() " + ending + " end"}
			L.SetGlobal("body", build(t, L, links, func(link int) bool { return choice>>link&1 == 1 }))
			got := eval(t, L, `local function handle(message)
					local raiser = debug.getinfo(2, "f").func
					return (raiser == error or raiser == wrapped) and message
				end
				local function try() return select(2, xpcall(function() body(1, 2) end, handle)) end
				local co = coroutine.wrap(function() coroutine.yield(try()) return "on" end)
				return try(), co(), co()`)
			if got != "caught caught on" {
				t.Fatalf("stock %03b: got %s\n%s", choice%8, got, strings.Join(links, "\n"))
			}
		}
	}
}
