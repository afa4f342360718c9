package syntax

import "github.com/gluap-lua/gluap/internal/lua/syntax/ast"

// Precedence levels, loosest first.
const (
	noLevel = iota
	orLevel
	andLevel
	comparisonLevel
	concatLevel
	sumLevel
	productLevel
	unaryLevel
	powerLevel
)

var binaryOperators = [len(kindText)]struct {
	operator ast.Operator
	level    uint8
}{
	Or: {ast.Or, orLevel}, And: {ast.And, andLevel},
	Equal: {ast.Equal, comparisonLevel}, NotEqual: {ast.NotEqual, comparisonLevel},
	Less: {ast.Less, comparisonLevel}, LessEqual: {ast.LessEqual, comparisonLevel},
	Greater: {ast.Greater, comparisonLevel}, GreaterEqual: {ast.GreaterEqual, comparisonLevel},
	Concat: {ast.Concat, concatLevel},
	Plus:   {ast.Add, sumLevel}, Minus: {ast.Subtract, sumLevel},
	Star: {ast.Multiply, productLevel}, Slash: {ast.Divide, productLevel}, Percent: {ast.Modulo, productLevel},
	Caret: {ast.Power, powerLevel},
}

// settle gives e the line of the token just consumed. Lua 5.1 reads a name,
// field or constant only once it sees what the value is for, so in "a.b \n + 1"
// a nil a is an error of the second line.
func (p *parser) settle(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Constant:
		e.Line = p.lastLine
	case *ast.Name:
		e.Line = p.lastLine
	case *ast.Index:
		e.Line = p.lastLine
	case *ast.Call:
		e.EndLine = p.lastLine
	}
	return e
}

// value parses an expression that is used as soon as it ends.
func (p *parser) value() ast.Expr { return p.settle(p.expression(noLevel)) }

func (p *parser) valueList() []ast.Expr {
	base := len(p.exprs)
	for more := true; more; {
		e := p.expression(noLevel)
		more = p.accept(Comma)
		p.exprs = append(p.exprs, p.settle(e))
	}
	return pop(&p.exprs, base)
}

// expression parses as far as operators bind tighter than level.
func (p *parser) expression(level uint8) ast.Expr {
	p.descend()
	left := p.operand()
	for next := binaryOperators[p.token.Kind]; next.level > level; next = binaryOperators[p.token.Kind] {
		p.advance()
		p.settle(left)
		if next.level == concatLevel || next.level == powerLevel {
			next.level-- // these associate to the right
		}
		right := p.settle(p.expression(next.level))
		left = p.dialect.binary(next.operator, left, right, p.lastLine)
	}
	p.depth--
	return left
}

func (p *parser) operand() ast.Expr {
	switch line := p.token.Line; p.token.Kind {
	case Minus:
		return p.unary(ast.Negate)
	case Not:
		return p.unary(ast.Not)
	case Hash:
		return p.unary(ast.Length)
	case Nil:
		return p.constant(ast.Constant{Kind: ast.Nil})
	case False:
		return p.constant(ast.Constant{Kind: ast.False})
	case True:
		return p.constant(ast.Constant{Kind: ast.True})
	case Number:
		return p.constant(ast.Constant{Kind: ast.Number, Number: p.number})
	case String:
		return p.constant(ast.Constant{Kind: ast.String, Text: p.text})
	case Ellipsis:
		if !p.function.IsVararg {
			p.failNear("cannot use '...' outside a vararg function")
		}
		p.function.UsesVararg = true
		p.advance()
		return &ast.Vararg{Line: line}
	case LeftBrace:
		return p.table()
	case Function:
		p.advance()
		return p.functionBody(p.token.EndLine, false)
	}
	return p.suffixed()
}

func (p *parser) unary(operator ast.Operator) ast.Expr {
	p.advance()
	operand := p.settle(p.expression(unaryLevel))
	return p.dialect.unary(operator, operand, p.lastLine)
}

func (p *parser) constant(c ast.Constant) *ast.Constant {
	c.Line = p.token.EndLine
	p.advance()
	// A data file is little but constants, so they are allocated in blocks.
	if len(p.constants) == cap(p.constants) {
		p.constants = make([]ast.Constant, 0, min(2*cap(p.constants)+4, 512))
	}
	p.constants = append(p.constants, c)
	return &p.constants[len(p.constants)-1]
}

// key parses a name that stands for a string.
func (p *parser) key() *ast.Constant {
	p.require(Name)
	return p.constant(ast.Constant{Kind: ast.String, Text: p.token.Text(p.source)})
}

// field parses the name after "object.".
func (p *parser) field(object ast.Expr) *ast.Index {
	return &ast.Index{Object: object, Key: p.key(), Line: p.lastLine}
}

func (p *parser) bracketed() ast.Expr {
	p.advance()
	key := p.value()
	p.expect(RightBracket)
	return key
}

// suffixed parses a name or a parenthesis, and the fields and calls after it.
func (p *parser) suffixed() ast.Expr {
	e := p.primary()
	for {
		switch {
		case p.accept(Dot):
			e = p.field(e)
		case p.token.Kind == LeftBracket:
			e = &ast.Index{Object: e, Key: p.bracketed(), Line: p.lastLine}
		case p.acceptColon():
			method := p.key()
			e = p.call(p.settle(e), method)
		case p.token.Kind == LeftParen, p.token.Kind == String, p.token.Kind == LeftBrace:
			e = p.call(e, nil)
		default:
			return e
		}
	}
}

func (p *parser) primary() ast.Expr {
	if p.token.Kind == Name {
		return p.variable()
	}
	line := p.token.Line
	if !p.accept(LeftParen) {
		p.failNear("unexpected symbol")
	}
	inner := p.expression(noLevel)
	p.expectCloser(RightParen, LeftParen, line)
	return parenthesize(p.settle(inner))
}

// parenthesize wraps e where that makes a difference.
func parenthesize(e ast.Expr) ast.Expr {
	switch e.(type) {
	case *ast.Name, *ast.Index, *ast.Call, *ast.Vararg:
		return &ast.Paren{Inner: e}
	}
	return e
}

func (p *parser) call(function ast.Expr, method *ast.Constant) *ast.Call {
	call := &ast.Call{Function: function, Method: method, Line: p.token.EndLine}
	switch p.token.Kind {
	case String, LeftBrace:
		call.Arguments = []ast.Expr{p.operand()}
	case LeftParen:
		if call.Line != p.lastLine {
			p.failNear("ambiguous syntax (function call x new statement)")
		}
		if p.advance(); p.token.Kind != RightParen {
			call.Arguments = p.valueList()
		}
		p.expectCloser(RightParen, LeftParen, call.Line)
		if n := len(call.Arguments); n > 0 {
			p.settle(call.Arguments[n-1])
		}
	default:
		p.failNear("function arguments expected")
	}
	call.EndLine = p.lastLine
	return call
}

func (p *parser) table() *ast.Table {
	table, base, line := &ast.Table{Line: p.lastLine}, len(p.fields), p.token.Line
	p.advance()
	var item ast.Expr // the latest field, if it is a list item
	for more := true; more && p.token.Kind != RightBrace; more = p.accept(Comma) || p.accept(Semicolon) {
		p.settle(item)
		field := p.tableField()
		p.fields = append(p.fields, field)
		if item = nil; field.Key == nil {
			item = field.Value
		}
	}
	p.expectCloser(RightBrace, LeftBrace, line)
	p.settle(item)
	table.Fields, table.EndLine = pop(&p.fields, base), p.lastLine
	return table
}

func (p *parser) tableField() ast.Field {
	var key ast.Expr
	switch p.token.Kind {
	case LeftBracket:
		key = p.bracketed()
	case Name:
		// Lua 5.1 counts the name as ending where the token after it does, so
		// here a call's "(" may start a line.
		next := p.peek(1)
		if p.token.EndLine = next.EndLine; next.Kind == Assign {
			key = p.key()
		}
	}
	if key == nil {
		return ast.Field{Value: p.expression(noLevel)}
	}
	p.expect(Assign)
	return ast.Field{Key: key, Value: p.value(), Line: p.lastLine}
}

func (p *parser) functionBody(line int, method bool) *ast.Function {
	function := &ast.Function{Line: line}
	p.openFunction(function)
	p.expect(LeftParen)
	if method {
		function.Parameters = p.newVariable(nil, "self")
	}
	for more := p.token.Kind != RightParen; more; more = !function.IsVararg && p.accept(Comma) {
		switch {
		case p.token.Kind == Name:
			function.Parameters = p.newVariable(function.Parameters, p.name())
		case p.accept(Ellipsis):
			function.IsVararg, function.HasArg = true, p.dialect.hasHiddenArg()
			if function.HasArg {
				function.Parameters = p.newVariable(function.Parameters, "arg")
			}
		default:
			p.failNear("<name> or '...' expected")
		}
	}
	p.bringIntoScope(function.Parameters)
	p.expect(RightParen)
	function.Body = p.statements()
	p.expectCloser(End, Function, line)
	function.EndLine = p.lastLine
	p.closeFunction()
	return function
}
