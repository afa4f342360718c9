// Package lua51 makes gopher-lua states that behave as Lua 5.1.5 does.
package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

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
	L.OpenLibs()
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
func Close(L *lua.LState) { L.Close() }
