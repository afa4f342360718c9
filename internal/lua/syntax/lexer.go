package syntax

import (
	"strings"
	"unicode/utf8"
)

// A Lexer yields the tokens of one source text in order.
type Lexer struct {
	source string
	offset int
	line   int
}

// NewLexer returns a lexer at the start of source.
func NewLexer(source string) *Lexer {
	return &Lexer{source: source, line: 1}
}

// Tokens returns every token of source, with comments and without the EOF.
func Tokens(source string) []Token {
	tokens := make([]Token, 0, len(source)/4)
	lexer := NewLexer(source)
	for token := lexer.Next(); token.Kind != EOF; token = lexer.Next() {
		tokens = append(tokens, token)
	}
	return tokens
}

// Next returns the next token, and EOF for ever once the text is used up.
func (l *Lexer) Next() (token Token) {
	l.scan(&token)
	return token
}

func (l *Lexer) scan(token *Token) {
	l.skipSpace()
	*token = Token{Start: l.offset, Line: l.line}
	if l.offset < len(l.source) {
		token.Kind = l.scanKind(token)
	}
	token.End, token.EndLine = l.offset, l.line
}

func (l *Lexer) scanKind(token *Token) Kind {
	c := l.source[l.offset]
	switch {
	case isDigit(c), c == '.' && isDigit(l.peek(1)):
		l.skipNumber()
		return Number
	case IsNameByte(c):
		l.skipWord()
		return wordKind(l.source[token.Start:l.offset])
	case c == '"', c == '\'':
		token.Unfinished = !l.skipQuoted(c)
		return String
	case c == '-' && l.peek(1) == '-':
		l.offset += 2
		if !l.skipLongBracket(token) {
			l.skipLine()
		}
		return Comment
	case c == '[' && l.skipLongBracket(token):
		return String
	}
	return l.scanSymbol(c)
}

func (l *Lexer) scanSymbol(c byte) Kind {
	l.offset++
	switch c {
	case '+':
		return Plus
	case '-':
		return Minus
	case '*':
		return Star
	case '/':
		return Slash
	case '%':
		return Percent
	case '^':
		return Caret
	case '#':
		return Hash
	case '(':
		return LeftParen
	case ')':
		return RightParen
	case ']':
		return RightBracket
	case '{':
		return LeftBrace
	case '}':
		return RightBrace
	case ';':
		return Semicolon
	case ',':
		return Comma
	case '=':
		return l.choose('=', Equal, Assign)
	case '<':
		return l.choose('=', LessEqual, Less)
	case '>':
		return l.choose('=', GreaterEqual, Greater)
	case '~':
		return l.choose('=', NotEqual, Illegal)
	case ':':
		return l.choose(':', DoubleColon, Colon)
	case '.':
		if l.choose('.', Concat, Dot) == Dot {
			return Dot
		}
		return l.choose('.', Ellipsis, Concat)
	case '[':
		if l.peek(0) != '=' {
			return LeftBracket
		}
		for l.peek(0) == '=' {
			l.offset++
		}
		return Illegal
	}
	// Keep a whole UTF-8 character together, so that an error can name it.
	_, size := utf8.DecodeRuneInString(l.source[l.offset-1:])
	l.offset += size - 1
	return Illegal
}

// choose consumes next and returns with if it follows; otherwise without.
func (l *Lexer) choose(next byte, with, without Kind) Kind {
	if l.peek(0) != next {
		return without
	}
	l.offset++
	return with
}

// peek returns the byte n past the current one, or 0 beyond the end.
func (l *Lexer) peek(n int) byte {
	if i := l.offset + n; i < len(l.source) {
		return l.source[i]
	}
	return 0
}

func (l *Lexer) skipSpace() {
	for l.offset < len(l.source) {
		switch l.source[l.offset] {
		case ' ', '\t', '\f', '\v':
			l.offset++
		case '\n', '\r':
			l.skipNewline()
		default:
			return
		}
	}
}

func (l *Lexer) skipNewline() {
	l.offset += newlineLength(l.source[l.offset:])
	l.line++
}

// newlineLength measures the line end that starts text: LF, CR, or one of each.
func newlineLength(text string) int {
	if len(text) > 1 && isNewline(text[1]) && text[1] != text[0] {
		return 2
	}
	return 1
}

func (l *Lexer) skipLine() {
	for l.offset < len(l.source) && !isNewline(l.source[l.offset]) {
		l.offset++
	}
}

func (l *Lexer) skipWord() {
	source, i := l.source, l.offset
	for i < len(source) && IsNameByte(source[i]) {
		i++
	}
	l.offset = i
}

// skipNumber takes everything that touches a numeral, so "3x" and "1..2" are
// each one malformed number.
func (l *Lexer) skipNumber() {
	for c := l.peek(0); isDigit(c) || c == '.'; c = l.peek(0) {
		l.offset++
	}
	if l.peek(0)|0x20 == 'e' && (l.peek(1) == '+' || l.peek(1) == '-') {
		l.offset += 2
	}
	l.skipWord()
}

// skipQuoted reports whether the string had its closing quote.
func (l *Lexer) skipQuoted(quote byte) bool {
	for l.offset++; l.offset < len(l.source); {
		c := l.source[l.offset]
		if isNewline(c) {
			return false
		}
		l.offset++
		switch {
		case c == quote:
			return true
		case c != '\\' || l.offset == len(l.source):
		case isNewline(l.source[l.offset]):
			l.skipNewline()
		default:
			l.offset++
		}
	}
	return false
}

// skipLongBracket consumes a whole [==[ ... ]==], if one starts here.
func (l *Lexer) skipLongBracket(token *Token) bool {
	width := bracketWidth(l.source[l.offset:], '[')
	if width == 0 {
		return false
	}
	token.Long = true
	for l.offset += width; l.offset < len(l.source); {
		switch c := l.source[l.offset]; {
		case isNewline(c):
			l.skipNewline()
		case c == ']' && bracketWidth(l.source[l.offset:], ']') == width:
			l.offset += width
			return true
		default:
			l.offset++
		}
	}
	token.Unfinished = true
	return true
}

// bracketWidth measures the long bracket that starts text, or returns 0.
func bracketWidth(text string, bracket byte) int {
	if text == "" || text[0] != bracket {
		return 0
	}
	rest := strings.TrimLeft(text[1:], "=")
	if rest == "" || rest[0] != bracket {
		return 0
	}
	return len(text) - len(rest) + 1
}
