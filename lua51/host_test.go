package lua51_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
)

func newState(t *testing.T) *lua.LState {
	L := lua51.NewState(lua51.Options{})
	t.Cleanup(func() { lua51.Close(L) })
	return L
}

// run calls source through gopher-lua's own API.
func run(t *testing.T, L *lua.LState, source string) {
	t.Helper()
	fn, err := lua51.Load(L, source, "=test")
	if err == nil {
		err = L.CallByParam(lua.P{Fn: fn, Protect: true})
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestHostProtectedCalls(t *testing.T) {
	L := newState(t)
	L.Register("fail", func(L *lua.LState) int {
		L.RaiseError("bad %d", L.CheckInt(1))
		return 0
	})
	L.Register("try", func(L *lua.LState) int {
		err := L.CallByParam(lua.P{Fn: L.Get(1), Protect: true, Handler: L.OptFunction(2, nil)})
		L.Push(err.(*lua.ApiError).Object)
		return 1
	})
	run(t, L, `local x, leaked = 1
		local function get() return x end
		assert(try(function() fail(1) end) == "test:3: bad 1")
		assert(try(function() return x.y end) == "test:4: attempt to index upvalue 'x' (a number value)")
		assert(try(function() local v = 5 leaked = function() return v end fail(2) end, string.upper) == "TEST:5: BAD 2")
		assert(select(2, pcall(function() fail(3) end)) == "test:6: bad 3")
		local function endless() endless() end
		assert(try(endless) == "test:7: stack overflow")
		x = 2
		assert(get() == 2 and leaked() == 5)`)
	if err := L.DoString("local t = {} t.a.b = 1"); err == nil || !strings.Contains(err.Error(), "field 'a'") {
		t.Errorf("DoString: %v", err)
	}
}

func TestHostThreads(t *testing.T) {
	L := newState(t)
	L.Register("pause", func(L *lua.LState) int { return L.Yield(L.Get(1)) })
	run(t, L, `function body(a)
		local b = coroutine.yield(a + 1)
		assert(not pcall(error) and not pcall(pause) and not pcall(coroutine.yield))
		assert(coroutine.wrap(function() pause(7) end)() == 7)
		return pause(b + 1) + 1
	end
	made = coroutine.create(body)`)
	thread, _ := L.NewThread()
	for _, co := range []*lua.LState{thread, L.GetGlobal("made").(*lua.LState)} {
		var log []string
		for i := range 3 {
			state, err, values := L.Resume(co, L.GetGlobal("body").(*lua.LFunction), lua.LNumber(10*i))
			log = append(log, fmt.Sprint(state, err, values))
		}
		if got, want := strings.Join(log, ", "), "1 <nil> [1], 1 <nil> [11], 0 <nil> [21]"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}

	thread, _ = L.NewThread()
	L.Resume(thread, L.GetGlobal("body").(*lua.LFunction), lua.LNumber(0))
	L.SetGlobal("started", thread)
	run(t, L, `assert(select(2, coroutine.resume(started, 1)) == 2)
		assert(select(2, coroutine.resume(started, 2)) == 3)
		assert(coroutine.status(started) == "dead")`)
}

func TestHostContexts(t *testing.T) {
	L := newState(t)
	L.Register("limited", func(L *lua.LState) int {
		ctx, cancel := context.WithCancel(t.Context())
		L.Register("cancel", func(*lua.LState) int { cancel(); return 0 })
		if L.Context() != nil {
			t.Error("a Go function sees a context that the host never set")
		}
		L.SetContext(ctx)
		defer L.RemoveContext()
		L.Push(lua.LString(L.CallByParam(lua.P{Fn: L.Get(1), Protect: true}).Error()))
		return 1
	})
	run(t, L, `local function spin() cancel() while true do end end
		for _, f in ipairs{spin, coroutine.wrap(spin), function() while true do pcall(spin) end end} do
			assert(limited(f):find("context canceled"))
		end
		local lines = 0
		debug.sethook(function() lines = lines + 1 end, "l")
		debug.sethook()
		assert(lines == 1)`)
}

func TestCollectingSparesWhatGoHolds(t *testing.T) {
	L := newState(t)
	var held []lua.LValue
	L.Register("hold", func(L *lua.LState) int {
		held = append(held, L.Get(1))
		return 0
	})
	L.Register("held", func(L *lua.LState) int {
		L.Push(held[L.CheckInt(1)-1])
		return 1
	})
	run(t, L, `weak, finalized = setmetatable({}, {__mode = "kv"}), 0
		local value, guarded, private = {}, {name = "guarded"}, setmetatable({{}}, {__mode = "v"})
		weak.value, weak[value], weak.free = value, "key", {}
		guarded.proxy = newproxy(true)
		getmetatable(guarded.proxy).__gc = function() finalized = finalized + #guarded.name end
		weak.proxy = guarded.proxy
		hold(value) hold(guarded) hold(private) hold(newproxy(true))`)
	run(t, L, `collectgarbage() collectgarbage()
		assert(weak.value == held(1) and weak[held(1)] == "key" and weak.free == nil)
		assert(finalized == 0 and held(2).name == "guarded" and weak.proxy == held(2).proxy)
		assert(next(held(3)) == nil)
		getmetatable(held(4)).__gc = function() finalized = finalized + 100 end`)
	held = nil
	run(t, L, `collectgarbage() assert(next(weak) == nil and finalized == 107, finalized)`)
}

func TestCloseTwice(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	if err := lua51.Close(L); err != nil || !L.IsClosed() || lua51.Close(L) != nil {
		t.Errorf("Close: %v", err)
	}
}
