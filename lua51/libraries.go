package lua51

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/baselib"
	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/lua/lib/corolib"
	"github.com/gluap-lua/gluap/internal/lua/lib/debuglib"
	"github.com/gluap-lua/gluap/internal/lua/lib/iolib"
	"github.com/gluap-lua/gluap/internal/lua/lib/mathlib"
	"github.com/gluap-lua/gluap/internal/lua/lib/oslib"
	"github.com/gluap-lua/gluap/internal/lua/lib/pkglib"
	"github.com/gluap-lua/gluap/internal/lua/lib/strlib"
	"github.com/gluap-lua/gluap/internal/lua/lib/tablib"
)

// Libraries is a set of standard libraries and built-in modules.
type Libraries uint64

// What Options.Omit can leave out. A built-in module needs Package, and one
// that reaches outside the state also needs the library that does the same.
const (
	Base      Libraries = 1 << iota // the global functions, such as print and pairs
	Package                         // package, require and module
	Coroutine                       // coroutine
	Table                           // table
	IO                              // io
	OS                              // os
	String                          // string, and the methods of strings
	Math                            // math
	Debug                           // debug
	Channel                         // gopher-lua's channel, and the methods of channels
	LFS                             // the module lfs, which needs IO
	Bit                             // the module bit
	LPeg                            // the module lpeg
	CJSON                           // the modules cjson and cjson.safe
	Term                            // the module term.core, which needs IO
	System                          // the module system.core, which needs OS
)

// has reports whether none of the libraries is left out.
func (o Options) has(libraries Libraries) bool { return o.Omit&libraries == 0 }

func openLibraries(L *lua.LState, options Options) {
	for _, library := range []struct {
		needs Libraries
		open  func(*lua.LState)
	}{
		{Base, baselib.Open},
		{Coroutine, corolib.Open},
		{Package, func(L *lua.LState) { pkglib.Open(L, options.IgnoreEnvironment) }},
		{Table, tablib.Open},
		{IO, iolib.Open},
		{OS, oslib.Open},
		{String, strlib.Open},
		{Math, mathlib.Open},
		{Debug, debuglib.Open},
		{LFS | Package | IO, builtin.Offer("lfs")},
		{Bit | Package, builtin.Offer("bit")},
		{LPeg | Package, builtin.Offer("lpeg")},
		{CJSON | Package, builtin.Offer("cjson")},
		{Term | Package | IO, builtin.Offer("term")},
		{System | Package | OS, builtin.Offer("system")},
	} {
		if options.has(library.needs) {
			library.open(L)
		}
	}
}
