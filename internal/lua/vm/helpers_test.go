package vm_test

import (
	"context"
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

// eachState runs a test on every kind of state that a host may have.
func eachState(t *testing.T, test func(t *testing.T, L *lua.LState)) {
	for name, open := range map[string]func() *lua.LState{
		"lua51":   func() *lua.LState { return lua51.NewState(lua51.Options{}) },
		"stock":   func() *lua.LState { return lua.NewState() },
		"growing": func() *lua.LState { return lua.NewState(lua.Options{MinimizeStackMemory: true}) },
	} {
		t.Run(name, func(t *testing.T) {
			L := open()
			defer L.Close()
			test(t, L)
		})
	}
}

func load(t *testing.T, L *lua.LState, source string) *lua.LFunction {
	t.Helper()
	fn, err := lua51.Load(L, source, "=test")
	if err != nil {
		t.Fatal(err)
	}
	return fn
}

// patient returns a context that ends a test which would otherwise hang.
func patient(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(cancel)
	return ctx
}

// eval returns the results of source, joined by spaces.
func eval(t *testing.T, L *lua.LState, source string) string {
	t.Helper()
	results, failure := vm.Call(patient(t), L, load(t, L, source))
	if failure != nil {
		t.Fatalf("%s: %v", source, failure)
	}
	texts := make([]string, len(results))
	for i, result := range results {
		texts[i] = result.String()
	}
	return strings.Join(texts, " ")
}

// hostRun runs source as a host that knows nothing of this package would.
func hostRun(t *testing.T, L *lua.LState, source string) {
	t.Helper()
	if err := L.CallByParam(lua.P{Fn: load(t, L, source), Protect: true}); err != nil {
		t.Fatal(err)
	}
}

func expect[T any](t *testing.T, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got %q, want %q", text, want)
	}
}

func register(L *lua.LState, name string, action func(L *lua.LState)) {
	L.Register(name, func(L *lua.LState) int {
		action(L)
		return 0
	})
}

func limitGoStack(bytes int) (restore func()) {
	old := debug.SetMaxStack(bytes)
	return func() { debug.SetMaxStack(old) }
}
