package vm_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
)

// BenchmarkCallFromStockCode sets a call that crosses from gopher-lua's loop
// into ours beside one that stays in that loop.
func BenchmarkCallFromStockCode(b *testing.B) {
	const callee = "function callee(n) return n + 1 end"
	for state, L := range map[string]*lua.LState{"stock": lua.NewState(), "lua51": lua51.NewState(lua51.Options{})} {
		ours, _ := lua51.Load(L, callee, "=bench")
		stock, _ := L.LoadString(callee)
		caller, _ := L.LoadString("for i = 1, ... do callee(i) end")
		for compiler, define := range map[string]*lua.LFunction{"ours": ours, "stock": stock} {
			b.Run(state+"/"+compiler, func(b *testing.B) {
				b.ReportAllocs()
				_ = L.CallByParam(lua.P{Fn: define})
				_ = L.CallByParam(lua.P{Fn: caller}, lua.LNumber(b.N))
			})
		}
	}
}
