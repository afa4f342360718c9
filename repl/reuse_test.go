package repl_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

// Requests that end in every way, and that leave something for the next.
var mixedRequests = []string{
	"count = (count or 0) + 1 return count",
	"local n = 0 tick = function() n = n + 1 return n end return tick()",
	"return tick and tick()",
	"error('plain', 0)",
	"local function f(n) if n == 0 then error('deep', 0) end return 1 + f(n - 1) end return f(20)",
	"return (pcall(error, 'caught'))",
	"table.sort({3, 2, 1}, function() error('sorting', 0) end)",
	"return (('x'):gsub('.', function() error('replacing', 0) end))",
	"return setmetatable({}, {__index = function() error('indexing', 0) end}).x",
	"crash()",
	"if expire then expire() while true do end end",
	"return (pcall(crash))",
	"co = coroutine.wrap(function() for i = 1, 1e9 do coroutine.yield(i) end end) return co()",
	"return co and co()",
	"return (coroutine.resume(coroutine.create(function() error('inside') end)))",
}

func TestUseChangesNothingThatAStockStateDoes(t *testing.T) {
	for _, options := range []lua.Options{{}, {MinimizeStackMemory: true}} {
		plain, used := lua.NewState(options), lua.NewState(options)
		defer plain.Close()
		defer used.Close()
		server, random := repl.NewServer(repl.Options{}), rand.New(rand.NewPCG(1, 2))
		for i := range 5000 {
			code, ourCompiler := mixedRequests[random.IntN(len(mixedRequests))], random.IntN(2) == 0
			ctx := []context.Context{nil, t.Context()}[random.IntN(2)]
			want := serveMixed(ctx, plain, code, ourCompiler)
			done := server.Use(used, "")
			got := serveMixed(ctx, used, code, ourCompiler)
			if done(); got != want {
				t.Fatalf("request %d, %s: got %q, want %q", i, code, got, want)
			}
		}
	}
}

func serveMixed(ctx context.Context, L *lua.LState, code string, ourCompiler bool) string {
	L.SetGlobal("crash", L.NewFunction(func(*lua.LState) int { panic("in Go") }))
	L.SetGlobal("expire", lua.LNil)
	if ctx != nil {
		ctx, cancel := context.WithCancel(ctx) // left running, for coroutines that outlive the request
		L.SetGlobal("expire", L.NewFunction(func(*lua.LState) int { cancel(); return 0 }))
		L.SetContext(ctx)
		defer L.RemoveContext()
	}
	chunk, err := L.Load(strings.NewReader(code), "request")
	if ourCompiler {
		chunk, err = lua51.Load(L, code, "=request")
	}
	if err == nil {
		err = L.CallByParam(lua.P{Fn: chunk, NRet: 1, Protect: true})
	}
	if err != nil {
		return fmt.Sprint("error ", err.(*lua.ApiError).Object, L.GetTop())
	}
	defer L.Pop(1)
	return fmt.Sprint(L.Get(-1), L.GetTop())
}

func TestAUseOfAClosedStateLeavesItClosed(t *testing.T) {
	for kind, newState := range stateMakers() {
		for _, removed := range []bool{false, true} {
			server, L := repl.NewServer(repl.Options{}), newState()
			if server.Use(L, "start")(); removed {
				server.Remove(L)
			}
			L.Close()
			for range 3 {
				if server.Use(L, "late")(); !L.IsClosed() {
					t.Fatalf("a %s state is open again", kind)
				}
			}
		}
	}
}

// The race detector judges this one too.
func TestAHostsThreadIsItsOwnOutsideAUse(t *testing.T) {
	const goroutines, requests = 4, 200
	for kind, newState := range stateMakers() {
		server, L := repl.NewServer(repl.Options{}), newState()
		defer L.Close()
		done := server.Use(L, "start")
		err := L.DoString("count = 0")
		if done(); err != nil {
			t.Fatal(err)
		}
		var all sync.WaitGroup
		for range goroutines {
			all.Go(func() {
				for range requests {
					thread, _ := L.NewThread()
					thread.SetContext(t.Context())
					done := server.Use(thread, "count")
					if err := thread.DoString("count = count + 1"); err != nil {
						t.Error(err)
					}
					done()
					thread.Close()
				}
			})
		}
		if all.Wait(); L.GetGlobal("count") != lua.LNumber(goroutines*requests) {
			t.Errorf("a %s state counted %v", kind, L.GetGlobal("count"))
		}
	}
}

func TestAUseEndsCleanlyAfterAPanicThatTheHostRecovers(t *testing.T) {
	server, L := repl.NewServer(repl.Options{}), lua.NewState()
	defer L.Close()
	L.SetGlobal("schedule", L.NewFunction(func(L *lua.LState) int { return L.CheckInt(2) }))
	serve := func(ctx context.Context, code string) (failed bool) {
		defer func() { failed = recover() != nil }()
		defer server.Use(L, code)()
		if ctx != nil {
			L.SetContext(ctx)
		}
		chunk, _ := L.LoadString(code)
		L.Push(chunk)
		L.Call(0, 0)
		return false
	}
	var none context.Context
	serve(none, "co = coroutine.create(function() for i = 1, 2 do end end)")
	request, cancel := context.WithCancel(t.Context())
	failed := serve(request, "schedule(co, 'soon')")
	if cancel(); !failed || serve(t.Context(), "assert(coroutine.resume(co))") {
		t.Error("a coroutine has kept the context of a request that failed")
	}
	if !serve(t.Context(), "local t return t.x") || L.Context() != t.Context() {
		t.Errorf("the context is now a %T", L.Context())
	}
}
