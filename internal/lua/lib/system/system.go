// Package system is the "system.core" module, the part of LuaSystem 0.2 that is in C.
package system

import (
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// longestNap is the time, in seconds, for which a sleep may miss an interrupt.
const longestNap = 0.02

// Load returns the module.
func Load(L *lua.LState) int {
	module := arg.Funcs{"gettime": gettime, "monotime": monotime, "sleep": sleep}.NewTable(L)
	table.SetString(L, module, "_VERSION", lua.LString("LuaSystem 0.2.1"))
	return arg.Return(L, module)
}

func gettime(L *lua.LState) int {
	return arg.ReturnNumber(L, float64(time.Now().UnixMicro())/1e6)
}

func monotime(L *lua.LState) int { return arg.ReturnNumber(L, uptime().Seconds()) }

func sleep(L *lua.LState) int {
	seconds, start := arg.Number(L, 1), time.Now()
	for left := seconds; left > 0; left = seconds - time.Since(start).Seconds() {
		time.Sleep(time.Duration(min(left, longestNap) * float64(time.Second)))
		vm.Poll(L)
	}
	return 0
}
