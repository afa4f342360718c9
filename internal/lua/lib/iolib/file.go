package iolib

import (
	"fmt"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A handle is the value of a file userdata.
type handle struct {
	file *stdio.File // nil once closed
}

func methods() arg.Funcs {
	return arg.Funcs{
		"__gc":       finalize,
		"__tostring": describe,
		"close":      closeFile,
		"flush":      func(L *lua.LState) int { return stdio.PushResult(L, "", openHandle(L).file.Flush()) },
		"lines":      fileLines,
		"read":       func(L *lua.LState) int { return read(L, openHandle(L).file, 2, readFormat) },
		"seek":       seek,
		"setvbuf":    setvbuf,
		"write":      func(L *lua.LState) int { return write(L, openHandle(L).file, 2) },
	}
}

// File returns argument 1, which must be a file, or nil if that is closed.
func File(L *lua.LState) *stdio.File { return anyHandle(L).file }

// handleOf returns nil for a value that is not a file.
func handleOf(value lua.LValue) *handle {
	userdata, ok := value.(*lua.LUserData)
	if !ok {
		return nil
	}
	h, _ := userdata.Value.(*handle)
	return h
}

// anyHandle returns argument 1, which must be a file.
func anyHandle(L *lua.LState) *handle {
	h := handleOf(L.Get(1))
	if h == nil {
		arg.TypeError(L, 1, typeName)
	}
	return h
}

// openHandle returns argument 1, which must be an open file.
func openHandle(L *lua.LState) *handle {
	h := anyHandle(L)
	if h.file == nil {
		vm.Raise(L, "attempt to use a closed file")
	}
	return h
}

func (h *handle) close(L *lua.LState) error {
	file := h.file
	h.file = nil
	return file.Close(L)
}

func closeFile(L *lua.LState) int {
	h := openHandle(L)
	if h.file.IsStandard() {
		return arg.Return(L, lua.LNil, lua.LString("cannot close standard file"))
	}
	return stdio.PushResult(L, "", h.close(L))
}

func finalize(L *lua.LState) int {
	if h := anyHandle(L); h.file != nil && !h.file.IsStandard() {
		_ = h.close(L) // a finalizer has nobody to tell
	}
	return 0
}

func describe(L *lua.LState) int {
	file := File(L)
	if file == nil {
		return arg.Return(L, lua.LString("file (closed)"))
	}
	return arg.Return(L, lua.LString(fmt.Sprintf("file (%p)", file)))
}

func seek(L *lua.LState) int {
	file := openHandle(L).file
	whence := [...]int{io.SeekStart, io.SeekCurrent, io.SeekEnd}[arg.Option(L, 2, "cur", "set", "cur", "end")]
	position, err := file.Seek(int64(arg.OptLong(L, 3, 0)), whence)
	if err != nil {
		return stdio.PushResult(L, "", err)
	}
	return arg.ReturnNumber(L, float64(position))
}

func setvbuf(L *lua.LState) int {
	file := openHandle(L).file
	modes := [...]stdio.Buffering{stdio.Unbuffered, stdio.FullyBuffered, stdio.LineBuffered}
	mode := modes[arg.Option(L, 2, "", "no", "full", "line")]
	arg.OptLong(L, 3, 0) // the size is checked, and as in C ignored
	file.SetBuffering(mode)
	return arg.Return(L, lua.LTrue)
}

// write writes the arguments from first on.
func write(L *lua.LState, file *stdio.File, first int) int {
	var err error
	for n := first; n <= L.GetTop(); n++ {
		if text := arg.String(L, n); err == nil && text != "" {
			err = file.Print(text)
		}
	}
	return stdio.PushResult(L, "", err)
}
