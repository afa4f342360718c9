// Package help explains a Lua program to the person at its prompt. It never runs Lua code.
package help

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/resolve"
)

// A Scope is where names are looked up.
type Scope = resolve.Scope

// Remember notes which functions are the standard library's.
func Remember(L *lua.LState) {}

// Define adds an API description in JSON.
func Define(L *lua.LState, data []byte) error { return errors.ErrUnsupported }

// DefineFile adds the API description in a file.
func DefineFile(L *lua.LState, path string) error { return errors.ErrUnsupported }

// DefineTable adds an API description held in a table.
func DefineTable(L *lua.LState, table *lua.LTable) error { return errors.ErrUnsupported }

// A Signature is a hint, with the current argument at Text[MarkStart:MarkEnd].
type Signature struct {
	Text               string
	MarkStart, MarkEnd int
}

// Hint returns the signature of the call around the cursor.
func Hint(scope Scope, line string, offset int) Signature { return Signature{} }

// Doc documents an expression.
func Doc(scope Scope, expression string, width int) (string, error) {
	return "", errors.ErrUnsupported
}

// DocAt documents the name under the cursor.
func DocAt(scope Scope, line string, offset, width int) string { return "" }

// A Definition is the text of a function and its place.
type Definition struct {
	Path      string // empty unless it is in a file
	Line      int    // of the word "function"
	FirstLine int    // of Text, which starts with the comment above
	Text      string
}

// Source finds the definition of a function.
func Source(scope Scope, fn *lua.LFunction) (Definition, error) {
	return Definition{}, errors.ErrUnsupported
}

// SourceLines returns the lines of the chunk that holds proto, or nil.
func SourceLines(scope Scope, proto *lua.FunctionProto) []string { return nil }

// Nearest returns the name that word is probably a slip for, or "".
func Nearest(word string, names []string) string { return "" }
