package highlight

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// Indent returns the nesting level of the line that starts at lineStart. A line
// that starts by closing a block is level with the line that opened it, and
// blocks opened on one line, as in "f(function()", count once. Inside a string
// or a long comment it returns -1: that line is data, and must be left alone.
func Indent(source string, lineStart int) int {
	var blocks nesting
	level, line := 0, 0
	lexer := syntax.NewLexer(source)
	token := lexer.Next()
	for ; token.Kind != syntax.EOF && token.Start < lineStart; token = lexer.Next() {
		if token.End > lineStart || token.End == lineStart && token.Unfinished {
			return -1
		}
		if token.Line > line {
			level = blocks.levelOfLine(token.Kind)
		}
		line = token.EndLine
		blocks.read(token.Kind, level)
	}
	if strings.ContainsAny(source[lineStart:token.Start], "\r\n") {
		return blocks.levelOfLine(syntax.EOF)
	}
	return blocks.levelOfLine(token.Kind)
}

// A nesting is the blocks and brackets that are open, innermost last.
type nesting []block

type block struct {
	awaits syntax.Kind // the token that ends it, or ends its header
	level  int         // of the line that opened it
}

// levelOfLine returns the level of a line that starts with the given token.
func (n nesting) levelOfLine(first syntax.Kind) int {
	if len(n) == 0 {
		return 0
	}
	inner := n[len(n)-1]
	switch first {
	case inner.awaits, syntax.Then, syntax.Else, syntax.Elseif:
		return inner.level
	}
	return inner.level + 1
}

func (n *nesting) read(kind syntax.Kind, level int) {
	if last := len(*n) - 1; last >= 0 && (*n)[last].awaits == kind {
		if kind == syntax.Do {
			(*n)[last].awaits = syntax.End
		} else {
			*n = (*n)[:last]
		}
		return
	}
	switch kind {
	case syntax.Function, syntax.If, syntax.Do:
		*n = append(*n, block{syntax.End, level})
	case syntax.For, syntax.While:
		*n = append(*n, block{syntax.Do, level})
	case syntax.Repeat:
		*n = append(*n, block{syntax.Until, level})
	case syntax.LeftParen, syntax.LeftBracket, syntax.LeftBrace:
		*n = append(*n, block{kind + 1, level})
	}
}
