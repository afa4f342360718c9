package syntax

import (
	"math"

	"github.com/gluap-lua/gluap/internal/lua/libm"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// unary builds an operation, or its result if that is known.
func (d Dialect) unary(operator ast.Operator, operand ast.Expr, line int) ast.Expr {
	c, constant := operand.(*ast.Constant)
	switch {
	case constant && operator == ast.Negate && c.Kind == ast.Number && d.folds(-c.Number):
		c.Number = -c.Number
		return c
	case constant && operator == ast.Not && c.IsTrue():
		return &ast.Constant{Kind: ast.False, Line: line}
	case constant && operator == ast.Not:
		return &ast.Constant{Kind: ast.True, Line: line}
	}
	return &ast.Unary{Operator: operator, Operand: operand, Line: line}
}

// binary builds an operation, or its result if that is known.
func (d Dialect) binary(operator ast.Operator, left, right ast.Expr, line int) ast.Expr {
	if a, ok := left.(*ast.Constant); ok {
		if operator == ast.And && a.IsTrue() || operator == ast.Or && !a.IsTrue() {
			return parenthesize(right)
		}
		if b, ok := right.(*ast.Constant); ok && a.Kind == ast.Number && b.Kind == ast.Number {
			if result := calculate(operator, a.Number, b.Number); d.folds(result) {
				b.Number = result
				return b
			}
		}
	}
	return &ast.Binary{Operator: operator, Left: left, Right: right, Line: line}
}

// calculate returns NaN for what is left to run time.
func calculate(operator ast.Operator, a, b float64) float64 {
	switch {
	case operator == ast.Add:
		return a + b
	case operator == ast.Subtract:
		return a - b
	case operator == ast.Multiply:
		return a * b
	case operator == ast.Divide && b != 0:
		return a / b
	case operator == ast.Modulo:
		return number.Mod(a, b)
	case operator == ast.Power:
		return libm.Pow(a, b)
	}
	return math.NaN()
}
