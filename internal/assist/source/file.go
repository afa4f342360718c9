package source

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// File returns the chunk in a regular file.
func File(L *lua.LState, path string) (*Chunk, error) { return cacheOf(L).read(path) }

// Keep stores the text of a chunk that is in no file, as a prompt's input has it.
func Keep(chunk *lua.FunctionProto, text string) {
	if f := bytecode.Original(chunk); f != nil {
		f.Source.Input = text
	}
}
