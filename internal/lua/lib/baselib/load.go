package baselib

import (
	"fmt"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func loadstring(L *lua.LState) int {
	source := arg.String(L, 1)
	fn, err := compile.Load(L, source, untilZero(arg.OptString(L, 2, source)))
	return loaded(L, fn, err)
}

func loaded(L *lua.LState, fn *lua.LFunction, err error) int {
	if err != nil {
		return arg.Return(L, lua.LNil, lua.LString(err.Error()))
	}
	return arg.Return(L, fn)
}

func load(L *lua.LState) int {
	chunkName := untilZero(arg.OptString(L, 2, "=(load)"))
	reader := arg.Function(L, 1)
	var source strings.Builder
	for {
		L.SetTop(0)
		L.Push(reader)
		if failure := vm.PCall(L, 0, nil); failure != nil {
			return arg.Return(L, lua.LNil, failure)
		}
		piece, ok := arg.ToString(L.Get(1))
		if !ok && !arg.IsNil(L, 1) {
			return arg.Return(L, lua.LNil, lua.LString(vm.Where(L, 1)+"reader function must return a string"))
		}
		if piece == "" {
			break
		}
		if size := source.Len() + len(piece); size > source.Cap() {
			vm.Reserve(L, 2*size)
			source.Grow(len(piece))
		}
		source.WriteString(piece)
		vm.Poll(L)
	}
	fn, err := compile.Load(L, source.String(), chunkName)
	return loaded(L, fn, err)
}

func loadfile(L *lua.LState) int {
	fn, err := loadNamedFile(L)
	return loaded(L, fn, err)
}

func dofile(L *lua.LState) int {
	fn, err := loadNamedFile(L)
	if err != nil {
		vm.Throw(L, lua.LString(err.Error()))
	}
	L.SetTop(0)
	L.Push(fn)
	L.Call(0, lua.MultRet)
	return L.GetTop()
}

// loadNamedFile compiles the file that the first argument names, or else
// standard input.
func loadNamedFile(L *lua.LState) (*lua.LFunction, error) {
	if !arg.IsNil(L, 1) {
		return compile.LoadFile(L, untilZero(arg.String(L, 1)))
	}
	data, err := io.ReadAll(stdio.Stdin(L))
	if err != nil {
		return nil, fmt.Errorf("cannot read stdin: %w", err)
	}
	return compile.LoadSaved(L, data, "=stdin")
}
