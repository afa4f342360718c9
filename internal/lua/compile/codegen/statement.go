package codegen

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

func (g *generator) block(block ast.Block) {
	first := len(g.active)
	g.statements(block)
	g.endScope(first)
}

func (g *generator) statements(block ast.Block) {
	for _, statement := range block.Statements {
		g.statement(statement)
		g.free = len(g.active)
	}
	g.line = block.EndLine
}

func (g *generator) statement(statement ast.Statement) {
	switch s := statement.(type) {
	case *ast.Call:
		g.pushValues(s, 0)
	case *ast.Local:
		g.local(s)
	case *ast.Assign:
		g.assign(s)
	case *ast.Do:
		g.block(s.Body)
	case *ast.If:
		g.ifStatement(s)
	case *ast.While:
		g.whileLoop(s)
	case *ast.Repeat:
		g.repeatLoop(s)
	case *ast.For:
		g.forLoop(s)
	case *ast.Return:
		g.returnStatement(s)
	case *ast.Goto:
		g.line = s.Line
		g.goTo(s.Label)
	case *ast.Label:
		g.place(s)
	}
}

func (g *generator) local(s *ast.Local) {
	if !s.Variables[0].Persistent {
		g.pushExactly(s.Values, len(s.Variables), s.Line)
		g.activate(s.Variables)
		return
	}
	assign := &ast.Assign{Values: s.Values, Line: s.Line}
	for _, variable := range s.Variables {
		assign.Targets = append(assign.Targets, &ast.Name{Text: variable.Name, Variable: variable, Line: s.Line})
	}
	g.cells.Declared = append(g.cells.Declared, s.Variables...)
	g.assign(assign)
}

func (g *generator) ifStatement(s *ast.If) {
	var done []int
	for i, clause := range s.Clauses {
		var skips []int
		if clause.Condition != nil {
			skips = g.jumpIf(clause.Condition, false, nil)
		}
		g.block(clause.Body)
		if i < len(s.Clauses)-1 {
			done = append(done, g.jump())
		}
		g.land(skips...)
	}
	g.land(done...)
}

func (g *generator) whileLoop(s *ast.While) {
	start := g.here()
	exits := g.jumpIf(s.Condition, false, nil)
	g.block(s.Body)
	g.aim(start, g.jump())
	g.land(exits...)
	g.place(s.Exit)
}

func (g *generator) repeatLoop(s *ast.Repeat) {
	start, first := g.here(), len(g.active)
	g.statements(s.Body)
	again := g.jumpIf(s.Condition, false, nil)
	if g.anyCaptured(first) {
		// Both ways out of the body must close its variables.
		g.goTo(s.Exit)
		g.land(again...)
		g.endScope(first)
		again = []int{g.jump()}
	}
	g.deactivate(first)
	g.aim(start, again...)
	g.place(s.Exit)
}

func (g *generator) forLoop(s *ast.For) {
	const hidden = 3
	base := g.free
	g.pushExactly(s.Values, hidden, s.DoLine)
	g.activate(s.Variables[:hidden])
	g.line = s.DoLine
	entry := g.jump()
	start := g.here()
	g.activate(s.Variables[hidden:])
	g.statements(s.Body)
	g.endScope(base + hidden)

	g.land(entry)
	g.line = s.Line
	if s.Numeric {
		g.Code[entry] = bytecode.Jump(lua.OP_FORPREP, base, g.Code[entry].Offset())
		g.append(bytecode.Jump(lua.OP_FORLOOP, base, 0))
	} else {
		g.setFree(base + 2*hidden) // the iterator is called on a copy of them
		g.emit(lua.OP_TFORLOOP, base, 0, len(s.Variables)-hidden)
		g.line = s.Body.EndLine
		g.jump()
	}
	g.aim(start, len(g.Code)-1)
	g.deactivate(base)
	g.place(s.Exit)
}

func (g *generator) returnStatement(s *ast.Return) {
	first, size := g.free, len(s.Values)+1
	if len(s.Values) == 1 && !isMultiple(s.Values[0]) {
		first = g.register(s.Values[0])
	} else if g.pushList(s.Values) {
		size = 0
		// A prompt's input stays on the stack, to be seen in tracebacks.
		last := &g.Code[len(g.Code)-1]
		if len(s.Values) == 1 && last.Op() == lua.OP_CALL && (g.cells == nil || g.outer != nil) {
			*last = bytecode.ABC(lua.OP_TAILCALL, last.A(), last.B(), 0)
		}
	}
	if len(s.Values) == 0 {
		first = 0
	}
	g.line = s.Line
	g.emit(lua.OP_RETURN, first, size, 0)
}
