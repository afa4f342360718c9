package compile

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/compile/codegen"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// An Input is a prompt's input, compiled.
type Input struct {
	Function *lua.LFunction
	// Declared lists the top-level locals in order.
	Declared []Local
	// ValueStart is the offset of the final bare expression list, "=" or
	// "return", or else -1.
	ValueStart int
	// EndsInCall tells that the final expression is also a valid statement.
	EndsInCall bool
}

// A Local is a variable that outlives the input that declared it.
type Local struct {
	Name string
	Cell *lua.Upvalue // its Value is Go's nil until the declaration has run
}

// Prompt compiles a block that may end in a bare list of expressions, whose
// values the function returns. A free name for which outer returns a cell is
// that variable; outer may be nil.
func Prompt(L *lua.LState, source, chunkName string, outer func(name string) *lua.Upvalue) (*Input, error) {
	parsed, failure := DialectOf(L).ParseInput(source)
	if failure != nil {
		return nil, inChunk(failure, chunkName)
	}
	scope := promptScope{outer: outer, free: map[string]*ast.Variable{}, cells: map[*ast.Variable]*lua.Upvalue{}}
	cells := &codegen.Cells{Outer: scope.lookUp}
	f, failure := codegen.Generate(parsed.Chunk, &bytecode.Source{ChunkName: chunkName, Input: source}, cells)
	if failure != nil {
		return nil, inChunk(failure, chunkName)
	}
	function := newFunction(L, f)

	input := &Input{Function: function, ValueStart: parsed.ValueStart, EndsInCall: parsed.EndsInCall}
	for _, variable := range cells.Declared {
		scope.cells[variable] = newCell(nil)
		input.Declared = append(input.Declared, Local{variable.Name, scope.cells[variable]})
	}
	if cells.Table != nil {
		scope.cells[cells.Table] = newCell(scope.proxy(L, cells.Fields))
	}
	for i, variable := range cells.Upvalues {
		function.Upvalues[i] = scope.cells[variable]
	}
	return input, nil
}

// A promptScope pairs the persistent variables of one input with their cells.
type promptScope struct {
	outer func(name string) *lua.Upvalue
	free  map[string]*ast.Variable // nil for a global
	cells map[*ast.Variable]*lua.Upvalue
}

func (s promptScope) lookUp(name string) *ast.Variable {
	variable, seen := s.free[name]
	if seen || s.outer == nil {
		return variable
	}
	if cell := s.outer(name); cell != nil {
		variable = &ast.Variable{Name: name, Persistent: true}
		s.cells[variable] = cell
	}
	s.free[name] = variable
	return variable
}

// proxy returns a table whose fields read and write the cells of variables.
func (s promptScope) proxy(L *lua.LState, variables map[string]*ast.Variable) *lua.LTable {
	cells := make(map[string]*lua.Upvalue, len(variables))
	for key, variable := range variables {
		cells[key] = s.cells[variable]
	}
	access := L.NewFunction(func(L *lua.LState) int {
		cell := cells[L.ToString(2)]
		if cell != nil && L.GetTop() == 3 {
			cell.SetValue(L.Get(3))
		}
		if cell == nil || cell.Value() == nil {
			return 0
		}
		L.Push(cell.Value())
		return 1
	})
	metatable := table.New(L, 0, 2)
	table.SetString(L, metatable, "__index", access)
	table.SetString(L, metatable, "__newindex", access)
	return &lua.LTable{Metatable: metatable}
}
