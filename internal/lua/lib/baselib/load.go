package baselib

import (
	"io"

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
	r := newReader(L)
	return r.loaded(compile.LoadPieces(L, r.next(), r.next, r.chunkName))
}

// A reader gets the pieces of a chunk from a Lua function.
type reader struct {
	L         *lua.LState
	chunkName string
	function  *lua.LFunction
	failure   lua.LValue // what ended the pieces early

	size, reserved int
}

// newReader takes the arguments of load.
func newReader(L *lua.LState) *reader {
	return &reader{L: L, chunkName: untilZero(arg.OptString(L, 2, "=(load)")), function: arg.Function(L, 1)}
}

// loaded puts the reader's own failure before what was made of its pieces.
func (r *reader) loaded(fn *lua.LFunction, err error) int {
	if r.failure != nil {
		return arg.Return(r.L, lua.LNil, r.failure)
	}
	return loaded(r.L, fn, err)
}

// next returns "" at the end, and after a failure.
func (r *reader) next() string {
	L, top := r.L, r.L.GetTop()
	vm.Poll(L)
	L.Push(r.function)
	if r.failure = vm.PCall(L, 0, nil); r.failure != nil {
		return ""
	}
	piece, ok := arg.ToString(L.Get(top + 1))
	if !ok && !arg.IsNil(L, top+1) {
		r.failure = lua.LString(vm.Where(L, 1) + "reader function must return a string")
	}
	L.SetTop(top)
	if r.size += len(piece); r.size > r.reserved {
		r.reserved = 2 * r.size
		vm.Reserve(L, r.reserved)
	}
	return piece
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
	vm.Invoke(L, 0, lua.MultRet)
	return L.GetTop()
}

func loadNamedFile(L *lua.LState) (*lua.LFunction, error) {
	data, chunkName, err := readNamedFile(L)
	if err != nil {
		return nil, err
	}
	return compile.LoadSaved(L, data, chunkName)
}

// readNamedFile reads the file that the first argument names, or else standard input.
func readNamedFile(L *lua.LState) (data []byte, chunkName string, err error) {
	if !arg.IsNil(L, 1) {
		path := untilZero(arg.String(L, 1))
		data, err = compile.ReadFile(path)
		return data, "@" + path, err
	}
	data, err = io.ReadAll(stdio.Stdin(L))
	return data, "=stdin", compile.FileError("read", "stdin", err)
}
