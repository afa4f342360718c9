// Package oslib is Lua 5.1's os library. The only locale is "C".
package oslib

import (
	"os"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Open installs the os table.
func Open(L *lua.LState) {
	local := calendar{sync.OnceValue(localZone)}
	arg.Register(L, "os", arg.Funcs{
		"clock":     clock,
		"date":      local.date,
		"difftime":  difftime,
		"execute":   execute,
		"exit":      exit,
		"getenv":    getenv,
		"remove":    remove,
		"rename":    rename,
		"setlocale": setlocale,
		"time":      local.time,
		"tmpname":   tmpname,
	})
}

func clock(L *lua.LState) int {
	return arg.ReturnNumber(L, float64(processorTime().Microseconds())/1e6)
}

func execute(L *lua.LState) int {
	if arg.IsNil(L, 1) {
		return arg.ReturnNumber(L, 1) // there is a shell
	}
	return arg.ReturnNumber(L, float64(stdio.Open(L).Execute(L, arg.String(L, 1))))
}

func exit(L *lua.LState) int {
	stdio.Open(L).Exit(arg.OptInt(L, 1, 0))
	return 0
}

func getenv(L *lua.LState) int {
	if value, ok := os.LookupEnv(arg.String(L, 1)); ok {
		return arg.Return(L, lua.LString(value))
	}
	return arg.Return(L, lua.LNil)
}

func remove(L *lua.LState) int {
	path := arg.String(L, 1)
	return stdio.PushResult(L, path+": ", stdio.Open(L).Remove(path))
}

func rename(L *lua.LState) int {
	from, to := arg.String(L, 1), arg.String(L, 2)
	return stdio.PushResult(L, from+": ", stdio.Open(L).Rename(from, to))
}

func setlocale(L *lua.LState) int {
	locale := arg.OptString(L, 1, "")
	arg.Option(L, 2, "all", "all", "collate", "ctype", "monetary", "numeric", "time")
	if locale == "" || locale == "C" || locale == "POSIX" {
		return arg.Return(L, lua.LString("C"))
	}
	return arg.Return(L, lua.LNil)
}

func tmpname(L *lua.LState) int {
	file, err := os.CreateTemp("", "lua_")
	if err != nil || file.Close() != nil {
		vm.Raise(L, "unable to generate a unique filename")
	}
	return arg.Return(L, lua.LString(file.Name()))
}
