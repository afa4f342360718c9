package strlib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func dump(L *lua.LState) int { return dumpFunction(L, false) }

// dumpFunction refuses what gopher-lua's own compiler made.
func dumpFunction(L *lua.LState, strip bool) int {
	fn := arg.Function(L, 1)
	if fn.IsG || bytecode.Original(fn.Proto) == nil {
		vm.Raise(L, "unable to dump given function")
	}
	return arg.Return(L, lua.LString(chunk.Write(bytecode.Original(fn.Proto), strip)))
}
