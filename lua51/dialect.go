package lua51

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/baselib"
	"github.com/gluap-lua/gluap/internal/lua/lib/bit"
	"github.com/gluap-lua/gluap/internal/lua/lib/corolib"
	"github.com/gluap-lua/gluap/internal/lua/lib/debuglib"
	"github.com/gluap-lua/gluap/internal/lua/lib/mathlib"
	"github.com/gluap-lua/gluap/internal/lua/lib/oslib"
	"github.com/gluap-lua/gluap/internal/lua/lib/pkglib"
	"github.com/gluap-lua/gluap/internal/lua/lib/strlib"
	"github.com/gluap-lua/gluap/internal/lua/lib/tablib"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Dialect names a variant of Lua 5.1. The empty one is Lua51.
type Dialect string

// The dialects.
const (
	// Lua51 is Lua 5.1.5.
	Lua51 Dialect = "lua51"
	// LuaJIT adds LuaJIT 2.1's extensions of the language and the standard
	// library, but not its ffi or jit.
	LuaJIT Dialect = "luajit"
)

// ParseDialect returns the dialect of a name, or an error that lists them all.
func ParseDialect(name string) (Dialect, error) {
	dialect, err := syntax.ParseDialect(name)
	return Dialect(dialect.String()), err
}

// openDialect opens the libraries of a new state as its dialect has them.
func openDialect(L *lua.LState, options Options) {
	dialect, err := syntax.ParseDialect(string(options.Dialect))
	if err != nil {
		panic("lua51: " + err.Error())
	}
	if dialect == syntax.Lua51 {
		openLibraries(L, options)
		return
	}
	compile.SetDialect(L, dialect)
	vm.AddLuaJIT(L)
	openLibraries(L, options)
	for _, library := range []struct {
		needs  Libraries
		extend func(*lua.LState)
	}{
		{Base, baselib.AddLuaJIT},
		{Coroutine, corolib.AddLuaJIT},
		{Package, pkglib.AddLuaJIT},
		{Table, tablib.AddLuaJIT},
		{OS, oslib.AddLuaJIT},
		{String, strlib.AddLuaJIT},
		{Math, mathlib.AddLuaJIT},
		{Debug, debuglib.AddLuaJIT},
		{Bit, func(L *lua.LState) { vm.Apply(L, L.NewFunction(bit.Load)) }},
	} {
		if options.has(library.needs) {
			library.extend(L)
		}
	}
}
