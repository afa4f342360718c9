// Package compile turns Lua source and precompiled chunks into functions that
// run on any gopher-lua state and mean what they mean in Lua 5.1.
//
// Source goes through package syntax to a tree, and through codegen to 5.1's
// register code, which is also what package chunk reads. Package vm runs that.
package compile

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile/codegen"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Load compiles source text or reads a precompiled chunk. The error reads as
// Lua 5.1's does; one in source text is a *syntax.Error.
func Load(L *lua.LState, source, chunkName string) (*lua.LFunction, error) {
	f, err := Code(DialectOf(L), source, chunkName, poller(L))
	if err != nil {
		return nil, err
	}
	return newFunction(L, f), nil
}

// LoadPieces is Load for a first piece and those that next returns, up to an
// empty one. It stops asking at the first syntax error.
func LoadPieces(L *lua.LState, first string, next func() string, chunkName string) (*lua.LFunction, error) {
	if first == "" || chunk.IsBinary(first) {
		var whole strings.Builder
		for piece := first; piece != ""; piece = next() {
			whole.WriteString(piece)
		}
		return Load(L, whole.String(), chunkName)
	}
	tree, failure := DialectOf(L).ParsePieces(first, next, poller(L))
	if failure != nil {
		return nil, inChunk(failure, chunkName)
	}
	f, err := generate(tree, chunkName)
	if err != nil {
		return nil, err
	}
	return newFunction(L, f), nil
}

// Code is Load without a state: it stops at the register code. Now and then it
// calls poll.
func Code(dialect syntax.Dialect, source, chunkName string, poll func()) (*bytecode.Function, error) {
	if chunk.IsBinary(source) {
		return chunk.Read(source, chunkName)
	}
	tree, err := dialect.Parse(source, poll)
	if err != nil {
		return nil, inChunk(err, chunkName)
	}
	return generate(tree, chunkName)
}

func generate(tree *ast.Function, chunkName string) (*bytecode.Function, error) {
	f, err := codegen.Generate(tree, &bytecode.Source{ChunkName: chunkName}, nil)
	if err != nil {
		return nil, inChunk(err, chunkName)
	}
	return f, nil
}

// poller lets a long compilation be interrupted or run out of memory, if Lua
// code asked for it and so can take the error.
func poller(L *lua.LState) func() {
	if mirror.ThreadOf(L).Frame == nil {
		return func() {}
	}
	return func() { vm.Poll(L) }
}

func inChunk(err *syntax.Error, chunkName string) error {
	err.Chunk = bytecode.SyntaxName(chunkName)
	return err
}

// newFunction gives f the state's globals, and upvalues that are nil.
func newFunction(L *lua.LState, f *bytecode.Function) *lua.LFunction {
	function := L.NewFunctionFromProto(vm.NewProto(f))
	for i := range function.Upvalues {
		function.Upvalues[i] = newCell(lua.LNil)
	}
	return function
}

func newCell(value lua.LValue) *lua.Upvalue {
	cell := &lua.Upvalue{}
	cell.SetValue(value)
	return cell
}
