package source

import (
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A Definition is a function's part of a chunk.
type Definition struct {
	Start, End int    // from the word "function" to its "end"
	FirstLine  int    // of Text
	Text       string // whole lines, starting with the comment above
	Comment    doccomment.Comment
}

// A function is where the text of a chunk defines one.
type function struct {
	keyword, end  syntax.Token
	parameterLine int
	parameters    []string
	comments      []syntax.Token // the block above
	detached      bool           // a blank line lies between
}

// Find returns the definition of proto. It makes sure that the text is still
// that of the function, since a file may have been edited after it was loaded.
func (c *Chunk) Find(proto *lua.FunctionProto) (Definition, error) {
	if proto.LineDefined == 0 {
		return Definition{End: len(c.Text), FirstLine: 1, Text: c.Text}, nil
	}
	parameters, _ := bytecode.Parameters(proto)
	var matches []function
	for _, f := range c.allFunctions() {
		if f.keyword.Line <= proto.LineDefined && proto.LineDefined <= f.parameterLine &&
			f.end.Line == proto.LastLineDefined && slices.Equal(f.parameters, parameters) {
			matches = append(matches, f)
		}
	}
	if len(matches) == 0 && c.Path != "" {
		return Definition{}, fmt.Errorf("%s has changed since the function was loaded", c.Path)
	} else if len(matches) == 0 {
		return Definition{}, fmt.Errorf("the text of %s was not kept", proto.SourceName)
	}
	f := matches[0]
	definition := Definition{Start: f.keyword.Start, End: f.end.End}
	first := f.keyword
	if len(matches) == 1 && len(f.comments) > 0 {
		comment := doccomment.Parse(c.Text, f.comments, f.parameters)
		// Across a blank line, only its tags show that it is about a function.
		if !f.detached || len(comment.Parameters)+len(comment.Returns) > 0 {
			first, definition.Comment = f.comments[0], comment
		}
	}
	start, end := strings.LastIndexAny(c.Text[:first.Start], "\r\n")+1, len(c.Text)
	if i := strings.IndexAny(c.Text[f.end.End:], "\r\n"); i >= 0 {
		end = f.end.End + i
	}
	definition.FirstLine, definition.Text = first.Line, c.Text[start:end]
	return definition, nil
}

// Header returns the comment that a module starts with.
func (c *Chunk) Header() doccomment.Comment {
	tokens := c.tokens()
	n := 0
	for n < len(tokens) && tokens[n].Kind == syntax.Comment && (n == 0 || tokens[n].Line <= tokens[n-1].EndLine+1) {
		n++
	}
	if comment := doccomment.ParseHeader(c.Text, tokens[:n]); comment.OfModule {
		return comment
	}
	return doccomment.Comment{}
}

// tokens leaves out a first line that starts with "#".
func (c *Chunk) tokens() []syntax.Token {
	if first, _, _ := strings.Cut(c.Text, "\n"); c.Path != "" && strings.HasPrefix(first, "#") {
		return syntax.Tokens(strings.Repeat(" ", len(first)) + c.Text[len(first):])
	}
	return syntax.Tokens(c.Text)
}

func (c *Chunk) allFunctions() []function {
	if c.functions != nil {
		return c.functions
	}
	c.functions = []function{}
	tokens := c.tokens()
	var open []int // for each block that awaits "end": its function, or -1
	for i, token := range tokens {
		switch token.Kind {
		case syntax.Function:
			f := function{keyword: token}
			f.parameters, f.parameterLine = c.parameters(tokens[i+1:])
			f.comments, f.detached = commentsAbove(tokens[:i], token.Line)
			open, c.functions = append(open, len(c.functions)), append(c.functions, f)
		case syntax.If, syntax.Do:
			open = append(open, -1)
		case syntax.End:
			if n := len(open) - 1; n >= 0 {
				if open[n] >= 0 {
					c.functions[open[n]].end = token
				}
				open = open[:n]
			}
		}
	}
	return c.functions
}

// parameters reads the tokens after "function", and finds the line of "(".
func (c *Chunk) parameters(tokens []syntax.Token) (names []string, line int) {
	for _, token := range tokens {
		switch token.Kind {
		case syntax.Colon:
			names = append(names, "self")
		case syntax.LeftParen:
			line = token.Line
		case syntax.Name:
			if line > 0 {
				names = append(names, token.Text(c.Text))
			}
		case syntax.Dot, syntax.Comma, syntax.Comment:
		default:
			return names, line
		}
	}
	return names, line
}

// commentsAbove returns the block of comments above a function on the given
// line, provided that only its name, as in "local f =", precedes it there.
func commentsAbove(before []syntax.Token, line int) (block []syntax.Token, detached bool) {
	end := len(before)
	for ; end > 0 && before[end-1].EndLine == line && before[end-1].Kind != syntax.Comment; end-- {
		switch before[end-1].Kind {
		case syntax.Local, syntax.Return, syntax.Name, syntax.Dot, syntax.Assign,
			syntax.LeftBracket, syntax.String, syntax.Number, syntax.RightBracket:
		default:
			return nil, false
		}
	}
	if detached = end > 0 && before[end-1].EndLine == line-2; detached {
		line--
	}
	start := end
	for ; start > 0; start-- {
		token := before[start-1]
		trailsCode := start > 1 && before[start-2].EndLine == token.Line
		if token.Kind != syntax.Comment || token.EndLine < line-1 || trailsCode {
			break
		}
		line = token.Line
	}
	return slices.Clone(before[start:end]), detached
}
