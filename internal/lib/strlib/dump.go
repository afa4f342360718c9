package strlib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lib/arg"
	"github.com/gluap-lua/gluap/internal/vm"
)

func dump(L *lua.LState) int {
	arg.Function(L, 1)
	vm.Raise(L, "unable to dump given function")
	return 0
}
