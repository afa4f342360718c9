// Package complete finds what may follow the cursor in a line of Lua, from the
// live values of any gopher-lua state: variables, keys, methods, keywords, and
// the names of modules and files.
//
// It never calls a function that is written in the line. The only code that it
// runs is __index functions, on the way to the value being completed and to try
// the keys that it may have, and __autocomplete metamethods: protected, and for a
// fifth of a second in all. They may require an installed module, but are stopped
// before any other file runs.
package complete

import (
	"context"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/guard"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Line completes line, which may hold several lines of Lua, at a byte offset.
// Nothing else may use L during the call. Cancelling ctx stops any metamethod
// that is running.
func Line(ctx context.Context, L *lua.LState, line string, offset int, options Options) Result {
	vm.MustBeCompatible()
	offset = min(max(offset, 0), len(line))
	c := completer{
		Options:  options,
		resolver: resolve.New(resolve.Scope{L: L, Locals: options.Locals, Globals: options.Globals, NoFiles: options.NoFileAccess, NoGoValues: options.NoGoValues}),
		dialect:  compile.DialectOf(L),
		line:     line,
		offset:   offset,
		site:     cursor.At(line, offset),
	}
	lazy := !options.NoLazyLoading && !options.NoModuleLoading && !options.NoFileAccess
	g := guard.New(L, guard.Rules{Installed: lazy, Budget: guard.LookBudget})
	c.resolver.Run = func(fn *lua.LFunction, arguments ...lua.LValue) lua.LValue { return g.First(ctx, fn, arguments...) }
	if result := c.complete(); len(result.Candidates) > 0 || result.Load != "" {
		return result
	}
	return Result{Start: c.site.Start, End: offset}
}

// A completer serves one call of Line.
type completer struct {
	Options
	resolver *resolve.Resolver
	dialect  syntax.Dialect
	line     string
	offset   int
	site     cursor.Site
}

func (c *completer) complete() Result {
	if c.site.Indexed != nil {
		// Failing a key, the brackets may still hold a variable.
		if result := c.bracketKeys(); len(result.Candidates) > 0 || c.site.Place == cursor.InString {
			return result
		}
	}
	switch c.site.Place {
	case cursor.Statement, cursor.Operand, cursor.Operator:
		return c.variables()
	case cursor.Member:
		return c.members()
	case cursor.Finished:
		return c.finished()
	case cursor.InString:
		if c.inModuleName() {
			return c.moduleNames()
		}
		return c.fileNames()
	}
	return Result{}
}
