package oslib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/collector"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
)

// AddLuaJIT gives the open library LuaJIT's extensions.
func AddLuaJIT(L *lua.LState) { arg.Extend(L, "os", arg.Funcs{"exit": exitLuaJIT}) }

// exitLuaJIT takes a boolean for a status, and whether to run finalizers first.
func exitLuaJIT(L *lua.LState) int {
	status := 0
	if success, isBoolean := L.Get(1).(lua.LBool); !isBoolean {
		status = arg.OptInt(L, 1, 0)
	} else if !success {
		status = 1
	}
	streams := stdio.Open(L)
	// Where os.exit only leaves a console, the host still needs its state.
	if lua.LVAsBool(L.Get(2)) && streams.ExitEndsProcess() {
		collector.Of(L).Close(L)
	}
	streams.Exit(status)
	return 0
}
