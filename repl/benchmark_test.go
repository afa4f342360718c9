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

// BenchmarkUse compares a Use and its done, with nobody attached, to what a host
// would do without a server: lock a mutex that it keeps beside each state. Both
// take the states in turn, and ask each for the height of its stack.
func BenchmarkUse(b *testing.B) {
	type pooled struct {
		sync.Mutex
		L *lua.LState
	}
	for _, kind := range []string{"lua51", "stock"} {
		for _, count := range []int{1, 1000} {
			server, pool := repl.NewServer(repl.Options{}), make([]*pooled, count)
			for i := range pool {
				pool[i] = &pooled{L: stateMakers()[kind]()}
				defer pool[i].L.Close()
				server.Use(pool[i].L, "start")()
			}
			labels := [...]string{"GET /", "GET /cart", "POST /order"}
			b.Run(fmt.Sprintf("%s/%d/mutex", kind, count), func(b *testing.B) {
				for b.Loop() {
					for _, state := range pool {
						state.Lock()
						state.L.GetTop()
						state.Unlock()
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*count), "ns/op")
			})
			b.Run(fmt.Sprintf("%s/%d/Use", kind, count), func(b *testing.B) {
				b.ReportAllocs()
				for turn := 0; b.Loop(); turn++ {
					label := labels[turn%len(labels)]
					for _, state := range pool {
						done := server.Use(state.L, label)
						state.L.GetTop()
						done()
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*count), "ns/op")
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
