package codegen

import (
	"fmt"

	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// maxDirectCells leaves room, in the 255 upvalues that a function can have, for
// the 60 ordinary ones.
const maxDirectCells = 190

// Cells are the variables that a prompt's input shares with other inputs: its
// top-level locals, and the free names that the prompt knows. They become
// upvalues of the chunk. If there are too many, the rest become fields of one
// more upvalue, Table.
type Cells struct {
	// Outer returns the persistent variable behind a free name, or nil.
	Outer func(name string) *ast.Variable

	// Generate fills these in.
	Declared []*ast.Variable
	Upvalues []*ast.Variable
	Table    *ast.Variable
	Fields   map[string]*ast.Variable

	places map[*ast.Variable]string // its key in Fields, or "" for an upvalue
}

// resolve returns the upvalue or field that stands for name, if it is a cell,
// and otherwise name.
func (c *Cells) resolve(name *ast.Name) ast.Expr {
	if c == nil {
		return name
	}
	variable := name.Variable
	if variable == nil {
		variable = c.Outer(name.Text)
	}
	if variable == nil || !variable.Persistent || variable == c.Table {
		return name
	}
	key := c.place(variable)
	if key == "" {
		return &ast.Name{Text: name.Text, Variable: variable, Upvalue: true, Line: name.Line}
	}
	return &ast.Index{
		Object: &ast.Name{Variable: c.Table, Upvalue: true, Line: name.Line},
		Key:    &ast.Constant{Kind: ast.String, Text: key, Line: name.Line},
		Line:   name.Line,
	}
}

func (c *Cells) place(variable *ast.Variable) string {
	key, placed := c.places[variable]
	if placed {
		return key
	}
	if c.places == nil {
		c.places = map[*ast.Variable]string{}
	}
	if len(c.places) == maxDirectCells {
		c.Table = &ast.Variable{Name: "(locals)", Persistent: true}
		c.Fields = map[string]*ast.Variable{}
	}
	if c.Table != nil {
		if key = variable.Name; c.Fields[key] != nil {
			key = fmt.Sprintf("%s#%d", key, len(c.Fields))
		}
		c.Fields[key] = variable
	}
	c.places[variable] = key
	return key
}
