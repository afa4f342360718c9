// Package highlight turns Lua text into colours and indentation.
// It works on unfinished text, runs no Lua and knows no terminal.
package highlight

import (
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// A Span is source[Start:End] in the style that the SGR parameters select.
type Span struct {
	Start, End int
	SGR        string
}

// Spans returns the coloured parts of source, in order. The bracket at the
// cursor, or else the one just before it, is marked along with its partner. A
// negative cursor marks none.
func Spans(dialect syntax.Dialect, source string, cursor int, palette theme.Palette) []Span {
	return spansOf(dialect.NewLexer(source), source, cursor, palette)
}

func spansOf(lexer *syntax.Lexer, source string, cursor int, palette theme.Palette) []Span {
	var spans []Span
	bracket, partner := bracketPair(source, cursor)
	naming := false // inside the "a.b:c" that follows "function"
	for token := lexer.Next(); token.Kind != syntax.EOF; token = lexer.Next() {
		role, coloured := roleOf(token.Kind)
		switch {
		case token.Start == bracket || token.Start == partner:
			role, coloured = theme.Bracket, true
		case naming && token.Kind == syntax.Name:
			role, coloured = theme.Function, true
		case token.StartsGoto(source):
			role, coloured = theme.Keyword, true
		}
		naming = token.Kind == syntax.Function ||
			naming && (token.Kind == syntax.Name || token.Kind == syntax.Dot || token.Kind == syntax.Colon)
		if coloured && palette.SGR(role) != "" {
			spans = append(spans, Span{token.Start, token.End, palette.SGR(role)})
		}
	}
	return spans
}

// Paint returns source of any dialect in colour, ready to show: its own control characters,
// other than tabs and newlines, are escaped.
func Paint(source string, palette theme.Palette) string {
	var out []byte
	done := 0
	for _, span := range spansOf(syntax.NewLexer(source), source, -1, palette) {
		out = append(out, display.Text(source[done:span.Start])...)
		out = theme.AppendPainted(out, span.SGR, display.Text(source[span.Start:span.End]))
		done = span.End
	}
	return string(append(out, display.Text(source[done:])...))
}

func roleOf(kind syntax.Kind) (role theme.Role, coloured bool) {
	switch kind {
	case syntax.String:
		return theme.String, true
	case syntax.Number:
		return theme.Number, true
	case syntax.Comment:
		return theme.Comment, true
	case syntax.Nil:
		return theme.Nil, true
	case syntax.True, syntax.False:
		return theme.Boolean, true
	}
	if kind.IsKeyword() {
		return theme.Keyword, true
	}
	return theme.Operator, kind.IsOperator()
}

// bracketPair returns the offsets of the pair to mark, or -1 twice.
func bracketPair(source string, cursor int) (opener, closer int) {
	opener, closer = -1, -1
	if cursor < 0 {
		return
	}
	var open []syntax.Token
	lexer := syntax.NewLexer(source)
	for token := lexer.Next(); token.Kind != syntax.EOF; token = lexer.Next() {
		if token.Start > cursor && len(open) == 0 {
			break
		}
		if token.Kind.IsOpener() {
			open = append(open, token)
		} else if last := len(open) - 1; token.Kind.IsCloser() && last >= 0 && open[last].Kind == token.Kind-1 {
			from, to := open[last].Start, token.Start
			open = open[:last]
			if from == cursor || to == cursor {
				return from, to
			}
			if from == cursor-1 || to == cursor-1 {
				opener, closer = from, to
			}
		}
	}
	return opener, closer
}
