package syntax

import "github.com/gluap-lua/gluap/internal/lua/syntax/ast"

func (p *parser) block() ast.Block {
	p.openBlock()
	block := p.statements()
	p.closeBlock()
	return block
}

// statements parses to the end of a block whose scope is already open.
func (p *parser) statements() (block ast.Block) {
	p.descend()
	for last := false; !last && !p.atBlockEnd(); p.accept(Semicolon) {
		last = p.token.Kind == Return || p.token.Kind == Break
		block.Statements = p.appendStatement(block.Statements)
	}
	p.depth--
	block.EndLine = p.lastLine
	return block
}

func (p *parser) atBlockEnd() bool {
	switch p.token.Kind {
	case EOF, End, Else, Elseif, Until:
		return true
	}
	return false
}

func (p *parser) appendStatement(list []ast.Statement) []ast.Statement {
	if p.atLabel() {
		return p.appendLabels(list)
	}
	return append(list, p.statement())
}

func (p *parser) statement() ast.Statement {
	line := p.token.Line
	switch {
	case p.token.Kind == If:
		return p.ifStatement(line)
	case p.accept(While):
		return p.whileLoop(line)
	case p.accept(Do):
		body := p.block()
		p.expectCloser(End, Do, line)
		return &ast.Do{Body: body}
	case p.accept(For):
		return p.forLoop(line)
	case p.accept(Repeat):
		return p.repeatLoop(line)
	case p.accept(Function):
		return p.functionStatement(line)
	case p.accept(Local):
		return p.local()
	case p.accept(Return):
		return p.returnStatement()
	case p.accept(Break):
		if p.function.loopExit == nil {
			p.failFinally("no loop to break")
		}
		return &ast.Goto{Label: p.function.loopExit, Line: line}
	case p.token.Text(p.source) == "goto" && p.peek(1).Kind == Name:
		return p.gotoStatement(line)
	}
	first := p.suffixed()
	if call, ok := first.(*ast.Call); ok {
		return call
	}
	return p.assignment(first)
}

func (p *parser) ifStatement(line int) *ast.If {
	statement := &ast.If{}
	for p.token.Kind == Elseif || len(statement.Clauses) == 0 {
		p.advance()
		condition := p.value()
		p.expect(Then)
		statement.Clauses = append(statement.Clauses, ast.Clause{Condition: condition, Body: p.block()})
	}
	if p.accept(Else) {
		statement.Clauses = append(statement.Clauses, ast.Clause{Body: p.block()})
	}
	p.expectCloser(End, If, line)
	return statement
}

// enterLoop makes a new label the target of break, and returns it and the old one.
func (p *parser) enterLoop() (exit, outer *ast.Label) {
	f := p.function
	exit, outer = &ast.Label{Slots: f.slots}, f.loopExit
	f.loopExit = exit
	return exit, outer
}

func (p *parser) whileLoop(line int) *ast.While {
	exit, outer := p.enterLoop()
	loop := &ast.While{Exit: exit}
	loop.Condition = p.value()
	p.expect(Do)
	loop.Body = p.block()
	p.expectCloser(End, While, line)
	p.function.loopExit = outer
	return loop
}

func (p *parser) repeatLoop(line int) *ast.Repeat {
	exit, outer := p.enterLoop()
	loop := &ast.Repeat{Exit: exit}
	p.openBlock()
	loop.Body = p.statements()
	p.expectCloser(Until, Repeat, line)
	loop.Condition = p.value()
	loop.Body.EndLine = p.lastLine
	p.closeBlock()
	p.function.loopExit = outer
	return loop
}

func (p *parser) forLoop(line int) *ast.For {
	exit, outer := p.enterLoop()
	loop := &ast.For{Exit: exit, Line: line}
	p.openBlock()
	switch first := p.name(); p.token.Kind {
	case Assign:
		p.numericHeader(loop, first)
	case Comma, In:
		p.genericHeader(loop, first)
	default:
		p.failNear("'=' or 'in' expected")
	}
	p.expect(Do)
	loop.DoLine = p.lastLine
	p.bringIntoScope(loop.Variables)
	loop.Body = p.block()
	p.expectCloser(End, For, line)
	p.closeBlock()
	p.function.loopExit = outer
	return loop
}

func (p *parser) numericHeader(loop *ast.For, name string) {
	loop.Numeric = true
	for _, name := range []string{"(for index)", "(for limit)", "(for step)", name} {
		loop.Variables = p.newVariable(loop.Variables, name)
	}
	p.expect(Assign)
	start := p.value()
	p.expect(Comma)
	limit := p.value()
	var step ast.Expr = &ast.Constant{Kind: ast.Number, Number: 1, Line: p.lastLine}
	if p.accept(Comma) {
		step = parenthesize(p.value())
	}
	loop.Values = []ast.Expr{start, limit, step}
}

func (p *parser) genericHeader(loop *ast.For, name string) {
	for _, name := range []string{"(for generator)", "(for state)", "(for control)", name} {
		loop.Variables = p.newVariable(loop.Variables, name)
	}
	for p.accept(Comma) {
		loop.Variables = p.newVariable(loop.Variables, p.name())
	}
	p.expect(In)
	loop.Line = p.token.EndLine
	loop.Values = p.valueList()
}

func (p *parser) functionStatement(line int) *ast.Assign {
	var target ast.Expr = p.variable()
	for p.accept(Dot) {
		target = p.field(target)
	}
	method := p.acceptColon()
	if method {
		target = p.field(target)
	}
	return &ast.Assign{Targets: []ast.Expr{target}, Values: []ast.Expr{p.functionBody(line, method)}, Line: line}
}

func (p *parser) local() *ast.Local {
	local := &ast.Local{Recursive: p.accept(Function)}
	local.Variables = p.newVariable(nil, p.name())
	if local.Recursive {
		p.bringIntoScope(local.Variables)
		local.Values = []ast.Expr{p.functionBody(p.token.EndLine, false)}
	} else {
		for p.accept(Comma) {
			local.Variables = p.newVariable(local.Variables, p.name())
		}
		if p.accept(Assign) {
			local.Values = p.valueList()
		}
		p.bringIntoScope(local.Variables)
	}
	local.Line = p.lastLine
	return local
}

func (p *parser) returnStatement() *ast.Return {
	statement := &ast.Return{}
	if !p.atBlockEnd() && p.token.Kind != Semicolon {
		statement.Values = p.valueList()
	}
	statement.Line = p.lastLine
	return statement
}

func (p *parser) assignment(target ast.Expr) *ast.Assign {
	base := len(p.exprs)
	for {
		switch target.(type) {
		case *ast.Name, *ast.Index:
			p.exprs = append(p.exprs, target)
		default:
			p.failFinally("syntax error")
		}
		if !p.accept(Comma) {
			break
		}
		target = p.suffixed()
	}
	p.expect(Assign)
	return &ast.Assign{Targets: pop(&p.exprs, base), Values: p.valueList(), Line: p.lastLine}
}

func (p *parser) gotoStatement(line int) *ast.Goto {
	jump := pendingGoto{Goto: &ast.Goto{Line: line}, offset: p.token.Start, declared: len(p.function.declared)}
	if p.advance(); p.dialect.hasStrictLabels() {
		jump.Line = p.token.Line
	}
	p.function.block.addGoto(p.name(), jump)
	return jump.Goto
}

func (p *parser) atLabel() bool {
	if p.token.Kind != DoubleColon {
		return false
	}
	return p.dialect.hasStrictLabels() || p.peek(1).Kind == Name && p.peek(2).Kind == DoubleColon
}

// appendLabels parses a run of labels, which all mark one place.
func (p *parser) appendLabels(list []ast.Statement) []ast.Statement {
	var names []Token
	for p.atLabel() {
		p.advance()
		names = append(names, p.token)
		p.expect(Name)
		if p.expect(DoubleColon); !p.dialect.hasStrictLabels() {
			p.accept(Semicolon)
		}
	}
	endsBlock := p.atBlockEnd() && p.token.Kind != Until
	for _, name := range names {
		list = append(list, p.addLabel(name, endsBlock))
	}
	return list
}
