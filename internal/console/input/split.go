package input

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// Split cuts code after each expression that ends a line, so that all their
// values can be shown, unless the code is a valid program. A command ends the
// pieces, and rest starts with it. Code that has an error gives one piece with
// that error, so that nothing runs. A "#!" line is dropped.
func (r Reader) Split(code string) (pieces []string, rest string) {
	if text := strings.TrimLeft(code, blanks); strings.HasPrefix(text, "#!") {
		code = text[lineEnd(text, 0):]
	}
	whole := []string{code}
	if !strings.Contains(code, "\n") || r.isProgram(code) || r.isUnfinished(code) {
		return whole, ""
	}
	start, afterStatement := 0, false // of the last piece
	for offset := 0; offset < len(code); {
		rest = code[offset:]
		if strings.Trim(rest, blanks) == "" || offset > 0 && Parse(rest).Command != "" {
			return pieces, strings.TrimLeft(rest, blanks)
		}
		length, returns := r.firstPiece(rest)
		parsed, problem := r.Dialect.ParseInput(rest[:length])
		malformed := problem != nil && !problem.Incomplete
		switch {
		case returns, malformed && (len(pieces) == 0 || !r.isMalformed(code)):
			return whole, "" // a return or a goto may have to skip other pieces
		case malformed:
			return []string{strings.Repeat("\n", strings.Count(code[:offset], "\n")) + rest}, ""
		case afterStatement && startsAfresh(rest):
			pieces = pieces[:len(pieces)-1]
		default:
			start = offset
		}
		pieces = append(pieces, code[start:offset+length])
		offset, afterStatement = offset+length+1, problem == nil && parsed.ValueStart < 0
	}
	return pieces, ""
}

// startsAfresh reports whether code means the same after any statement.
func startsAfresh(code string) bool {
	lexer := syntax.NewLexer(code)
	first := lexer.Next()
	first = nextCode(first, *lexer)
	kind := first.Kind
	return kind == syntax.Name && !NeedsNoDot(first.Text(code)) || kind == syntax.Number || kind.IsKeyword()
}

// firstPiece measures the fewest lines that make an input which the next line
// does not continue. It also tells whether they may return from inside a block.
func (r Reader) firstPiece(code string) (length int, returns bool) {
	var open []syntax.Kind // blocks and brackets
	var first, last syntax.Token
	lexer := r.Dialect.NewLexer(code)
	for token := lexer.Next(); token.Kind != syntax.EOF; token = lexer.Next() {
		switch {
		case first.Kind == syntax.EOF && token.Kind != syntax.Comment:
			first = token
		case first.Kind != syntax.EOF && len(open) == 0 && token.Line > last.EndLine:
			end := lineEnd(code, last.End)
			if !r.continues(code, end, first, nextCode(token, *lexer)) {
				return end, returns
			}
		}
		switch last = token; {
		case token.Kind.IsOpener(), token.Kind == syntax.Function, token.Kind == syntax.If, token.Kind == syntax.Do, token.Kind == syntax.Repeat:
			open = append(open, token.Kind)
		case token.Kind.IsCloser(), token.Kind == syntax.End, token.Kind == syntax.Until:
			open = open[:max(len(open)-1, 0)]
		case token.Kind == syntax.Return:
			returns = returns || len(open) > 0 && !slices.Contains(open, syntax.Function)
		}
	}
	return len(code), returns
}

// nextCode skips comments, with a lexer of its own.
func nextCode(token syntax.Token, lexer syntax.Lexer) syntax.Token {
	for token.Kind == syntax.Comment {
		token = lexer.Next()
	}
	return token
}

// continues reports whether next belongs to code[:end], which starts with first.
func (r Reader) continues(code string, end int, first, next syntax.Token) bool {
	switch kind := next.Kind; {
	case kind == syntax.Minus, kind == syntax.Assign, kind == syntax.Dot, kind == syntax.String, kind == syntax.LeftBrace, kind == syntax.Hash:
		// These can also start an input.
	case kind.IsOperator(), kind == syntax.And, kind == syntax.Or, kind == syntax.Colon, kind == syntax.Comma,
		kind == syntax.Semicolon, kind == syntax.LeftBracket, kind == syntax.EOF:
		return true
	default:
		return r.isUnfinished(code[:end])
	}
	parsed, problem := r.Dialect.ParseInput(code[:end])
	switch {
	case problem != nil:
		return problem.Incomplete
	case next.Kind == syntax.Hash:
		return false
	case column(code, next) > column(code, first):
		return true
	case next.Kind == syntax.Minus:
		return strings.HasPrefix(code[next.End:], " ")
	case parsed.ValueStart >= 0:
		return next.Kind == syntax.Dot && !r.isMalformed(code)
	}
	// A statement goes on where it would in a file.
	_, problem = r.Dialect.Parse(code[:lineEnd(code, next.End)], func() {})
	return problem == nil || problem.Incomplete && next.Kind != syntax.Dot
}

func column(code string, token syntax.Token) int {
	return token.Start - 1 - strings.LastIndexByte(code[:token.Start], '\n')
}

// lineEnd returns the offset of the end of the line that holds offset.
func lineEnd(text string, offset int) int {
	if i := strings.IndexByte(text[offset:], '\n'); i >= 0 {
		return offset + i
	}
	return len(text)
}
