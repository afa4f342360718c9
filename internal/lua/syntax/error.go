package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a syntax error, worded as Lua 5.1 words it.
type Error struct {
	Chunk   string // the chunk's short name, which package compile fills in
	Line    int
	Offset  int    // of the offending token
	Message string // without the chunk and line
	// Incomplete tells that more lines of input could mend the error.
	Incomplete bool
}

// Error returns "chunk:line: message".
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d: %s", e.Chunk, e.Line, e.Message)
}

// fail abandons the parse with an error at the current token.
func (p *parser) fail(format string, args ...any) {
	panic(&Error{Line: p.token.EndLine, Offset: p.token.Start, Message: fmt.Sprintf(format, args...)})
}

// failNear is fail, and quotes the current token.
func (p *parser) failNear(message string) {
	panic(&Error{
		Line:       p.token.EndLine,
		Offset:     p.token.Start,
		Message:    message + p.near(),
		Incomplete: p.token.Kind == EOF,
	})
}

// failFinally is failNear for an error that no further input can mend.
func (p *parser) failFinally(message string) {
	p.fail("%s%s", message, p.near())
}

func (p *parser) near() string {
	token := p.token
	text := token.Text(p.source)
	switch token.Kind {
	case EOF:
		text = EOF.String()
	case DoubleColon:
		if !p.dialect.hasStrictLabels() {
			text = Colon.String()
		}
	case String:
		start, end := token.Body(p.source)
		text = p.source[token.Start:start] + token.StringValue(p.source) + p.source[end:token.End]
	case Illegal:
		if text[0] == 0 {
			return "" // as in Lua 5.1, which takes it for no token at all
		}
		if text[0] < ' ' || text[0] == '\x7f' {
			text = fmt.Sprintf("char(%d)", text[0])
		}
		return quoteNear(text) + nameLookalike(text)
	}
	return quoteNear(text)
}

// quoteNear stops at a zero byte, as a C string does.
func quoteNear(text string) string {
	text, _, _ = strings.Cut(text, "\x00")
	return " near '" + text + "'"
}

// nameLookalike names a character that web pages and word processors put in
// place of an ASCII one, since the eye cannot tell what is wrong with it.
func nameLookalike(text string) string {
	r, _ := utf8.DecodeRuneInString(text)
	if len(text) == 1 {
		r = windows1252(text[0])
	}
	var name, advice string
	switch {
	case r < utf8.RuneSelf:
		return ""
	case strings.ContainsRune(curlyQuotes, r):
		name, advice = "a curly quote", `use " or '`
	case r == '\u00a0', r == '\u2007', r == '\u202f':
		name, advice = "a non-breaking space", "use a plain space"
	case unicode.IsSpace(r):
		name, advice = "a special space", "use a plain space"
	case r == '\ufeff':
		name, advice = "a byte-order mark", "delete it"
	case unicode.Is(unicode.Cf, r):
		name, advice = "an invisible character", "delete it"
	case unicode.Is(unicode.Pd, r), r == '−':
		name, advice = "a typographic dash", "use -"
	case r == '…':
		name, advice = "an ellipsis character", "use ..."
	default:
		return ""
	}
	return fmt.Sprintf(" (%s, %U; %s)", name, r, advice)
}

const curlyQuotes = "‘’‚‛“”„‟"

// windows1252 decodes the bytes that nameLookalike has a name for.
func windows1252(c byte) rune {
	if '\x91' <= c && c <= '\x94' {
		return []rune("‘’“”")[c-'\x91']
	}
	if c == '\xa0' {
		return '\u00a0'
	}
	return 0
}

// checkQuoted rejects the current token if it is a faulty quoted string.
func (p *parser) checkQuoted() {
	token := p.token
	start, end := token.Body(p.source)
	body := p.source[start:end]
	value, fault := p.dialect.unescape(body)
	p.text = value
	if fault < 0 && !token.Unfinished {
		return
	}
	near := quoteNear(p.source[token.Start:start] + value)
	if fault >= 0 && p.dialect == LuaJIT {
		p.failWithin(start+fault, "invalid escape sequence"+near)
	} else if fault >= 0 {
		p.failWithin(start+fault, "escape sequence too large"+near)
	}
	err := &Error{Line: token.EndLine, Offset: token.Start}
	if token.End == len(p.source) {
		near = quoteNear(EOF.String())
		// Only an escape carries a quoted string on to another line.
		longer := p.dialect.NewLexer(token.Text(p.source) + "\n").Next()
		err.Incomplete = longer.End > token.End-token.Start || body != "" && isNewline(body[len(body)-1])
	}
	if i := strings.LastIndexAny(body, curlyQuotes); i >= 0 && strings.Trim(body[i+len("”"):], " \t,;)]}") == "" {
		near += nameLookalike(body[i:])
	}
	err.Message = "unfinished string" + near
	panic(err)
}

// checkLong rejects the current token if it is a faulty long string or comment.
func (p *parser) checkLong() {
	token := p.token
	start, end := token.Body(p.source)
	if p.source[start-2] == '[' && p.dialect.rejectsNesting() {
		if i := strings.Index(p.source[start:end], "[["); i >= 0 {
			p.failWithin(start+i, "nesting of [[...]] is deprecated near '['")
		}
	}
	if token.Unfinished {
		what := "string"
		if token.Kind == Comment {
			what = "comment"
		}
		p.token.Kind = EOF
		p.failNear("unfinished long " + what)
	}
}

// failWithin reports an error at an offset inside the current token.
func (p *parser) failWithin(offset int, message string) {
	before := normalizeNewlines(p.source[p.token.Start:offset])
	panic(&Error{Line: p.token.Line + strings.Count(before, "\n"), Offset: offset, Message: message})
}
