// Package lfs is the "lfs" module, with the interface of LuaFileSystem 1.8.
package lfs

import (
	"os"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/iolib"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Load returns the module, which it also makes a global.
func Load(L *lua.LState) int {
	defineType(L, directoryType, closeDirectory, arg.Funcs{"next": nextEntry, "close": closeDirectory})
	defineType(L, lockType, freeLock, arg.Funcs{"free": freeLock})
	module := arg.Register(L, "lfs", arg.Funcs{
		"attributes":        attributes,
		"chdir":             chdir,
		"currentdir":        currentdir,
		"dir":               dir,
		"link":              link,
		"lock":              lock,
		"lock_dir":          lockDir,
		"mkdir":             func(L *lua.LState) int { return stdio.PushResult(L, "", os.Mkdir(arg.String(L, 1), 0o775)) },
		"rmdir":             func(L *lua.LState) int { return stdio.PushResult(L, "", syscall.Rmdir(arg.String(L, 1))) },
		"setmode":           setmode,
		"symlinkattributes": symlinkattributes,
		"touch":             touch,
		"unlock":            unlock,
	})
	table.SetString(L, module, "_VERSION", lua.LString("LuaFileSystem 1.8.0"))
	table.SetString(L, module, "_DESCRIPTION", lua.LString("gluap's implementation of the LuaFileSystem interface"))
	table.SetString(L, module, "_COPYRIGHT", lua.LString("Copyright (C) The gluap authors"))
	return arg.Return(L, module)
}

// defineType stores the metatable for a kind of userdata in the registry.
func defineType(L *lua.LState, name string, finalize lua.LGFunction, methods arg.Funcs) {
	if metatableOf(L, name) != lua.LNil {
		return // what was made before the module was loaded anew still has it
	}
	metatable := table.New(L, 0, 2)
	table.SetString(L, L.G.Registry, name, metatable)
	table.SetString(L, metatable, "__index", methods.NewTable(L))
	table.SetString(L, metatable, "__gc", L.NewFunction(finalize))
}

func metatableOf(L *lua.LState, name string) lua.LValue { return table.GetString(L.G.Registry, name) }

// pushFailure returns nil and a message, for the functions that give no number.
func pushFailure(L *lua.LState, err error) int {
	return arg.Return(L, lua.LNil, lua.LString(errorText(err)))
}

func errorText(err error) string {
	text, _ := stdio.Explain(err)
	return text
}

func chdir(L *lua.LState) int {
	path := arg.String(L, 1)
	if err := os.Chdir(path); err != nil {
		message := "Unable to change working directory to '" + path + "'\n" + errorText(err) + "\n"
		return arg.Return(L, lua.LNil, lua.LString(message))
	}
	return arg.Return(L, lua.LTrue)
}

func currentdir(L *lua.LState) int {
	path, err := syscall.Getwd() // os.Getwd prefers $PWD, with its symbolic links
	if err != nil {
		return stdio.PushResult(L, "get_dir getcwd() failed: ", err)
	}
	return arg.Return(L, lua.LString(path))
}

func link(L *lua.LState) int {
	create := os.Link
	if lua.LVAsBool(L.Get(3)) {
		create = os.Symlink
	}
	return stdio.PushResult(L, "", create(arg.String(L, 1), arg.String(L, 2)))
}

func touch(L *lua.LState) int {
	path := arg.String(L, 1)
	if L.GetTop() == 1 {
		return stdio.PushResult(L, "", touchNow(path))
	}
	accessed := arg.OptNumber(L, 2, 0)
	modified := arg.OptNumber(L, 3, accessed)
	return stdio.PushResult(L, "", setTimes(path, number.Truncate(accessed), number.Truncate(modified)))
}

func setmode(L *lua.LState) int {
	file := openFile(L, "setmode")
	text := arg.Option(L, 2, "", "binary", "text") == 1
	if file.SetText(text && stdio.HasTextMode) {
		return arg.Return(L, lua.LTrue, lua.LString("text"))
	}
	return arg.Return(L, lua.LTrue, lua.LString("binary"))
}

// openFile returns argument 1, which must be an open file.
func openFile(L *lua.LState, function string) *stdio.File {
	file := iolib.File(L)
	if file == nil {
		vm.Raise(L, "%s: closed file", function)
	}
	return file
}
