package chunk

import (
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// Combine returns a chunk that runs the given ones in order, without arguments.
func Combine(chunks []*bytecode.Function) (*bytecode.Function, error) {
	if len(chunks) == 1 {
		return chunks[0], nil
	}
	if len(chunks) > bytecode.MaxBx {
		return nil, errors.New("too many input files")
	}
	all := &bytecode.Function{Source: &bytecode.Source{ChunkName: "=(luac)"}, Registers: 1, Functions: chunks}
	for i, f := range chunks {
		if f.Upvalues > 0 {
			return nil, fmt.Errorf("cannot combine %s: it is a dumped function with upvalues", listedName(f))
		}
		if nesting(f) == maxNesting {
			return nil, fmt.Errorf("cannot combine %s: code too deep", listedName(f))
		}
		all.Code = append(all.Code, bytecode.ABx(lua.OP_CLOSURE, 0, i), bytecode.ABC(lua.OP_CALL, 0, 1, 1))
	}
	all.Code = append(all.Code, bytecode.ABC(lua.OP_RETURN, 0, 1, 0))
	return all, nil
}

func nesting(f *bytecode.Function) int {
	deepest := 0
	for _, inner := range f.Functions {
		deepest = max(deepest, nesting(inner))
	}
	return deepest + 1
}
