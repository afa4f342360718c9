package vm_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func TestCallLeavesTheStateAsFound(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		type key struct{}
		for _, host := range []context.Context{nil, context.WithValue(t.Context(), key{}, 1)} {
			if host != nil {
				L.SetContext(host)
			}
			L.Push(lua.LString("mine"))
			raw := mirror.ThreadOf(L)
			stack, top := raw.Stack, L.GetTop()
			for _, source := range []string{"return 1, 2", "error('x')", "coroutine.wrap(function() error('x') end)()", "local function f() f() end f()"} {
				vm.Call(patient(t), L, load(t, L, source))
				if raw.Stack != stack || stack.Sp() != 0 || L.GetTop() != top || L.Context() != host || L.G.CurrentThread != L {
					t.Errorf("%q changed the state", source)
				}
			}
			expect(t, L.Get(-1), "mine")
		}
	})
}

func TestCallWorksWithoutLibraries(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	expect(t, eval(t, L, "return 7 % 4, 'a' .. 1"), "3 a1")
}

func TestErrorsHaveLua51sWordsAndFrames(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		_, failure := vm.Call(patient(t), L, load(t, L, "local function f(t)\nreturn t.x.y\nend\nf({})"))
		expect(t, failure, "test:2: attempt to index field 'x' (a nil value)")
		expect(t, vm.Traceback(failure.Frames), "stack traceback:\n\ttest:2: in function 'f'\n\ttest:4: in main chunk")

		_, failure = vm.Call(patient(t), L, load(t, L, "local function f() return 1 + f() end f()"))
		expect(t, failure, "test:1: stack overflow")
		_, failure = vm.Call(patient(t), L, lua.LNumber(1))
		expect(t, failure, "attempt to call a number value")
		_, failure = vm.Call(patient(t), L, load(t, L, "error({})"))
		expect(t, failure, "(error object is a table value)")
		_, failure = vm.Call(patient(t), L, load(t, L, "local function f() coroutine.wrap(f)() end f()"))
		if !strings.HasSuffix(failure.Error(), "C stack overflow") {
			t.Errorf("endless coroutines: %v", failure)
		}
	})
}

func TestGoPanicsBecomeErrors(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		broken := errors.New("broken")
		register(L, "crash", func(*lua.LState) { panic(broken) })
		_, failure := vm.Call(patient(t), L, load(t, L, "crash()"))
		if !errors.Is(failure, broken) {
			t.Errorf("the cause is %v", failure.Cause)
		}
		expect(t, failure, "test:1: Go panic: broken")
		expect(t, eval(t, L, "return (pcall(crash)), (coroutine.resume(coroutine.create(function() crash() end)))"), "false false")
	})
}

func TestAFailedInnerCallLeavesUpvaluesShared(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		register(L, "inner", func(L *lua.LState) {
			_, failure := vm.Call(patient(t), L, load(t, L, "local v = 'kept' function leaked() return v end pcall(error) nothing()"))
			expect(t, len(failure.Frames), "1")
		})
		// The depths cross the segments of gopher-lua's growing stack.
		for depth := range 18 {
			hostRun(t, L, fmt.Sprintf(`local x = 1
				local function get() return x end
				local function descend(n) if n > 0 then descend(n - 1) else inner() end end
				descend(%d) x = 2
				result = get() .. leaked()`, depth))
			expect(t, L.GetGlobal("result"), "2kept")
		}
	})
}

func TestCancellingStopsAllCode(t *testing.T) {
	const spin = "started() while true do end"
	for name, source := range map[string]string{
		"loop":           spin,
		"tail calls":     "started() local function f() return f() end f()",
		"pcall loop":     "while true do pcall(function() " + spin + " end) end",
		"pcall last":     "return pcall(function() " + spin + " end)",
		"handler":        "while true do xpcall(function() " + spin + " end, function() while true do end end) end",
		"new coroutine":  "while true do coroutine.resume(coroutine.create(function() " + spin + " end)) end",
		"old coroutine":  "coroutine.resume(old)",
		"old in pcall":   "pcall(coroutine.resume, old)",
		"old wrapped":    "for _ in wrapped do end",
		"old metamethod": "return setmetatable({}, {__index = wrapped}).x",
		"polling":        "started() poll()",
		"blocking":       "started() block() while true do end",
	} {
		t.Run(name, func(t *testing.T) {
			eachState(t, func(t *testing.T, L *lua.LState) {
				ctx, cancel := context.WithCancelCause(patient(t))
				reason := errors.New("enough")
				register(L, "started", func(*lua.LState) { go cancel(reason) })
				register(L, "block", func(L *lua.LState) { <-L.Context().Done() })
				register(L, "poll", func(L *lua.LState) {
					for {
						vm.Poll(L)
					}
				})
				hostRun(t, L, "local function body() coroutine.yield() "+spin+" end old = coroutine.create(body) coroutine.resume(old) wrapped = coroutine.wrap(body) wrapped()")
				_, failure := vm.Call(ctx, L, load(t, L, source))
				if failure == nil || failure.Cause != reason {
					t.Fatalf("got %v", failure)
				}
				expect(t, failure, "interrupted!")
				expect(t, eval(t, L, "return 1 + 1, coroutine.running()"), "2 nil")
			})
		})
	}
}

func TestCoroutinesOutliveTheCallThatMadeThem(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		ctx, cancel := context.WithCancel(patient(t))
		register(L, "quit", func(L *lua.LState) {
			cancel()
			vm.Stop(L.G.MainThread)
		})
		vm.Call(ctx, L, load(t, L, "count = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end) count() quit() late = true"))
		expect(t, eval(t, L, "return count(), late"), "2 nil")
		hostRun(t, L, "result = count()")
		expect(t, L.GetGlobal("result"), "3")
	})
}

func TestCancellingAnInnerCallSparesTheOuter(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		register(L, "inner", func(L *lua.LState) {
			ctx, cancel := context.WithCancel(patient(t))
			register(L, "cancel", func(*lua.LState) { cancel() })
			_, failure := vm.Call(ctx, L, load(t, L, "cancel() while true do end"))
			expect(t, failure, "interrupted!")
		})
		expect(t, eval(t, L, "inner() coroutine.wrap(function() inner() end)() return 'on'"), "on")
	})
}

func TestTheHostsContextStillCounts(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		for _, ctx := range []context.Context{context.Background(), patient(t)} {
			host, cancel := context.WithCancel(patient(t))
			L.SetContext(host)
			register(L, "cancel", func(*lua.LState) { cancel() })
			_, failure := vm.Call(ctx, L, load(t, L, "coroutine.wrap(function() cancel() while true do end end)()"))
			if failure == nil {
				t.Error("the call went on")
			}
		}
	})
}

func TestInterruptRaisesOneCatchableError(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	register(L, "started", func(*lua.LState) { go vm.Interrupt(L) })
	expect(t, eval(t, L, "local ok, message = pcall(function() started() while true do end end) return ok, message, 'on'"), "false interrupted! on")
}

func TestOnErrorSeesLiveFrames(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	var seen []string
	options := vm.Options{OnError: func(thread *lua.LState, _ lua.LValue) {
		for _, frame := range vm.Stack(thread) {
			for _, v := range frame.Variables() {
				if v.Local && v.Cell.Value().Type() == lua.LTNumber {
					seen = append(seen, v.Name+"="+v.Cell.Value().String())
				}
			}
		}
		expect(t, eval(t, thread, "return 6 * 7"), "42")
	}}
	vm.CallWith(patient(t), L, options, load(t, L, `local outer = 1
		pcall(error)
		coroutine.wrap(function() for inner = 2, 3 do error("x") end end)()`))
	expect(t, seen, "[inner=2 outer=1]")

	seen = nil
	vm.CallWith(patient(t), L, options, load(t, L, "local function f() f() end local last = 1 f()"))
	expect(t, seen, "[last=1]")
}

func TestVariablesAreTheRealOnes(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		register(L, "double", func(L *lua.LState) {
			for _, v := range vm.Stack(L)[1].Variables() {
				v.Cell.SetValue(v.Cell.Value().(lua.LNumber) * 2)
			}
		})
		expect(t, eval(t, L, "local up = 1 local function f(a) local b = 3 double() local c = 4 return up, a, b, c end return f(2)"), "2 4 6 4")
	})
}

func TestCellsOutliveTheirBlocks(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		cells := map[string]*lua.Upvalue{}
		register(L, "look", func(L *lua.LState) {
			for _, v := range vm.Stack(L)[1].Variables() {
				cells[v.Name] = v.Cell
			}
			vm.DetachBlockLocals(L)
		})
		expect(t, eval(t, L, `local whole = 1
			do
				local plain, shared = 2, 3
				function get() return shared end
				look()
				shared = 30
			end
			local a, b = "reused", "reused"
			whole = 10
			return get()`), "30")
		expect(t, []lua.LValue{cells["whole"].Value(), cells["plain"].Value(), cells["shared"].Value()}, "[10 2 30]")
	})
}
