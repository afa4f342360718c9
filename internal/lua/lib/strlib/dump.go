package strlib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func dump(L *lua.LState) int {
	if fn := arg.Function(L, 1); !fn.IsG {
		if data, ok := chunk.Dump(fn.Proto); ok {
			return arg.Return(L, lua.LString(data))
		}
	}
	vm.Raise(L, "unable to dump given function")
	return 0
}
