package codegen

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// literal returns the index of c among the function's constants.
func (g *generator) literal(c *ast.Constant) int {
	switch c.Kind {
	case ast.String:
		return g.stringConstant(c.Text)
	case ast.Number:
		return intern(g, &g.numbers, lua.LNumber(c.Number))
	case ast.Nil:
		return intern(g, &g.others, lua.LNil)
	}
	return intern[lua.LValue](g, &g.others, lua.LBool(c.IsTrue()))
}

func (g *generator) stringConstant(text string) int {
	return intern(g, &g.strings, lua.LString(text))
}

// intern takes a map for each type, so that a known value is never boxed.
func intern[T interface {
	comparable
	lua.LValue
}](g *generator, indices *map[T]int, value T) int {
	index, known := (*indices)[value]
	if known {
		return index
	}
	if index = len(g.Constants); index > bytecode.MaxBx {
		g.fail("constant table overflow")
	}
	if *indices == nil {
		*indices = map[T]int{}
	}
	(*indices)[value] = index
	g.Constants = append(g.Constants, value)
	return index
}
