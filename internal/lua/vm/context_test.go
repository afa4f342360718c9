package vm_test

import (
	"context"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// eachCompiler runs a test with source as each compiler makes it, on each state.
func eachCompiler(t *testing.T, source string, test func(t *testing.T, L *lua.LState, fn *lua.LFunction)) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		theirs, err := L.LoadString(source)
		if err != nil {
			t.Fatal(err)
		}
		t.Run("ours", func(t *testing.T) { test(t, L, load(t, L, source)) })
		t.Run("theirs", func(t *testing.T) { test(t, L, theirs) })
	})
}

func TestAHostGivesEachResumeItsOwnContext(t *testing.T) {
	const worker = "while true do\n coroutine.yield()\n local line = 3\n end"
	eachCompiler(t, worker, func(t *testing.T, L *lua.LState, fn *lua.LFunction) {
		co, _ := L.NewThread()
		hits := 0
		vm.SetLineHook(co, func(_ *lua.LState, _ *lua.LFunction, line int) {
			if line == 3 {
				hits++
			}
		})
		defer vm.SetLineHook(L, nil)
		for round := range 6 {
			ctx, cancel := context.WithCancel(t.Context())
			if co.SetContext(ctx); round%3 == 2 {
				ctx = nil
				co.RemoveContext()
			}
			_, err, _ := L.Resume(co, fn)
			cancel()
			if err != nil || hits != round || co.Context() != ctx {
				t.Fatalf("resume %d: error %v, %d hits, context %v", round, err, hits, co.Context())
			}
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		co.SetContext(ended)
		if _, err, _ := L.Resume(co, fn); err == nil || !strings.Contains(err.Error(), "context canceled") {
			t.Errorf("under a context that has ended: %v", err)
		}
	})
}

func TestTheHostKeepsItsContextAfterAPanicThatItRecovers(t *testing.T) {
	eachCompiler(t, "local t return t.x", func(t *testing.T, L *lua.LState, fn *lua.LFunction) {
		L.SetContext(t.Context())
		func() {
			defer func() { expect(t, recover() != nil, "true") }()
			L.Push(fn)
			L.Call(0, 0)
		}()
		afterPanic := L.Context()
		if err := L.DoString("for i = 1, 2 do end"); err != nil || afterPanic != t.Context() || L.Context() != t.Context() {
			t.Errorf("the context is a %T, and then a %T; error %v", afterPanic, L.Context(), err)
		}
	})
}
