package iolib

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// addLuaJIT gives the open library LuaJIT's extensions.
func (lib *library) addLuaJIT(L *lua.LState) {
	arg.Extend(L, "io", arg.Funcs{
		"lines": lib.linesLuaJIT,
		"read":  func(L *lua.LState) int { return read(L, lib.input.file(L), 1, readFormatLuaJIT) },
	})
	arg.Funcs{
		"lines": func(L *lua.LState) int { return pushReads(L, openHandle(L), false) },
		"read":  func(L *lua.LState) int { return read(L, openHandle(L).file, 2, readFormatLuaJIT) },
	}.AddTo(L, lib.metatable)
}

// readFormatLuaJIT needs no star, and has "L" for a line with its end.
func readFormatLuaJIT(L *lua.LState, file *stdio.File, n int) (lua.LValue, error) {
	if format, ok := L.Get(n).(lua.LString); ok {
		letters := strings.TrimPrefix(string(format), "*")
		if strings.HasPrefix(letters, "L") {
			line, err := file.ReadLineWithEnd(L)
			return lua.LString(line), err
		}
		if len(letters) == len(format) {
			L.Replace(n, "*"+format)
		}
	}
	return readFormat(L, file, n)
}

func (lib *library) linesLuaJIT(L *lua.LState) int {
	if !arg.IsNil(L, 1) {
		return pushReads(L, &handle{lib.mustOpen(L, arg.String(L, 1), "r")}, true)
	}
	L.SetTop(max(L.GetTop(), 1))
	L.Replace(1, lib.input.value)
	return pushReads(L, openHandle(L), false)
}

// pushReads is pushLines with the formats that follow the first argument. It
// ends with a nil, except for the plain lines of a named file.
func pushReads(L *lua.LState, h *handle, closeAtEnd bool) int {
	if L.GetTop() == 1 && closeAtEnd {
		return pushLines(L, h, true)
	}
	if L.GetTop() == 1 {
		return pushLines(L, h, false, lua.LNil)
	}
	formats := slices.Clone(mirror.Arguments(L)[1:])
	return arg.Return(L, L.NewFunction(func(L *lua.LState) int {
		if h.file == nil {
			vm.Raise(L, "file is already closed")
		}
		L.SetTop(0)
		arg.Return(L, formats...)
		results := read(L, h.file, 1, readFormatLuaJIT)
		switch {
		case L.Get(-results) != lua.LNil:
			return results
		case results > 1:
			vm.Raise(L, "%s", L.Get(1-results))
		case closeAtEnd:
			_ = h.close(L) // it was only read
		}
		return results
	}))
}
