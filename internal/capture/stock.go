package capture

import (
	"bufio"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/layout"
	"github.com/gluap-lua/gluap/internal/vm"
)

// patchStockLibraries changes what gopher-lua's own functions do, since they
// use the process's streams and exit directly. Changing a function in place,
// not the variable that holds it, also reaches "local print = print".
func patchStockLibraries(L *lua.LState, target front.Streams, exit func(code int)) (undo []func()) {
	patch := func(value lua.LValue, replace func(original lua.LGFunction) lua.LGFunction) {
		if fn, ok := value.(*lua.LFunction); ok && fn.IsG {
			original := fn.GFunction
			fn.GFunction = replace(original)
			undo = append(undo, func() { fn.GFunction = original })
		}
	}
	patch(field(library(L, "os"), "exit"), func(lua.LGFunction) lua.LGFunction {
		return func(L *lua.LState) int {
			exit(L.OptInt(1, 0))
			return 0
		}
	})
	if target.Stdout != nil {
		patch(L.G.Global.RawGetString("print"), func(lua.LGFunction) lua.LGFunction {
			return printTo(target.Stdout)
		})
	}

	ioLibrary := library(L, "io")
	stdout, isFile := field(ioLibrary, "stdout").(*lua.LUserData)
	if !isFile {
		return undo
	}
	writerFor := func(file lua.LValue) io.Writer {
		switch file {
		case stdout:
			return target.Stdout
		case field(ioLibrary, "stderr"):
			return target.Stderr
		}
		return nil
	}
	patch(field(field(stdout.Metatable, "__index"), "write"), func(original lua.LGFunction) lua.LGFunction {
		return func(L *lua.LState) int {
			if out := writerFor(L.Get(1)); out != nil {
				return write(L, out, 2)
			}
			return original(L)
		}
	})
	patch(field(ioLibrary, "write"), func(original lua.LGFunction) lua.LGFunction {
		return func(L *lua.LState) int {
			if out := writerFor(defaultOutput(L)); out != nil {
				return write(L, out, 1)
			}
			return original(L)
		}
	})
	return undo
}

// lendStockInput replaces the buffer of io.stdin. The usual one would read the
// process's input, far ahead, and past any Ctrl-C.
func lendStockInput(L *lua.LState, stdin io.Reader) (undo func()) {
	file := layout.FileOf(field(library(L, "io"), "stdin"))
	if file == nil {
		return func() {}
	}
	original, lent := file.Reader, bufio.NewReaderSize(stoppingReader{L, stdin}, 16)
	file.Reader = lent
	return func() {
		if scanner, ok := stdin.(io.ByteScanner); ok && lent.Buffered() > 0 {
			_ = scanner.UnreadByte() // the byte that ended a number
		}
		file.Reader = original
	}
}

// A stoppingReader keeps interrupted code from seeing a mere failure to read.
type stoppingReader struct {
	L      *lua.LState
	source io.Reader
}

func (r stoppingReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	if err != nil {
		vm.Stop(r.L)
	}
	return n, err
}

// defaultOutput returns the file of the running io.write, which gopher-lua keeps
// first in the table that is its upvalue.
func defaultOutput(L *lua.LState) lua.LValue {
	if files, ok := L.Get(lua.UpvalueIndex(1)).(*lua.LTable); ok {
		return files.RawGetInt(1)
	}
	return lua.LNil
}

func printTo(out io.Writer) lua.LGFunction {
	return func(L *lua.LState) int {
		texts := make([]string, L.GetTop())
		for i := range texts {
			texts[i] = L.ToStringMeta(L.Get(i + 1)).String()
		}
		io.WriteString(out, strings.Join(texts, "\t")+"\n")
		return 0
	}
}

func write(L *lua.LState, out io.Writer, firstArgument int) int {
	for i := firstArgument; i <= L.GetTop(); i++ {
		L.CheckTypes(i, lua.LTNumber, lua.LTString)
		if _, err := io.WriteString(out, L.ToString(i)); err != nil {
			L.Push(lua.LNil)
			L.Push(lua.LString(err.Error()))
			return 2
		}
	}
	L.Push(lua.LTrue)
	return 1
}

// library finds a standard library even if the host has hidden its global.
func library(L *lua.LState, name string) lua.LValue {
	if loaded := field(L.G.Registry.RawGetString("_LOADED"), name); loaded != lua.LNil {
		return loaded
	}
	return L.G.Global.RawGetString(name)
}

func field(table lua.LValue, name string) lua.LValue {
	if table, ok := table.(*lua.LTable); ok {
		return table.RawGetString(name)
	}
	return lua.LNil
}
