// Package compile turns Lua source and precompiled chunks into functions that
// run on any gopher-lua state and mean what they mean in Lua 5.1.
//
// Source goes through package syntax to a tree, and through codegen to 5.1's
// register code, which is also what package chunk reads. Package lower makes
// gopher-lua's prototypes of that.
package compile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/chunk"
	"github.com/gluap-lua/gluap/internal/compile/codegen"
	"github.com/gluap-lua/gluap/internal/compile/lower"
	"github.com/gluap-lua/gluap/internal/syntax"
	"github.com/gluap-lua/gluap/internal/textfile"
)

// Load compiles source text or reads a precompiled chunk. The error reads as
// Lua 5.1's does; one in source text is a *syntax.Error.
func Load(L *lua.LState, source, chunkName string) (*lua.LFunction, error) {
	if chunk.IsBinary(source) {
		f, err := chunk.Read(source, chunkName)
		if err != nil {
			return nil, err
		}
		return newFunction(L, f)
	}
	tree, err := syntax.Parse(source)
	if err != nil {
		return nil, inChunk(err, chunkName)
	}
	f, err := codegen.Generate(tree, &bytecode.Source{ChunkName: chunkName}, nil)
	if err != nil {
		return nil, inChunk(err, chunkName)
	}
	return newFunction(L, f)
}

// LoadFile is LoadSaved on the contents of a file. If that cannot be read, the
// error wraps an *fs.PathError.
func LoadFile(L *lua.LState, path string) (*lua.LFunction, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fileError{err}
	}
	return LoadSaved(L, data, "@"+path)
}

// LoadSaved is Load for code as it is saved in files: in any encoding that
// package textfile knows, and perhaps after a first line that starts with '#'.
func LoadSaved(L *lua.LState, data []byte, chunkName string) (*lua.LFunction, error) {
	source := string(data)
	if binary := strings.TrimLeft(skipHashLine(source), "\r\n"); chunk.IsBinary(binary) {
		return Load(L, binary, chunkName)
	}
	source, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", bytecode.SyntaxName(chunkName), err)
	}
	return Load(L, skipHashLine(source), chunkName)
}

// skipHashLine keeps the end of the line, so that later lines keep their numbers.
func skipHashLine(source string) string {
	if !strings.HasPrefix(source, "#") {
		return source
	}
	if end := strings.IndexAny(source, "\r\n"); end >= 0 {
		return source[end:]
	}
	return ""
}

func inChunk(err *syntax.Error, chunkName string) error {
	err.Chunk = bytecode.SyntaxName(chunkName)
	return err
}

// newFunction gives f the state's globals, and upvalues that are nil.
func newFunction(L *lua.LState, f *bytecode.Function) (*lua.LFunction, error) {
	proto, err := lower.Proto(L, f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", bytecode.SyntaxName(f.Source.ChunkName), err)
	}
	function := L.NewFunctionFromProto(proto)
	for i := range function.Upvalues {
		function.Upvalues[i] = newCell(lua.LNil)
	}
	return function, nil
}

func newCell(value lua.LValue) *lua.Upvalue {
	cell := &lua.Upvalue{}
	cell.SetValue(value)
	return cell
}

// A fileError words the error of os.ReadFile as Lua 5.1 does.
type fileError struct{ cause error }

func (e fileError) Unwrap() error { return e.cause }

func (e fileError) Error() string {
	var failure *fs.PathError
	if !errors.As(e.cause, &failure) {
		return e.cause.Error()
	}
	reason := failure.Err.Error()
	return fmt.Sprintf("cannot %s %s: %s", failure.Op, failure.Path, strings.ToUpper(reason[:1])+reason[1:])
}
