// Package codegen turns a syntax tree into Lua 5.1's register code.
//
// A function's variables live in its first registers, and temporaries form a
// stack above them. The VM relies on that: a call or "..." erases every
// register above its results.
package codegen

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// A generator writes the code of one function.
type generator struct {
	*bytecode.Function
	cells    *Cells // nil outside a prompt
	outer    *generator
	upvalues []*ast.Variable

	active []activeLocal // by register
	free   int           // the first register not in use
	line   int           // given to the instructions that follow

	labels     map[*ast.Label]*label
	lastTarget int // the latest pc that something jumps to

	// Where each value is among the constants.
	strings map[lua.LString]int
	numbers map[lua.LNumber]int // as in Lua 5.1, 0 and -0 share a place
	others  map[lua.LValue]int

	chain []ast.Expr // a stack of the links that evaluateChain has yet to do
}

type activeLocal struct {
	*ast.Variable
	entry int // in Locals
}

// Generate compiles a chunk. Cells is nil unless it is a prompt's input.
func Generate(chunk *ast.Function, source *bytecode.Source, cells *Cells) (f *bytecode.Function, err *syntax.Error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *syntax.Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	g := &generator{Function: &bytecode.Function{Source: source}, cells: cells}
	g.function(chunk)
	if cells != nil {
		cells.Upvalues = g.upvalues
	}
	return g.Function, nil
}

func (g *generator) fail(message string) {
	panic(&syntax.Error{Line: g.line, Message: message})
}

func (g *generator) function(f *ast.Function) {
	g.Parameters, g.Registers, g.lastTarget = len(f.Parameters), 2, -1
	g.upvalues = slices.Clip(f.Upvalues)
	if f.Line > 0 {
		g.Line, g.EndLine = f.Line, f.EndLine
	}
	if f.IsVararg {
		g.Vararg = lua.VarArgIsVarArg
	}
	if f.HasArg {
		g.Parameters--
		g.Vararg |= lua.VarArgHasArg
		if !f.UsesVararg {
			g.Vararg |= lua.VarArgNeedsArg
		}
	}
	g.activate(f.Parameters)
	g.statements(f.Body)
	g.deactivate(0)
	g.line = f.EndLine
	g.emit(lua.OP_RETURN, 0, 1, 0)
	g.shortenJumps()

	g.Upvalues = len(g.upvalues)
	for _, variable := range g.upvalues {
		g.UpvalueNames = append(g.UpvalueNames, variable.Name)
	}
}

func (g *generator) closure(f *ast.Function, target int) {
	inner := &generator{Function: &bytecode.Function{Source: g.Source}, cells: g.cells, outer: g}
	inner.function(f)
	g.line = f.EndLine
	if len(g.Functions) > bytecode.MaxBx {
		g.fail("constant table overflow")
	}
	g.append(bytecode.ABx(lua.OP_CLOSURE, target, len(g.Functions)))
	g.Functions = append(g.Functions, inner.Function)
	for _, variable := range inner.upvalues {
		if variable.Persistent || slices.Contains(g.upvalues, variable) {
			g.emit(lua.OP_GETUPVAL, 0, g.upvalue(variable), 0)
		} else {
			g.emit(lua.OP_MOVE, 0, variable.Slot, 0)
		}
	}
}

// upvalue numbers an outer variable. The parser has listed all but a prompt's.
func (g *generator) upvalue(variable *ast.Variable) int {
	if i := slices.Index(g.upvalues, variable); i >= 0 {
		return i
	}
	g.upvalues = append(g.upvalues, variable)
	return len(g.upvalues) - 1
}

func (g *generator) append(i bytecode.Instruction) {
	if n := len(g.Code); n == cap(g.Code) {
		// append alone grows a large slice by only a quarter at a time.
		g.Code, g.Lines = slices.Grow(g.Code, n+16), slices.Grow(g.Lines, n+16)
	}
	g.Code = append(g.Code, i)
	g.Lines = append(g.Lines, int32(g.line))
}

func (g *generator) emit(op, a, b, c int) { g.append(bytecode.ABC(op, a, b, c)) }

// setFree marks the registers below free as the ones in use.
func (g *generator) setFree(free int) {
	if free >= bytecode.MaxRegisters {
		g.fail("function or expression too complex")
	}
	g.free, g.Registers = free, max(g.Registers, free)
}

// activate makes variables of the registers after those of the active ones.
func (g *generator) activate(variables []*ast.Variable) {
	for _, variable := range variables {
		g.active = append(g.active, activeLocal{variable, len(g.Locals)})
		g.Locals = append(g.Locals, bytecode.Local{Name: variable.Name, Start: len(g.Code)})
	}
	g.setFree(len(g.active))
}

// deactivate ends the scope of the variables from the register first on.
func (g *generator) deactivate(first int) {
	for _, local := range g.active[first:] {
		g.Locals[local.entry].End = len(g.Code)
	}
	g.active, g.free = g.active[:first], first
}

// anyCaptured reports whether a closure shares a variable from first on.
func (g *generator) anyCaptured(first int) bool {
	return slices.ContainsFunc(g.active[first:], func(local activeLocal) bool { return local.Captured })
}

// endScope is deactivate, and gives closures their own copy of the variables.
func (g *generator) endScope(first int) {
	captured := g.anyCaptured(first)
	g.deactivate(first)
	if captured {
		g.emit(lua.OP_CLOSE, first, 0, 0)
	}
}
