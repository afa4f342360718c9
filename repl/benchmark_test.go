package repl_test

import (
	"fmt"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func stateMakers() map[string]func() *lua.LState {
	return map[string]func() *lua.LState{
		"lua51": func() *lua.LState { return lua51.NewState(lua51.Options{}) },
		"stock": func() *lua.LState { return lua.NewState() },
	}
}

// BenchmarkUse compares a Use and its done, with nobody attached, to a mutex.
func BenchmarkUse(b *testing.B) {
	b.Run("mutex", func(b *testing.B) {
		var mu sync.Mutex
		held := 0
		for b.Loop() {
			mu.Lock()
			held++
			mu.Unlock()
		}
	})
	for kind, newState := range stateMakers() {
		for _, count := range []int{1, 1000} {
			b.Run(fmt.Sprintf("%s/%d", kind, count), func(b *testing.B) {
				server, states := repl.NewServer(repl.Options{}), make([]*lua.LState, count)
				for i := range states {
					states[i] = newState()
					defer states[i].Close()
					server.Use(states[i], "start")()
				}
				b.ReportAllocs()
				for i := 0; b.Loop(); i++ {
					server.Use(states[i%count], "GET /")()
				}
			})
		}
	}
}

// BenchmarkLuaUnderUse compares Lua's speed inside a Use and outside one.
func BenchmarkLuaUnderUse(b *testing.B) {
	const code = "local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end fib(18)"
	for kind, newState := range stateMakers() {
		for _, withContext := range []bool{false, true} {
			for _, used := range []bool{false, true} {
				b.Run(fmt.Sprintf("%s/context=%v/used=%v", kind, withContext, used), func(b *testing.B) {
					L := newState()
					defer L.Close()
					chunk, err := lua51.Load(L, code, "=fib")
					if kind == "stock" {
						chunk, err = L.LoadString(code)
					}
					if used {
						defer repl.NewServer(repl.Options{}).Use(L, "")()
					}
					if withContext {
						L.SetContext(b.Context())
					}
					for err == nil && b.Loop() {
						err = L.CallByParam(lua.P{Fn: chunk, Protect: true})
					}
					if err != nil {
						b.Fatal(err)
					}
				})
			}
		}
	}
}
