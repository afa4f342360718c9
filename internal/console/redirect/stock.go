package redirect

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// patchStock changes what gopher-lua's own libraries do, since they use the
// process's streams and exit directly.
func (c *changes) patchStock(L *lua.LState, target front.Streams, exit func(code int)) {
	// Code may hold the state's own libraries, even if its globals show others.
	for _, osLibrary := range slices.Compact([]lua.LValue{c.global(L, "os"), sandbox.Library(L, "os")}) {
		c.replace(c.function(L, osLibrary, "exit"), exitBy(exit))
		if execute := c.function(L, osLibrary, "execute"); target.Stdout != nil && arg.IsStandard(execute) {
			c.replace(execute, executeOn(target))
		}
	}
	if target.Stdout != nil {
		c.replace(c.global(L, "print"), printTo(target.Stdout))
	}
	for _, ioLibrary := range slices.Compact([]lua.LValue{c.global(L, "io"), sandbox.Library(L, "io")}) {
		c.patchIO(L, ioLibrary, target)
	}
}

// patchIO leaves alone the methods and buffers of files that other states share.
func (c *changes) patchIO(L *lua.LState, ioLibrary lua.LValue, target front.Streams) {
	own := ownsFiles(L, ioLibrary)
	if own {
		c.lendInput(L, sandbox.Field(ioLibrary, "stdin"), target.Stdin)
	}
	stdout, isFile := sandbox.Field(ioLibrary, "stdout").(*lua.LUserData)
	if !isFile {
		return
	}
	writerFor := func(file lua.LValue) io.Writer {
		switch file {
		case stdout:
			return target.Stdout
		case sandbox.Field(ioLibrary, "stderr"):
			return target.Stderr
		}
		return nil
	}
	var method lua.LValue
	if own {
		method = sandbox.Field(sandbox.Field(stdout.Metatable, "__index"), "write")
	}
	c.wrap(method, func(original lua.LGFunction) lua.LGFunction {
		return func(L *lua.LState) int {
			if out := writerFor(L.Get(1)); out != nil {
				return write(L, out, 2)
			}
			return original(L)
		}
	})
	c.wrap(sandbox.Field(ioLibrary, "write"), func(original lua.LGFunction) lua.LGFunction {
		return func(L *lua.LState) int {
			if out := writerFor(defaultOutput(L)); out != nil {
				return write(L, out, 1)
			}
			return original(L)
		}
	})
}

// lendInput replaces the buffer of io.stdin. The usual one would read the
// process's input, far ahead, and past any Ctrl-C.
func (c *changes) lendInput(L *lua.LState, file lua.LValue, stdin io.Reader) {
	lent := bufio.NewReaderSize(stoppingReader{L, stdin}, 16)
	restore, ok := stdio.RedirectStockInput(file, lent)
	if !ok {
		return
	}
	c.add(func() {
		if scanner, ok := stdin.(io.ByteScanner); ok && lent.Buffered() > 0 {
			_ = scanner.UnreadByte() // the byte that ended a number
		}
		restore()
	})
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

// executeOn is gopher-lua's os.execute on other streams. Stopping the code kills
// the child.
func executeOn(target front.Streams) lua.LGFunction {
	return func(L *lua.LState) int {
		child := stdio.ShellCommand(L.CheckString(1))
		child.Stdout, child.Stderr = target.Stdout, cmp.Or(target.Stderr, io.Writer(os.Stderr))
		if target.StdinFile != nil {
			child.Stdin = target.StdinFile
		}
		err := child.Start()
		if err == nil {
			if ctx := L.Context(); ctx != nil {
				defer context.AfterFunc(ctx, func() { child.Process.Kill() })()
			}
			child.Wait()
			vm.Stop(L)
		}
		if err == nil && child.ProcessState.Success() {
			L.Push(lua.LNumber(0))
		} else {
			L.Push(lua.LNumber(1))
		}
		return 1
	}
}

// defaultOutput returns the file of the running io.write, which gopher-lua keeps
// first in the table that is its upvalue.
func defaultOutput(L *lua.LState) lua.LValue {
	if files, ok := L.Get(lua.UpvalueIndex(1)).(*lua.LTable); ok {
		return table.GetInt(files, 1)
	}
	return lua.LNil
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
