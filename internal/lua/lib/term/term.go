// Package term is the "term.core" module, the part of lua-term that is in C.
package term

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/iolib"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// Load returns the module.
func Load(L *lua.LState) int { return arg.Return(L, arg.Funcs{"isatty": isatty}.NewTable(L)) }

func isatty(L *lua.LState) int {
	file := iolib.File(L)
	return arg.Return(L, lua.LBool(file != nil && file.OS() != nil && tty.IsTerminal(file.OS())))
}
