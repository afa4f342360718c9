// Package lua51 makes gopher-lua states that behave as Lua 5.1.5 does, and
// compiles Lua for any gopher-lua state.
//
// A state from NewState is an ordinary *lua.LState, so Go bindings work on it.
// Its DoString, DoFile and Load methods still use gopher-lua's compiler: load
// code with this package's Load and LoadFile instead.
package lua51

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/collector"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/baselib"
	"github.com/gluap-lua/gluap/internal/lua/lib/bit"
	"github.com/gluap-lua/gluap/internal/lua/lib/corolib"
	"github.com/gluap-lua/gluap/internal/lua/lib/debuglib"
	"github.com/gluap-lua/gluap/internal/lua/lib/iolib"
	"github.com/gluap-lua/gluap/internal/lua/lib/lfs"
	"github.com/gluap-lua/gluap/internal/lua/lib/mathlib"
	"github.com/gluap-lua/gluap/internal/lua/lib/oslib"
	"github.com/gluap-lua/gluap/internal/lua/lib/pkglib"
	"github.com/gluap-lua/gluap/internal/lua/lib/strlib"
	"github.com/gluap-lua/gluap/internal/lua/lib/tablib"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Options configure a state. The zero value gives what lua5.1 starts with.
type Options struct {
	// IgnoreEnvironment keeps LUA_PATH and LUA_CPATH out of package.path and
	// package.cpath.
	IgnoreEnvironment bool
}

// NewState returns a state with the standard libraries open, and with the
// modules lfs and bit ready for require. Its output is buffered: end it with
// Close.
func NewState(options Options) *lua.LState {
	L := vm.NewState()
	baselib.Open(L)
	corolib.Open(L)
	pkglib.Open(L, options.IgnoreEnvironment)
	tablib.Open(L)
	iolib.Open(L)
	oslib.Open(L)
	strlib.Open(L)
	mathlib.Open(L)
	debuglib.Open(L)
	lfs.Open(L)
	bit.Open(L)
	return L
}

// Load compiles source, which is Lua text or a chunk from luac5.1, into a
// function of L. As in Lua, a chunkName of "@path" stands for a file and one of
// "=name" appears in messages as it is. An error has lua5.1's text.
func Load(L *lua.LState, source, chunkName string) (*lua.LFunction, error) {
	return compile.Load(L, source, chunkName)
}

// LoadFile is Load for the contents of a file. It skips a byte-order mark, and
// a first line that starts with #.
func LoadFile(L *lua.LState, path string) (*lua.LFunction, error) {
	return compile.LoadFile(L, path)
}

// Close ends a state: it runs the __gc finalizers that are left, writes out
// buffered output and closes L. It reports output that could not be written.
// Closing a state again does nothing.
func Close(L *lua.LState) error {
	if L.IsClosed() {
		return nil
	}
	defer L.Close()
	collector.Of(L).Close(L)
	return stdio.Close(L)
}
