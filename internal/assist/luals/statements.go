package luals

import (
	"fmt"
	"slices"

	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A statement gives a value to a variable or a field, or is a comment alone.
type statement struct {
	comment doccomment.Block
	line    int
	path    []string // the variable and its fields; nil for a comment alone
	local   bool
	value   value
}

// A value is as much of an expression as tells its type.
type value struct {
	first      syntax.Token // Kind is EOF unless that token tells the type
	name       string       // of a variable
	parameters []string     // of a function, with "self" and "..."
	fields     []statement  // of a table constructor
}

// A reader finds the statements at the top level of a file. It goes by tokens,
// since definition files are written in any version of Lua.
type reader struct {
	source string
	tokens []syntax.Token // those still to read
	last   syntax.Token   // the one before them that is no comment
}

// returned stands for the target of a return statement.
const returned = "return"

// maxNesting is how deep constructors are followed.
const maxNesting = 100

func readStatements(source string) ([]statement, error) {
	r := reader{source: source, tokens: syntax.Tokens(source)}
	if err := checkBalance(source, r.tokens); err != nil {
		return nil, err
	}
	return r.statements(0), nil
}

// checkBalance finds the faults that would make the rest of a file be misread.
func checkBalance(source string, tokens []syntax.Token) error {
	var open []syntax.Token
	for _, token := range tokens {
		switch closer := closerOf(token.Kind); {
		case token.Unfinished:
			return fmt.Errorf("line %d: unfinished string or comment", token.Line)
		case closer != syntax.EOF:
			open = append(open, token)
		case !token.Kind.IsCloser() && token.Kind != syntax.End && token.Kind != syntax.Until:
		case len(open) == 0 || closerOf(open[len(open)-1].Kind) != token.Kind:
			return fmt.Errorf("line %d: unexpected '%s'", token.Line, token.Text(source))
		default:
			open = open[:len(open)-1]
		}
	}
	if n := len(open); n > 0 {
		return fmt.Errorf("line %d: '%s' is never closed", open[n-1].Line, open[n-1].Text(source))
	}
	return nil
}

func closerOf(kind syntax.Kind) syntax.Kind {
	switch {
	case kind.IsOpener():
		return kind + 1
	case kind == syntax.Function, kind == syntax.If, kind == syntax.Do:
		return syntax.End
	case kind == syntax.Repeat:
		return syntax.Until
	}
	return syntax.EOF
}

// peek returns the next token that is no comment.
func (r *reader) peek() syntax.Token {
	if i := slices.IndexFunc(r.tokens, func(t syntax.Token) bool { return t.Kind != syntax.Comment }); i >= 0 {
		return r.tokens[i]
	}
	return syntax.Token{}
}

func (r *reader) next() syntax.Token {
	for r.last = (syntax.Token{}); len(r.tokens) > 0 && (r.last.Kind == syntax.EOF || r.last.Kind == syntax.Comment); r.tokens = r.tokens[1:] {
		r.last = r.tokens[0]
	}
	return r.last
}

func (r *reader) take(kind syntax.Kind) bool { return r.peek().Kind == kind && r.next().Kind == kind }

// skipTo reads past the token that closes what has just been opened.
func (r *reader) skipTo(closer syntax.Kind) {
	for open := []syntax.Kind{closer}; len(open) > 0 && len(r.tokens) > 0; {
		if kind := r.next().Kind; kind == open[len(open)-1] {
			open = open[:len(open)-1]
		} else if closerOf(kind) != syntax.EOF {
			open = append(open, closerOf(kind))
		}
	}
}

// statements reads to the end of the file or, at a depth, of a constructor.
func (r *reader) statements(depth int) (found []statement) {
	for {
		var s statement
		for len(r.tokens) > 0 && r.tokens[0].Kind == syntax.Comment {
			block, attached := r.comments()
			if s.comment = block; !attached {
				found, s = append(found, s), statement{}
			}
		}
		if len(r.tokens) == 0 || depth > 0 && r.take(syntax.RightBrace) {
			return found
		}
		s.line = r.peek().Line
		r.statement(&s, depth)
		r.trailingComment(&s)
		found = append(found, s)
	}
}

// comments reads those on successive lines, and reports whether code follows at once.
func (r *reader) comments() (block doccomment.Block, attached bool) {
	n := 1
	adjoins := func() bool { return n < len(r.tokens) && r.tokens[n].Line <= r.tokens[n-1].EndLine+1 }
	for adjoins() && r.tokens[n].Kind == syntax.Comment {
		n++
	}
	block, attached = doccomment.ParseBlock(r.source, r.tokens[:n]), adjoins()
	r.tokens = r.tokens[n:]
	return block, attached
}

// trailingComment reads one that ends the line of a statement: "x = 0 ---@type integer".
func (r *reader) trailingComment(s *statement) {
	for len(r.tokens) > 0 && (r.tokens[0].Kind == syntax.Comma || r.tokens[0].Kind == syntax.Semicolon) {
		r.next()
	}
	if len(r.tokens) == 0 || r.tokens[0].Kind != syntax.Comment || r.tokens[0].Line != r.last.EndLine {
		return
	}
	block := doccomment.ParseBlock(r.source, r.tokens[:1])
	r.tokens = r.tokens[1:]
	s.comment.Types = append(s.comment.Types, block.Types...)
	if s.comment.Type == nil {
		s.comment.Type = block.Type
	}
	if s.comment.Description == "" {
		s.comment.Description = block.Description
	}
}

// statement reads at least one token. It sets the path only of what it understands.
func (r *reader) statement(s *statement, depth int) {
	s.local = r.take(syntax.Local)
	switch {
	case r.take(syntax.Return):
		s.path, s.local, s.value = []string{returned}, true, r.value(depth)
	case r.take(syntax.Function):
		keyword := r.last
		path, method := r.path()
		s.path, s.value = path, r.function(keyword)
		if method {
			s.value.parameters = slices.Insert(s.value.parameters, 0, "self")
		}
	case r.peek().Kind == syntax.Name, r.peek().Kind == syntax.LeftBracket && depth > 0:
		path, _ := r.path()
		if s.local && r.take(syntax.Less) { // an attribute, such as <const>
			r.take(syntax.Name)
			r.take(syntax.Greater)
		}
		for depth == 0 && r.take(syntax.Comma) { // only the first of several is followed
			r.path()
		}
		if r.take(syntax.Assign) {
			s.path, s.value = path, r.value(depth)
			for r.peek().Kind.IsOperator() || r.peek().Kind == syntax.Illegal {
				r.next()
				r.value(depth)
			}
		} else if s.local {
			s.path = path
		}
	case r.take(syntax.For), r.take(syntax.While):
		r.skipTo(syntax.Do)
		r.skipTo(syntax.End)
	case r.take(syntax.Do): // what a plain block declares counts
	default:
		if closer := closerOf(r.next().Kind); closer != syntax.EOF {
			r.skipTo(closer)
		}
	}
}

// path reads a name such as a.b["c"]:d. It is nil if a key is not a string.
func (r *reader) path() (path []string, method bool) {
	if r.take(syntax.Name) {
		path = append(path, r.last.Text(r.source))
	}
	for known := true; ; {
		switch {
		case r.take(syntax.Dot), r.take(syntax.Colon):
			if method = r.last.Kind == syntax.Colon; r.take(syntax.Name) {
				path = append(path, r.last.Text(r.source))
			}
		case r.take(syntax.LeftBracket):
			key := r.peek()
			isString := r.take(syntax.String) && r.peek().Kind == syntax.RightBracket
			if r.skipTo(syntax.RightBracket); isString {
				path = append(path, key.StringValue(r.source))
			}
			known = known && isString
		case !known:
			return nil, false
		default:
			return path, method
		}
	}
}

// value reads the start of an expression, and leaves the rest to be skipped.
func (r *reader) value(depth int) (v value) {
	r.take(syntax.Minus)
	switch v.first = r.peek(); v.first.Kind {
	case syntax.Function:
		return r.function(r.next())
	case syntax.LeftBrace:
		if r.next(); depth < maxNesting {
			v.fields = r.statements(depth + 1)
		} else {
			r.skipTo(syntax.RightBrace)
		}
	case syntax.Name:
		if path, _ := r.path(); len(path) == 1 && !r.peek().Kind.IsOpener() && r.peek().Kind != syntax.String {
			v.name = path[0]
		}
		if r.take(syntax.Or) { // "game = game or {}"
			return r.value(depth + 1)
		}
	case syntax.Number, syntax.String, syntax.True, syntax.False:
		r.next()
	}
	return v
}

// function reads the parameters, and skips the body.
func (r *reader) function(keyword syntax.Token) value {
	v := value{first: keyword}
	if r.take(syntax.LeftParen) {
		for r.take(syntax.Name) || r.take(syntax.Ellipsis) {
			v.parameters = append(v.parameters, r.last.Text(r.source))
			r.take(syntax.Comma)
		}
		r.skipTo(syntax.RightParen)
	}
	r.skipTo(syntax.End)
	return v
}
