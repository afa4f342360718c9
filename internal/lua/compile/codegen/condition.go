package codegen

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

func isLogical(e *ast.Binary) bool { return e.Operator == ast.And || e.Operator == ast.Or }

// alternatives splits a run of one logical operator into its operands. The run
// stops at the first of them whose truth is decisive.
func alternatives(e *ast.Binary) (first []ast.Expr, last ast.Expr, decisive bool) {
	left := e.Left
	for link, ok := left.(*ast.Binary); ok && link.Operator == e.Operator; link, ok = left.(*ast.Binary) {
		first, left = append(first, link.Right), link.Left
	}
	first = append(first, left)
	slices.Reverse(first)
	return first, e.Right, e.Operator == ast.Or
}

// jumpIf emits code that jumps if the truth of e is when, and otherwise goes
// on. It adds those jumps to a list.
func (g *generator) jumpIf(e ast.Expr, when bool, jumps []int) []int {
	switch e := e.(type) {
	case *ast.Constant:
		if e.IsTrue() != when {
			return jumps
		}
	case *ast.Unary:
		if e.Operator == ast.Not {
			return g.jumpIf(e.Operand, !when, jumps)
		}
	case *ast.Binary:
		if isLogical(e) {
			g.branch(e, when, func(operand ast.Expr) { jumps = g.jumpIf(operand, when, jumps) })
			return jumps
		}
		if e.Operator.IsComparison() {
			free := g.free
			jumps = append(jumps, g.compare(e, g.operand(e.Left), when))
			g.free = free
			return jumps
		}
	}
	free := g.free
	g.emit(lua.OP_TEST, g.register(e), 0, flag(when))
	g.free = free
	return append(jumps, g.jump())
}

// branch emits a logical expression whose truth is tested against when. It
// hands leave each operand that, if its truth is when, is the value of e.
func (g *generator) branch(e *ast.Binary, when bool, leave func(ast.Expr)) {
	first, last, decisive := alternatives(e)
	var skips []int
	for _, operand := range first {
		if decisive == when {
			leave(operand)
		} else {
			skips = g.jumpIf(operand, decisive, skips)
		}
	}
	leave(last)
	g.land(skips...)
}

// compare emits a comparison whose left side is already evaluated, and returns
// the jump that is taken if its result is when.
func (g *generator) compare(e *ast.Binary, left int, when bool) int {
	right := g.operand(e.Right)
	g.line = e.Line
	switch e.Operator {
	case ast.Equal:
		g.emit(lua.OP_EQ, flag(when), left, right)
	case ast.NotEqual:
		g.emit(lua.OP_EQ, flag(!when), left, right)
	case ast.Less:
		g.emit(lua.OP_LT, flag(when), left, right)
	case ast.LessEqual:
		g.emit(lua.OP_LE, flag(when), left, right)
	case ast.Greater:
		g.emit(lua.OP_LT, flag(when), right, left)
	case ast.GreaterEqual:
		g.emit(lua.OP_LE, flag(when), right, left)
	}
	return g.jump()
}

// A choice is a logical expression that is wanted for its value.
type choice struct {
	target   int
	decisive bool
	stored   []int // jumps out with the value in target
	boolean  []int // jumps out for which the value is decisive itself
}

func (g *generator) logical(e *ast.Binary, target int) {
	first, last, decisive := alternatives(e)
	c := &choice{target: target, decisive: decisive}
	for _, operand := range first {
		g.chooseIfDecisive(operand, c)
	}
	g.evaluate(last, target)
	if len(c.boolean) > 0 {
		g.line = e.Line
		c.stored = append(c.stored, g.jump())
		g.land(c.boolean...)
		g.emit(lua.OP_LOADBOOL, target, flag(decisive), 0)
	}
	g.land(c.stored...)
}

// chooseIfDecisive leaves the target alone unless it jumps out, since that may
// be a variable which later operands read.
func (g *generator) chooseIfDecisive(e ast.Expr, c *choice) {
	switch e := e.(type) {
	case *ast.Constant:
		if e.IsTrue() == c.decisive {
			g.evaluate(e, c.target)
			c.stored = append(c.stored, g.jump())
		}
		return
	case *ast.Unary:
		if e.Operator == ast.Not {
			c.boolean = g.jumpIf(e, c.decisive, c.boolean)
			return
		}
	case *ast.Binary:
		if isLogical(e) {
			g.branch(e, c.decisive, func(operand ast.Expr) { g.chooseIfDecisive(operand, c) })
			return
		}
		if e.Operator.IsComparison() {
			c.boolean = g.jumpIf(e, c.decisive, c.boolean)
			return
		}
	}
	free := g.free
	if value := g.register(e); value == c.target {
		g.emit(lua.OP_TEST, value, 0, flag(c.decisive))
	} else {
		g.emit(lua.OP_TESTSET, c.target, value, flag(c.decisive))
	}
	g.free = free
	c.stored = append(c.stored, g.jump())
}
