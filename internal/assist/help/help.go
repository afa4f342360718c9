// Package help explains a Lua program to the person at its prompt: the
// signature of the call being typed, the documentation and source of a value,
// and the likely cause of an error. It never runs Lua code, and the text that
// it returns is safe to show unless it says otherwise.
package help

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/assist/source"
)

// A Scope is where names are looked up.
type Scope = resolve.Scope

// Remember notes which functions are the standard library's. Called before a
// program can replace any, it lets the originals keep their documentation.
func Remember(L *lua.LState) { api.Of(L).Remember(L) }

// RememberPrompt does the same for a console's prompt module.
func RememberPrompt(L *lua.LState, module *lua.LTable) { api.Of(L).RememberPrompt(module) }

// DescribeSettings documents the keys of the prompt module that are settings.
// summaries is called when they are first needed.
func DescribeSettings(L *lua.LState, summaries func() map[string]string) {
	api.Of(L).DescribeSettings(summaries)
}

// A Definition is the text of a function and its place.
type Definition struct {
	Path      string // empty unless it is in a file
	Line      int    // where the function starts
	FirstLine int    // of Text
	Text      string // whole lines, from the comment above; not escaped
}

// Source finds the definition of a function. If its file has changed since, the
// error says so, and Path and Line are still set.
func Source(scope Scope, fn *lua.LFunction) (Definition, error) {
	if fn.IsG {
		return Definition{}, errors.New("the function is written in Go, and has no Lua source")
	}
	chunk, err := source.Of(scope.L, fn.Proto, scope.NoFiles)
	if err != nil {
		return Definition{}, err
	}
	found, err := chunk.Find(fn.Proto)
	return Definition{Path: chunk.Path, Line: max(fn.Proto.LineDefined, 1), FirstLine: found.FirstLine, Text: found.Text}, err
}

// SourceLines returns the lines, not escaped, of the chunk that holds proto. It
// returns nil if they are gone or no longer those of proto.
func SourceLines(scope Scope, proto *lua.FunctionProto) []string {
	chunk, err := source.Of(scope.L, proto, scope.NoFiles)
	if err != nil {
		return nil
	}
	if _, err := chunk.Find(proto); err != nil {
		return nil
	}
	return chunk.Lines()
}
