package syntax

import "github.com/gluap-lua/gluap/internal/lua/syntax/ast"

// An Input is what was typed at a prompt: a block that may end in a bare list
// of expressions, or "=" and such a list. The list becomes a return statement,
// and top-level locals are persistent.
type Input struct {
	Chunk *ast.Function
	// ValueStart is the offset of the final list, "=" or "return", or else -1.
	ValueStart int
	// EndsInCall tells that the list is also a valid statement.
	EndsInCall bool
}

// CheckInput returns the error in a prompt's input, or nil.
func (d Dialect) CheckInput(source string) *Error {
	_, err := d.ParseInput(source)
	return err
}

// ParseInput parses a prompt's input.
func (d Dialect) ParseInput(source string) (*Input, *Error) {
	input := &Input{ValueStart: -1}
	p := d.newParser(source)
	body := func() ast.Block { return p.inputStatements(input) }
	if err := attempt(func() { input.Chunk = p.chunk(body) }); err != nil {
		return nil, err
	}
	return input, nil
}

func (p *parser) inputStatements(input *Input) (block ast.Block) {
	p.function.block.persistent = true
	p.descend()
	for ; input.ValueStart < 0 && !p.atBlockEnd(); p.accept(Semicolon) {
		start := p.token.Start
		if p.token.Kind == Return || p.token.Kind == Assign && len(block.Statements) == 0 {
			p.advance()
			block.Statements = append(block.Statements, p.returnStatement())
			input.ValueStart = start
			continue
		}
		if p.startsNoExpression() {
			block.Statements = p.appendStatement(block.Statements)
			continue
		}
		values, valuesError := p.finalValues()
		if valuesError == nil {
			block.Statements = append(block.Statements, values)
			_, call := values.Values[0].(*ast.Call)
			input.ValueStart, input.EndsInCall = start, call && len(values.Values) == 1
			continue
		}
		// The reading that got further is the one that was meant. In "f() +"
		// the statement is whole, but nothing can follow it.
		err := attempt(func() { block.Statements = p.appendStatement(block.Statements) })
		if err != nil && (err.Offset >= valuesError.Offset || valuesError.Offset == start) {
			panic(err)
		}
		if err != nil || p.token.Start < valuesError.Offset {
			panic(valuesError)
		}
	}
	block.EndLine = p.lastLine
	return block
}

// startsNoExpression spares most statements a failed attempt, which costs a panic.
func (p *parser) startsNoExpression() bool {
	switch p.token.Kind {
	case Local, If, For, While, Repeat, Do:
		return true
	}
	return p.token.Kind == Name && p.peek(1).Kind == Assign
}

// finalValues parses the rest of the input as a list of expressions. If it is
// not one, nothing is consumed.
func (p *parser) finalValues() (values *ast.Return, err *Error) {
	before := *p
	err = attempt(func() {
		values = &ast.Return{Values: p.valueList(), Line: p.lastLine}
		if p.token.Kind != Semicolon || p.peek(1).Kind != EOF {
			p.require(EOF)
		}
	})
	if err != nil {
		for ; p.function != before.function; p.function = p.function.outer {
			p.forget(p.function.declared)
		}
		*p = before
	}
	return values, err
}
