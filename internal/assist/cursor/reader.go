package cursor

import (
	"slices"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// maxNesting is far more than Lua compiles. Reading stops there.
const maxNesting = 1000

// A reader follows tokens with a stack of open blocks and brackets. Unlike a
// parser it can stop anywhere, and what is then open describes that place.
type reader struct {
	text   string
	tokens []syntax.Token // those still to read, without comments
	frames []frame

	declared []*Variable          // in scope, the innermost last
	visible  map[string]*Variable // by name

	accessor *syntax.Token // a final "." or ":" that awaits its name
	naming   bool          // the tokens ended where a new name is expected
	defining bool          // they ended in the name of a function statement
	confused bool          // a token made no sense
	uses     []*Expr       // collected unless nil
}

// A frame is an open block or bracket.
type frame struct {
	opener syntax.Kind
	start  int
	owner  *Expr // what is called or indexed, or the function or table being built
	scope  int   // how many variables were declared outside it

	// The list of expressions being read.
	items     []*Expr
	operators []syntax.Kind // of its last item
	binary    bool          // one of them stands between operands
	operand   *Expr         // just read; nil where one is expected
	prefix    bool          // operand can be indexed or called
	targets   []*Expr       // what stood before "="

	// The statement being read.
	head    syntax.Kind // its keyword, or EOF
	names   []string    // that it will declare
	afterIn bool        // a for statement has reached its expressions
}

func newReader(text string, tokens []syntax.Token) *reader {
	return &reader{
		text:    text,
		tokens:  slices.DeleteFunc(tokens, func(t syntax.Token) bool { return t.Kind == syntax.Comment }),
		frames:  make([]frame, 1, 8),
		visible: map[string]*Variable{},
	}
}

func (r *reader) top() *frame { return &r.frames[len(r.frames)-1] }

func (r *reader) push(opener syntax.Kind, start int, owner *Expr) {
	r.frames = append(r.frames, frame{opener: opener, start: start, owner: owner, scope: len(r.declared)})
}

func (r *reader) pop() frame {
	f := *r.top()
	r.forget(f.scope)
	r.frames = r.frames[:len(r.frames)-1]
	return f
}

// take consumes the next token if it is of the given kind.
func (r *reader) take(kind syntax.Kind) (token syntax.Token, ok bool) {
	if ok = r.nextIs(kind); ok {
		token, r.tokens = r.tokens[0], r.tokens[1:]
	}
	return token, ok
}

func (r *reader) nextIs(kind syntax.Kind) bool { return len(r.tokens) > 0 && r.tokens[0].Kind == kind }

func (r *reader) read() {
	for len(r.tokens) > 0 && len(r.frames) <= maxNesting {
		token := r.tokens[0]
		r.tokens = r.tokens[1:]
		if !r.expressionToken(token) {
			r.statementToken(token)
		}
	}
}

// expressionToken reads token if it can be part of an expression.
func (r *reader) expressionToken(token syntax.Token) bool {
	f := r.top()
	switch kind := token.Kind; {
	case kind == syntax.Name:
		r.beginOperand()
		if !r.skipGoto(token) {
			r.setOperand(r.name(token), true)
		}
	case kind == syntax.Number, kind == syntax.Nil, kind == syntax.True, kind == syntax.False:
		r.setOperand(r.leaf(Constant, token), false)
	case kind == syntax.Ellipsis:
		r.setOperand(r.leaf(Unknown, token), false)
	case kind == syntax.String:
		literal := r.leaf(String, token)
		literal.Text = token.StringValue(r.text)
		r.argumentOrOperand(literal)
	case kind == syntax.Dot, kind == syntax.Colon:
		r.member(token)
	case kind.IsOpener():
		r.openBracket(token)
	case kind.IsCloser():
		r.closeBracket(token)
	case kind == syntax.Comma, kind == syntax.Semicolon && f.opener == syntax.LeftBrace:
		f.endItem()
	case kind == syntax.Assign:
		f.items = append(f.items, f.item())
		f.targets, f.items = f.items, nil
	case kind.IsOperator(), kind == syntax.And, kind == syntax.Or, kind == syntax.Not:
		f.operators, f.binary = append(f.operators, kind), f.binary || f.operand != nil
		f.operand, f.prefix = nil, false
	default:
		return false
	}
	return true
}

func (r *reader) leaf(kind Kind, token syntax.Token) *Expr {
	return &Expr{Kind: kind, Start: token.Start, End: token.End, Text: token.Text(r.text)}
}

func (r *reader) name(token syntax.Token) *Expr {
	name := r.leaf(Name, token)
	name.Variable = r.visible[name.Text]
	return r.use(name)
}

func (r *reader) use(e *Expr) *Expr {
	if r.uses != nil {
		r.uses = append(r.uses, e)
	}
	return e
}

// beginOperand notices an operand straight after another, which starts a new statement.
func (r *reader) beginOperand() {
	if f := r.top(); f.operand != nil && f.opener.IsOpener() {
		r.confused = true
	} else if f.operand != nil {
		r.endStatement()
	}
}

func (r *reader) setOperand(e *Expr, prefix bool) {
	f := r.top()
	r.confused = r.confused || f.operand != nil && !prefix
	f.operand, f.prefix = e, prefix
}

// argumentOrOperand reads a string or table, which after a callee is a call.
func (r *reader) argumentOrOperand(e *Expr) {
	if f := r.top(); f.prefix {
		r.setOperand(r.call(f.operand, []*Expr{e}, e.End), true)
	} else {
		r.setOperand(e, false)
	}
}

func (r *reader) call(callee *Expr, arguments []*Expr, end int) *Expr {
	return r.use(&Expr{Kind: Call, Start: callee.Start, End: end, Object: callee, Arguments: arguments})
}

// member reads the name after a "." or ":".
func (r *reader) member(accessor syntax.Token) {
	f := r.top()
	name, ok := r.take(syntax.Name)
	switch {
	case !ok && len(r.tokens) == 0:
		r.accessor = &accessor
	case ok && f.prefix:
		f.operand = r.use(&Expr{
			Kind: Index, Start: f.operand.Start, End: name.End,
			Object: f.operand, Key: r.leaf(String, name), Method: accessor.Kind == syntax.Colon,
		})
	default:
		r.confused = true
		r.setOperand(r.leaf(Unknown, accessor), true)
	}
}

func (r *reader) openBracket(token syntax.Token) {
	var owner *Expr
	if token.Kind == syntax.LeftBrace {
		owner = &Expr{Kind: Table, Start: token.Start, Fields: map[string]*Expr{}}
	} else if f := r.top(); f.prefix {
		owner = f.operand
	} else {
		r.beginOperand()
	}
	r.push(token.Kind, token.Start, owner)
}

func (r *reader) closeBracket(token syntax.Token) {
	if r.top().opener != token.Kind-1 {
		r.confused = true
		if !r.top().opener.IsOpener() {
			return
		}
	}
	f := r.pop()
	if f.operand != nil {
		f.endItem()
	}
	only := &Expr{}
	if len(f.items) == 1 {
		only = f.items[0]
	}
	switch {
	case f.opener == syntax.LeftBrace:
		f.owner.End = token.End
		r.argumentOrOperand(f.owner)
	case f.owner == nil:
		// Parentheses, or the brackets around a key in a constructor.
		inner := *only
		if f.opener == syntax.LeftBracket && inner.Kind != String {
			inner = Expr{}
		}
		inner.Start, inner.End = f.start, token.End
		r.setOperand(&inner, true)
	case f.opener == syntax.LeftParen:
		r.setOperand(r.call(f.owner, f.items, token.End), true)
	default:
		r.setOperand(r.use(&Expr{Kind: Index, Start: f.owner.Start, End: token.End, Object: f.owner, Key: only}), true)
	}
}

// endItem adds the expression just read to the frame's list or table.
func (f *frame) endItem() {
	item := f.item()
	if f.opener != syntax.LeftBrace {
		f.items = append(f.items, item)
		return
	}
	if len(f.targets) == 1 && (f.targets[0].Kind == Name || f.targets[0].Kind == String) {
		f.owner.Fields[f.targets[0].Text] = item
	}
	f.targets = nil
}

// item takes the expression just read out of the frame.
func (f *frame) item() *Expr {
	operand, operators, binary := f.operand, f.operators, f.binary
	f.operand, f.prefix, f.operators, f.binary = nil, false, nil, false
	switch {
	case operand == nil:
		return &Expr{}
	case len(operators) == 0:
		return operand
	case len(operators) == 1 && !binary && operators[0] == syntax.Minus:
		return &Expr{Kind: Negation, Object: operand}
	case len(operators) == 1 && !binary && operators[0] == syntax.Hash:
		return &Expr{Kind: Length, Object: operand}
	case slices.Contains(operators, syntax.Concat) && !slices.ContainsFunc(operators, looserThanConcat):
		return &Expr{Kind: Concat}
	}
	return &Expr{}
}

func looserThanConcat(operator syntax.Kind) bool {
	return operator == syntax.And || operator == syntax.Or || syntax.Equal <= operator && operator <= syntax.GreaterEqual
}
