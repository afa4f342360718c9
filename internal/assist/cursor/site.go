package cursor

import (
	"slices"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A Place is what the grammar allows at a cursor.
type Place uint8

// The places.
const (
	Nowhere   Place = iota // a comment, a number, or a name that is being declared
	Statement              // any name or keyword
	Operand                // a name, or a keyword that starts an expression
	Operator               // only a keyword that follows an expression
	Member                 // a name after "." or ":"
	InString               // the inside of a string
	Finished               // straight after the closing bracket or quote of Object
)

// A Site describes a cursor's place in a text.
type Site struct {
	Place Place
	Start int    // of Word
	Word  string // the part of a name, or the value of a string, before the cursor

	Object   *Expr // whose Member is named, or which is Finished
	Accessor int   // the offset of a Member's "." or ":"
	Method   bool  // it is ":"
	Defining bool  // the word is part of the name in a function statement

	// Quote is the opening delimiter when InString.
	Quote string

	// Indexed is the expression before "[" when only the start of a key, which
	// may be empty, lies between that bracket and the cursor.
	Indexed  *Expr
	KeyStart int

	// Call is the innermost open call, with the arguments that precede the
	// current one. Direct says that the word or string starts that argument.
	Call   *Expr
	Direct bool

	Variables map[string]*Variable // in scope; must not be changed
}

// At describes the site at a byte offset. Text beyond it is ignored.
func At(text string, offset int) Site {
	text = text[:offset]
	tokens := syntax.Tokens(text)
	var last syntax.Token // the token that the cursor touches, if any
	if n := len(tokens); n > 0 && tokens[n-1].End == offset {
		last = tokens[n-1]
	}
	if last.Kind == syntax.Comment && (!last.Long || last.Unfinished) {
		return Site{Start: offset}
	}
	if dot := dotBeforeForeignWord(text, tokens); dot >= 0 {
		last = syntax.Token{Kind: syntax.Name, Start: tokens[dot].End, End: offset}
		tokens = append(tokens[:dot+1], last)
	}
	site := Site{Start: offset}
	partial := last.Kind == syntax.Name || last.Kind.IsKeyword() || last.Kind == syntax.Number || last.Unfinished
	if partial {
		tokens, site.Start, site.Word = tokens[:len(tokens)-1], last.Start, last.Text(text)
	}
	r := newReader(text, tokens)
	minus := r.tokens[max(len(r.tokens)-1, 0):] // where a negative key would start
	r.read()
	if r.naming || len(r.frames) > maxNesting {
		return Site{Start: offset}
	}
	r.findCall(&site)
	r.findKey(&site, minus)

	switch f := r.top(); {
	case last.Unfinished:
		site.Place, site.Word = InString, last.StringValue(text)
		site.Start, _ = last.Body(text)
		site.Quote = text[last.Start:site.Start]
		if f.prefix {
			site.Call, site.Direct = &Expr{Kind: Call, Object: f.operand}, true
		}
	case last.Kind == syntax.Number, last.Kind == syntax.Illegal:
	case r.accessor != nil:
		if f.prefix && !f.operand.Method {
			site.Place, site.Object = Member, f.operand
			site.Accessor, site.Method = r.accessor.Start, r.accessor.Kind == syntax.Colon
		}
	case last.Kind.IsCloser() || last.Kind == syntax.String:
		if f.prefix {
			site.Place, site.Object = Finished, f.operand
		}
	default:
		site.Place = r.wordPlace()
	}
	site.Defining, site.Variables = r.defining, r.visible
	return site
}

// dotBeforeForeignWord returns the index of the dot in a text that ends like
// "t.café", or -1. Lua has no such names, but one may start a key.
func dotBeforeForeignWord(text string, tokens []syntax.Token) int {
	start, foreign := len(text), false
	for ; start > 0 && (syntax.IsNameByte(text[start-1]) || text[start-1] >= utf8.RuneSelf); start-- {
		foreign = foreign || text[start-1] >= utf8.RuneSelf
	}
	if !foreign {
		return -1
	}
	return slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Kind == syntax.Dot && t.End == start })
}

// wordPlace tells what a word could be after all the tokens.
func (r *reader) wordPlace() Place {
	f := r.top()
	switch {
	case r.defining:
		return Operand
	case f.atStatement(), f.head == syntax.Return && f.atFirstOperand():
		return Statement
	case f.head == syntax.For && f.targets == nil && f.atFirstOperand() && !f.afterIn:
		return Operator
	case f.operand == nil:
		return Operand
	case f.opener.IsOpener(), slices.Contains([]syntax.Kind{syntax.If, syntax.While, syntax.For, syntax.Return}, f.head):
		return Operator
	}
	r.endStatement()
	return Statement
}

func (r *reader) findCall(site *Site) {
	for i, f := range slices.Backward(r.frames) {
		if !f.opener.IsOpener() {
			return
		}
		if f.opener == syntax.LeftParen && f.owner != nil {
			site.Call = &Expr{Kind: Call, Start: f.owner.Start, End: f.start + 1, Object: f.owner, Arguments: f.items}
			site.Direct = i == len(r.frames)-1 && f.operand == nil && len(f.operators) == 0
			return
		}
	}
}

// findKey is given the last token before the word, if there is one.
func (r *reader) findKey(site *Site, previous []syntax.Token) {
	f := r.top()
	if f.opener != syntax.LeftBracket || f.owner == nil {
		return
	}
	if f.atFirstOperand() {
		site.Indexed, site.KeyStart = f.owner, site.Start
	} else if len(f.operators) == 1 && !f.binary && previous[0].Kind == syntax.Minus {
		site.Indexed, site.KeyStart = f.owner, previous[0].Start
	}
}

// Expr returns the variable or member called name at this site.
func (s Site) Expr(name string) *Expr {
	if s.Place == Member {
		return &Expr{Kind: Index, Object: s.Object, Key: &Expr{Kind: String, Text: name}, Method: s.Method}
	}
	return &Expr{Kind: Name, Text: name, Variable: s.Variables[name]}
}

// IsAssigned reports whether the text after the cursor shows the word to be given
// a value: as a key in a constructor, or in the targets of an assignment.
func IsAssigned(rest string) bool {
	lexer := syntax.NewLexer("x" + rest) // for the word, which may go on in rest
	for lexer.Next().Kind == syntax.Name {
		switch lexer.Next().Kind {
		case syntax.Assign:
			return true
		case syntax.Dot, syntax.Comma:
		default:
			return false
		}
	}
	return false
}

// ArgumentCount returns how many arguments the site's Call has in the whole
// text, counting those after the cursor.
func (s Site) ArgumentCount(text string) int {
	count, depth := 1, 0
	lexer := syntax.NewLexer(text[s.Call.End:])
	for token := lexer.Next(); token.Kind != syntax.EOF && depth >= 0 && s.Call.End > 0; token = lexer.Next() {
		switch kind := token.Kind; {
		case kind.IsOpener(), kind == syntax.Function, kind == syntax.If, kind == syntax.Do:
			depth++
		case kind.IsCloser(), kind == syntax.End:
			depth--
		case kind == syntax.Comma && depth == 0:
			count++
		}
	}
	return count
}
