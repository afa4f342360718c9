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
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Options configure a state. The zero value stands in for lua.NewState().
type Options struct {
	// Dialect adds the extensions of LuaJIT. NewState panics at an unknown one,
	// so pass a user's choice through ParseDialect.
	Dialect Dialect

	// Omit leaves libraries and built-in modules out: IO | OS, or
	// ^(Base | String) for all but those two.
	Omit Libraries

	// StandardGlobals leaves out what gopher-lua adds to Lua 5.1, such as
	// channel and os.setenv.
	StandardGlobals bool

	// IgnoreEnvironment keeps LUA_PATH and LUA_CPATH out of package.path and
	// package.cpath.
	IgnoreEnvironment bool

	// BufferOutput buffers standard output and files as C does. Small writes are
	// much faster, but come late and out of order with the host's own.
	BufferOutput bool

	// SparseTables makes a table's time and memory follow its number of entries.
	// Without it, as in gopher-lua, an integer key below lua.MaxArrayIndex costs
	// 16 bytes for every smaller one.
	//
	// The catch is that gopher-lua looks for such keys only in a table's array.
	// RawGetInt, RawGet, their setters and code from gopher-lua's compiler may
	// miss an integer key that is not part of a list from 1 on. String keys,
	// ForEach and Next work as ever.
	SparseTables bool

	// CallStackSize limits the calls in progress in each thread, and
	// RegistryMaxSize the values on its stack. Stacks start small and grow that
	// far. Zero or less means the default: 20,000 calls and 4,194,304 values.
	CallStackSize, RegistryMaxSize int

	// IncludeGoStackTrace adds the Go stack to the error that a panic becomes.
	IncludeGoStackTrace bool
}

// NewState returns a state with its libraries open and its built-in modules
// ready for require. As in lua5.1, math.random gives every state the same
// numbers until math.randomseed is called.
func NewState(options Options) *lua.LState {
	vm.MustBeCompatible()
	L := vm.NewState(vm.Limits{CallDepth: max(options.CallStackSize, 0), StackSize: max(options.RegistryMaxSize, 0)})
	L.Options.IncludeGoStackTrace = options.IncludeGoStackTrace
	if options.SparseTables {
		vm.SetLayout(L, table.Sparse)
	}
	streams := stdio.Open(L)
	streams.SetBuffered(options.BufferOutput)
	vm.OnClose(L, streams.Abandon)
	openDialect(L, options)
	if !options.StandardGlobals {
		addGopherExtras(L, options)
	}
	return L
}

// Load compiles source, which is Lua text or a chunk from luac5.1, into a
// function of L. As in Lua, a chunkName of "@path" stands for a file and one of
// "=name" appears in messages as it is. An error has lua5.1's text.
func Load(L *lua.LState, source, chunkName string) (*lua.LFunction, error) {
	if err := vm.Compatible(); err != nil {
		return nil, err
	}
	return compile.Load(L, source, chunkName)
}

// LoadFile is Load for the contents of a file. It skips a byte-order mark, and
// a first line that starts with #.
func LoadFile(L *lua.LState, path string) (*lua.LFunction, error) {
	if err := vm.Compatible(); err != nil {
		return nil, err
	}
	return compile.LoadFile(L, path)
}

// Close ends a state as lua5.1 does. Beyond L.Close, which also writes out and
// closes every file, it runs the __gc finalizers that are left, waits for all
// programs of io.popen, and reports output that could not be written. Closing a
// state again does nothing.
func Close(L *lua.LState) error {
	if err := vm.Compatible(); err != nil {
		return err
	}
	if L.IsClosed() {
		return nil
	}
	defer L.Close()
	collector.Of(L).Close(L)
	return stdio.Close(L)
}
