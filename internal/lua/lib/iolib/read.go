package iolib

import (
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// read reads a value for each format from argument first on, and stops with a
// nil at one that finds nothing.
func read(L *lua.LState, file *stdio.File, first int, readFormat func(*lua.LState, *stdio.File, int) (lua.LValue, error)) int {
	if L.GetTop() < first {
		L.Push(lua.LString("*l"))
	}
	last := L.GetTop()
	for n := first; n <= last; n++ {
		value, err := readFormat(L, file, n)
		if err == io.EOF {
			L.Push(lua.LNil)
			break
		}
		if err != nil {
			return stdio.PushResult(L, "", err)
		}
		L.Push(value)
	}
	return L.GetTop() - last
}

func readFormat(L *lua.LState, file *stdio.File, n int) (lua.LValue, error) {
	if L.Get(n).Type() == lua.LTNumber {
		text, err := file.ReadCount(L, arg.Long(L, n))
		return lua.LString(text), err
	}
	format, _ := arg.ToString(L.Get(n))
	switch format[:min(2, len(format))] {
	case "*l":
		line, err := file.ReadLine(L)
		return lua.LString(line), err
	case "*n":
		number, err := file.ReadNumber(L)
		return lua.LNumber(number), err
	case "*a":
		text, err := file.ReadCount(L, -1)
		if err == io.EOF {
			err = nil
		}
		return lua.LString(text), err
	}
	if strings.HasPrefix(format, "*") {
		vm.ArgError(L, n, "invalid format")
	}
	vm.ArgError(L, n, "invalid option")
	return nil, nil
}

func fileLines(L *lua.LState) int { return pushLines(L, openHandle(L), false) }

// pushLines returns an iterator over the lines of a file, which ends with last.
func pushLines(L *lua.LState, h *handle, closeAtEnd bool, last ...lua.LValue) int {
	return arg.Return(L, L.NewFunction(func(L *lua.LState) int {
		if h.file == nil {
			vm.Raise(L, "file is already closed")
		}
		line, err := h.file.ReadLine(L)
		switch {
		case err == nil:
			return arg.Return(L, lua.LString(line))
		case err != io.EOF:
			text, _ := stdio.Explain(err)
			vm.Raise(L, "%s", text)
		case closeAtEnd:
			_ = h.close(L) // it was only read
		}
		return arg.Return(L, last...)
	}))
}
