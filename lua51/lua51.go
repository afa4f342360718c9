// Package lua51 makes gopher-lua states that behave as Lua 5.1.5 does.
package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lib/bit"
	"github.com/gluap-lua/gluap/internal/lib/corolib"
	"github.com/gluap-lua/gluap/internal/lib/iolib"
	"github.com/gluap-lua/gluap/internal/lib/lfs"
	"github.com/gluap-lua/gluap/internal/lib/mathlib"
	"github.com/gluap-lua/gluap/internal/lib/oslib"
	"github.com/gluap-lua/gluap/internal/lib/pkglib"
	"github.com/gluap-lua/gluap/internal/lib/strlib"
	"github.com/gluap-lua/gluap/internal/lib/tablib"
	"github.com/gluap-lua/gluap/internal/stdio"
	"github.com/gluap-lua/gluap/internal/vm"
)

// Options configure a state. The zero value gives what lua5.1 starts with.
type Options struct {
	// IgnoreEnvironment keeps LUA_PATH and LUA_CPATH out of package.path and
	// package.cpath.
	IgnoreEnvironment bool
}

// NewState returns a state with the standard libraries open.
func NewState(options Options) *lua.LState {
	L := vm.NewState()
	lua.OpenBase(L)
	lua.OpenDebug(L)
	L.SetTop(0)
	corolib.Open(L)
	pkglib.Open(L, options.IgnoreEnvironment)
	tablib.Open(L)
	iolib.Open(L)
	oslib.Open(L)
	strlib.Open(L)
	mathlib.Open(L)
	lfs.Open(L)
	bit.Open(L)
	return L
}

// Load compiles a chunk for any gopher-lua state.
func Load(L *lua.LState, source, chunkName string) (*lua.LFunction, error) {
	return L.Load(strings.NewReader(source), chunkName)
}

// LoadFile is Load for the contents of a file.
func LoadFile(L *lua.LState, path string) (*lua.LFunction, error) {
	return L.LoadFile(path)
}

// Close ends a state.
func Close(L *lua.LState) {
	_ = stdio.Close(L)
	L.Close()
}
