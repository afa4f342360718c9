package syntax

import "unicode/utf8"

// A Lexer yields the tokens of one source text in order.
type Lexer struct {
	dialect Dialect
	source  string
	stream  *stream // nil if source is whole
	offset  int
	line    int
}

// NewLexer returns a lexer for code of any dialect. The escapes in its strings
// mean what they do in Lua 5.1.
func NewLexer(source string) *Lexer { return anyDialect.NewLexer(source) }

// Tokens is Dialect.Tokens for code of any dialect.
func Tokens(source string) []Token { return anyDialect.Tokens(source) }

// NewLexer returns a lexer at the start of source.
func (d Dialect) NewLexer(source string) *Lexer {
	return &Lexer{dialect: d, source: source, line: 1}
}

// Tokens returns every token of source, with comments and without the EOF.
func (d Dialect) Tokens(source string) []Token {
	tokens := make([]Token, 0, len(source)/4)
	lexer := d.NewLexer(source)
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
	*token = Token{dialect: l.dialect, Start: l.offset, Line: l.line}
	if l.has(l.offset) {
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
	case l.isNameByte(c):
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
	for !utf8.FullRuneInString(l.source[l.offset-1:]) && l.fill(len(l.source)) {
	}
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

// has reports whether the source has a byte at index.
func (l *Lexer) has(index int) bool { return index < len(l.source) || l.fill(index) }

func (l *Lexer) isNameByte(c byte) bool {
	return IsNameByte(c) || c >= utf8.RuneSelf && l.dialect.hasLuaJITTokens()
}

// peek returns the byte n past the current one, or 0 beyond the end.
func (l *Lexer) peek(n int) byte {
	if i := l.offset + n; l.has(i) {
		return l.source[i]
	}
	return 0
}

func (l *Lexer) skipSpace() {
	for l.has(l.offset) {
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
	l.has(l.offset + 1)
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
	for l.has(l.offset) && !isNewline(l.source[l.offset]) {
		l.offset++
	}
}

func (l *Lexer) skipWord() {
	i := l.offset
	for l.has(i) && l.isNameByte(l.source[i]) {
		i++
	}
	l.offset = i
}

// skipNumber takes everything that touches a numeral, so "3x" and "1..2" are
// each one malformed number.
func (l *Lexer) skipNumber() {
	if l.dialect.hasLuaJITTokens() {
		l.skipLuaJITNumber()
		return
	}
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
	for l.offset++; l.has(l.offset); {
		c := l.source[l.offset]
		if isNewline(c) {
			return false
		}
		l.offset++
		switch {
		case c == quote:
			return true
		case c != '\\' || !l.has(l.offset):
		case l.source[l.offset] == 'z' && l.dialect.hasLuaJITTokens():
			l.offset++
			l.skipSpace()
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
	width := l.bracketWidth('[')
	if width == 0 {
		return false
	}
	token.Long = true
	for l.offset += width; l.has(l.offset); {
		switch c := l.source[l.offset]; {
		case isNewline(c):
			l.skipNewline()
		case c == ']' && l.bracketWidth(']') == width:
			l.offset += width
			return true
		default:
			l.offset++
		}
	}
	token.Unfinished = true
	return true
}

// bracketWidth measures the long bracket that starts here, or returns 0.
func (l *Lexer) bracketWidth(bracket byte) int {
	if l.peek(0) != bracket {
		return 0
	}
	n := 1
	for l.peek(n) == '=' {
		n++
	}
	if l.peek(n) != bracket {
		return 0
	}
	return n + 1
}
