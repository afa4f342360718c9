// Package iolib is Lua 5.1's io library, on the files of package stdio.
package iolib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// typeName names file handles in messages, and their metatable in the registry.
const typeName = "FILE*"

type library struct {
	streams       *stdio.Streams
	metatable     *lua.LTable
	input, output defaultFile
}

// A defaultFile is what io.read or io.write uses.
type defaultFile struct {
	name, mode string
	value      *lua.LUserData
}

// Open installs the io table and the metatable of files.
func Open(L *lua.LState) {
	lib := &library{streams: stdio.Open(L), metatable: methods().NewTable(L)}
	table.SetString(L, lib.metatable, "__index", lib.metatable)
	table.SetString(L, L.G.Registry, typeName, lib.metatable)
	lib.input = defaultFile{"input", "r", lib.wrap(L, lib.streams.Stdin)}
	lib.output = defaultFile{"output", "w", lib.wrap(L, lib.streams.Stdout)}

	module := arg.Register(L, "io", arg.Funcs{
		"close":   lib.close,
		"flush":   func(L *lua.LState) int { return stdio.PushResult(L, "", lib.output.file(L).Flush()) },
		"input":   func(L *lua.LState) int { return lib.choose(L, &lib.input) },
		"lines":   lib.lines,
		"open":    func(L *lua.LState) int { return lib.open(L, lib.streams.OpenFile) },
		"output":  func(L *lua.LState) int { return lib.choose(L, &lib.output) },
		"popen":   func(L *lua.LState) int { return lib.open(L, lib.streams.Popen) },
		"read":    func(L *lua.LState) int { return read(L, lib.input.file(L), 1, readFormat) },
		"tmpfile": lib.tmpfile,
		"type":    fileType,
		"write":   func(L *lua.LState) int { return write(L, lib.output.file(L), 1) },
	})
	table.SetString(L, module, "stdin", lib.input.value)
	table.SetString(L, module, "stdout", lib.output.value)
	table.SetString(L, module, "stderr", lib.wrap(L, lib.streams.Stderr))
	if compile.DialectOf(L) == syntax.LuaJIT {
		lib.addLuaJIT(L)
	}
}

func (lib *library) wrap(L *lua.LState, file *stdio.File) *lua.LUserData {
	return &lua.LUserData{Value: &handle{file}, Env: L.G.Global, Metatable: lib.metatable}
}

func (d *defaultFile) file(L *lua.LState) *stdio.File {
	file := handleOf(d.value).file
	if file == nil {
		vm.Raise(L, "standard %s file is closed", d.name)
	}
	return file
}

// choose is io.input and io.output.
func (lib *library) choose(L *lua.LState, d *defaultFile) int {
	if path, ok := arg.ToString(L.Get(1)); ok {
		d.value = lib.wrap(L, lib.mustOpen(L, path, d.mode))
	} else if !arg.IsNil(L, 1) {
		openHandle(L)
		d.value = L.ToUserData(1)
	}
	return arg.Return(L, d.value)
}

// mustOpen opens the file that argument 1 names.
func (lib *library) mustOpen(L *lua.LState, path, mode string) *stdio.File {
	file, err := lib.streams.OpenFile(path, mode)
	if err != nil {
		text, _ := stdio.Explain(err)
		vm.ArgError(L, 1, path+": "+text)
	}
	return file
}

// open is io.open and io.popen.
func (lib *library) open(L *lua.LState, open func(name, mode string) (*stdio.File, error)) int {
	name := arg.String(L, 1)
	file, err := open(name, arg.OptString(L, 2, "r"))
	if err != nil {
		return stdio.PushResult(L, name+": ", err)
	}
	return arg.Return(L, lib.wrap(L, file))
}

func (lib *library) tmpfile(L *lua.LState) int {
	file, err := lib.streams.TempFile()
	if err != nil {
		return stdio.PushResult(L, "", err)
	}
	return arg.Return(L, lib.wrap(L, file))
}

func (lib *library) close(L *lua.LState) int {
	if L.GetTop() == 0 {
		L.Push(lib.output.value)
	}
	return closeFile(L)
}

func (lib *library) lines(L *lua.LState) int {
	if L.GetTop() == 0 {
		L.Push(lib.input.value)
		return fileLines(L)
	}
	if arg.IsNil(L, 1) {
		arg.TypeError(L, 1, typeName)
	}
	return pushLines(L, &handle{lib.mustOpen(L, arg.String(L, 1), "r")}, true)
}

func fileType(L *lua.LState) int {
	switch h := handleOf(arg.Any(L, 1)); {
	case h == nil:
		return arg.Return(L, lua.LNil)
	case h.file == nil:
		return arg.Return(L, lua.LString("closed file"))
	}
	return arg.Return(L, lua.LString("file"))
}
