package syntax

import (
	"fmt"

	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// Lua 5.1's limits.
const (
	maxDepth    = 200 // of blocks and expressions
	maxLocals   = 200 // in scope at once in a function
	maxUpvalues = 60
)

// A parser descends through the grammar with one token in hand. It leaves
// through a panic with an *Error, which attempt turns into a result.
type parser struct {
	dialect Dialect
	source  string // as far as token, at least
	lexer   Lexer

	token    Token   // the next one to consume
	number   float64 // its value, if it is a number
	text     string  // its value, if it is a string
	lastLine int     // where the token before it ended

	poll     func()
	nextPoll int // an offset

	depth    int
	function *functionScope
	visible  map[string]*declaration

	// Lists grow on these stacks and are then copied out at their true size.
	exprs  []ast.Expr
	fields []ast.Field

	constants []ast.Constant // the block that the next one goes in
}

// pollEvery is how many bytes of source are parsed between polls.
const pollEvery = 1 << 16

// Parse parses a chunk. Now and then it calls poll, which may panic to stop it.
func (d Dialect) Parse(source string, poll func()) (*ast.Function, *Error) {
	return d.newParser(source).parse(poll)
}

// ParsePieces is Parse for a source that goes on with what next returns, up to
// an empty piece. It asks for no more than it needs to find the first error.
func (d Dialect) ParsePieces(start string, next func() string, poll func()) (*ast.Function, *Error) {
	p := d.newParser(start)
	p.lexer.stream = &stream{next: next}
	p.lexer.stream.text.WriteString(start)
	return p.parse(poll)
}

func (p *parser) parse(poll func()) (chunk *ast.Function, err *Error) {
	p.poll, p.nextPoll = poll, pollEvery
	if p.dialect == LuaJIT {
		p.lexer.skipLuaJITPreamble()
	}
	err = attempt(func() { chunk = p.chunk(p.statements) })
	return chunk, err
}

func (d Dialect) newParser(source string) *parser {
	return &parser{
		dialect:  d,
		source:   source,
		nextPoll: len(source),
		lexer:    *d.NewLexer(source),
		token:    Token{EndLine: 1},
		visible:  map[string]*declaration{},
	}
}

func attempt(parse func()) (err *Error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	parse()
	return nil
}

// chunk parses the whole source as the body of a function.
func (p *parser) chunk(body func() ast.Block) *ast.Function {
	chunk := &ast.Function{IsVararg: true}
	p.openFunction(chunk)
	p.advance()
	chunk.Body = body()
	p.require(EOF)
	chunk.EndLine = p.lastLine
	p.closeFunction()
	return chunk
}

// advance consumes a token, and rejects the next one if it is malformed.
func (p *parser) advance() {
	if p.token.End > p.nextPoll {
		p.nextPoll = p.token.End + pollEvery
		p.poll()
	}
	p.lastLine = p.token.EndLine
	for {
		p.lexer.scan(&p.token)
		if p.lexer.stream != nil {
			p.lexer.has(p.token.End) // Lua always reads one byte ahead
			p.source = p.lexer.source
		}
		if p.token.Long {
			p.checkLong()
		}
		if p.token.Kind != Comment {
			break
		}
	}
	switch p.token.Kind {
	case Number:
		var problem string
		if p.number, problem = p.dialect.number(p.token.Text(p.source)); problem != "" {
			p.failNear(problem)
		}
	case String:
		if p.token.Long {
			p.text = p.token.StringValue(p.source)
		} else {
			p.checkQuoted()
		}
	case Illegal:
		if p.source[p.token.Start] == '[' {
			p.failNear("invalid long string delimiter")
		}
	}
}

// peek returns the nth token after the current one.
func (p *parser) peek(n int) (token Token) {
	lexer := p.lexer
	for n > 0 {
		if lexer.scan(&token); token.Kind != Comment {
			n--
		}
	}
	return token
}

func (p *parser) accept(kind Kind) bool {
	if p.token.Kind != kind {
		return false
	}
	p.advance()
	return true
}

func (p *parser) require(kind Kind) {
	if p.token.Kind != kind {
		p.failNear(fmt.Sprintf("'%v' expected", kind))
	}
}

func (p *parser) expect(kind Kind) {
	p.require(kind)
	p.advance()
}

// expectCloser consumes the token that ends what opener began at line.
func (p *parser) expectCloser(closer, opener Kind, line int) {
	if p.token.Kind != closer && p.token.EndLine != line {
		p.failNear(fmt.Sprintf("'%v' expected (to close '%v' at line %d)", closer, opener, line))
	}
	p.expect(closer)
}

func (p *parser) name() string {
	text := p.token.Text(p.source)
	p.expect(Name)
	return text
}

// acceptColon consumes the colon before a method's name. A "::" that starts no
// label counts as two colons, so it gets the error that Lua 5.1 gives.
func (p *parser) acceptColon() bool {
	if p.token.Kind == DoubleColon && !p.atLabel() {
		p.require(Name)
	}
	return p.accept(Colon)
}

func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth {
		p.fail("chunk has too many syntax levels")
	}
}

// pop removes what lies above base from a stack and returns a copy of it.
func pop[T any](stack *[]T, base int) []T {
	list := make([]T, len(*stack)-base)
	copy(list, (*stack)[base:])
	*stack = (*stack)[:base]
	return list
}
