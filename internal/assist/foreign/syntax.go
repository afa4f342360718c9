package foreign

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/lazy"
)

// Syntax explains a syntax error at an offset of source.
func Syntax(source string, offset int) Hint {
	at := placeOf(source, offset)
	if head := colonBlock(at.tokens); head == syntax.For {
		return say(useFor)
	} else if head != syntax.EOF {
		return say(useThen)
	}
	for _, explain := range []func(place) Hint{comment, attribute, number, operator, word, literal, punctuation} {
		if hint := explain(at); hint != (Hint{}) {
			return hint
		}
	}
	return Hint{}
}

// HasColonBlock reports whether source opens a block with a colon, as in Python.
// Lua takes that for a method call, and would wait for more without end.
func HasColonBlock(source string) bool { return colonBlock(placeOf(source, 0).tokens) != syntax.EOF }

// colonBlock returns the keyword of the first such block, or EOF.
func colonBlock(tokens []syntax.Token) (found syntax.Kind) {
	var head syntax.Kind // that awaits its "then" or "do"
	for i, token := range tokens {
		switch token.Kind {
		case syntax.If, syntax.Elseif, syntax.For, syntax.While:
			if found != syntax.EOF {
				return found
			}
			head = token.Kind
		case syntax.Then, syntax.Do, syntax.Function:
			head, found = syntax.EOF, syntax.EOF
		case syntax.Colon:
			if i+1 == len(tokens) || tokens[i+1].Line > token.Line {
				found = head
			}
		}
	}
	return found
}

// A place is the token that an error is about, among its neighbours.
type place struct {
	source string
	tokens []syntax.Token // without comments
	index  int
}

func placeOf(source string, offset int) place {
	tokens := slices.DeleteFunc(syntax.Lua51.Tokens(source), func(t syntax.Token) bool { return t.Kind == syntax.Comment })
	index, _ := slices.BinarySearchFunc(tokens, offset, func(t syntax.Token, offset int) int { return t.End - 1 - offset })
	return place{source, tokens, index}
}

// token returns the one n places on, or EOF past either end.
func (p place) token(n int) syntax.Token {
	if i := p.index + n; i >= 0 && i < len(p.tokens) {
		return p.tokens[i]
	}
	return syntax.Token{Start: len(p.source), End: len(p.source)}
}

func (p place) kind(n int) syntax.Kind { return p.token(n).Kind }
func (p place) text(n int) string      { return p.token(n).Text(p.source) }
func (p place) rest(n int) string      { return p.source[p.token(n).Start:] }

// lineStart counts back to the first token on the line.
func (p place) lineStart() (n int) {
	for p.kind(n-1) != syntax.EOF && p.token(n-1).EndLine == p.token(n).Line {
		n--
	}
	return n
}

// within reports whether the token is part of symbol, which may be several.
func (p place) within(symbol string) bool {
	for n := 0; n > -len(symbol) && p.kind(n) != syntax.EOF; n-- {
		if strings.HasPrefix(p.rest(n), symbol) && p.token(n).Start+len(symbol) > p.token(0).Start {
			return true
		}
	}
	return false
}

// bracket returns the innermost bracket that is open, or EOF.
func (p place) bracket() syntax.Kind {
	for n, depth := -1, 0; p.kind(n) != syntax.EOF; n-- {
		switch kind := p.kind(n); {
		case kind.IsCloser():
			depth++
		case kind.IsOpener() && depth == 0:
			return kind
		case kind.IsOpener():
			depth--
		}
	}
	return syntax.EOF
}

func endsOperand(kind syntax.Kind) bool {
	return kind == syntax.Name || kind == syntax.Number || kind == syntax.String || kind.IsCloser()
}

const useDashes = "a comment starts with --"

func comment(p place) Hint {
	start := p.lineStart()
	switch {
	case p.within("/*"):
		return say("a long comment is written --[[ like this ]]")
	case p.kind(0) == syntax.Hash, strings.HasPrefix(p.rest(start), "# "), strings.HasPrefix(p.rest(start), "//"):
		return say(useDashes)
	case !p.within("//"):
		return Hint{}
	case p.kind(1) == syntax.Slash, p.kind(1) == syntax.Name && p.kind(2) == syntax.Name && p.token(2).Line == p.token(0).Line:
		return say(useDashes)
	}
	return Hint{}
}

func attribute(p place) Hint {
	switch {
	case p.kind(0) != syntax.Less || p.kind(2) != syntax.Greater && p.kind(2) != syntax.GreaterEqual:
	case p.text(1) == "const":
		return lacks("<const>", "leave it out")
	case p.text(1) == "close":
		return lacks("<close>", "leave it out, and close the value yourself")
	}
	return Hint{}
}

var (
	hexFloat     = lazy.Regexp(`^0[xX][[:xdigit:]]*(\.[[:xdigit:]]|\.?[pP][-+]?\d)`)
	otherBase    = lazy.Regexp(`^0([bB][01]+|[oO][0-7]+)$`)
	groupedDigit = lazy.Regexp(`^[\d.]+(_[\d.]+)+$`)
)

func number(p place) Hint {
	switch {
	case p.kind(0) == syntax.Number && hexFloat().MatchString(p.rest(0)),
		p.token(-1).End == p.token(0).Start && hexFloat().MatchString(p.rest(-1)):
		return lacks("hexadecimal fractions", "use math.ldexp").butLuaJITHas()
	case otherBase().MatchString(p.text(0)):
		return lacks("binary or octal numbers", `use tonumber("101", 2) or tonumber("17", 8)`)
	case groupedDigit().MatchString(p.text(0)):
		return lacks("'_' in numbers", "leave it out")
	}
	return Hint{}
}

const fromBit = `, from require "bit"`

// operators has each symbol before those that are part of it.
var operators = []struct{ symbol, use string }{
	{"===", "=="}, {"!==", "~="}, {"!=", "~="}, {"<>", "~="},
	{"//=", "a = math.floor(a / b)"}, {"//", "math.floor(a / b)"},
	{"||=", "a = a or b"}, {"&&", "and"}, {"||", "or"}, {"??", "or"}, {"!", "not"},
	{"**", "^"}, {"++", "a = a + 1"}, {"..=", "a = a .. b"}, {":=", "local a = b"},
	{"+=", "a = a + b"}, {"-=", "a = a - b"}, {"*=", "a = a * b"}, {"/=", "a = a / b"}, {"%=", "a = a % b"}, {"^=", "a = a ^ b"},
	{"=>", "function(x) return y end"}, {"->", "a.b, or function(x) return y end"},
	{"<<", "bit.lshift(a, n)" + fromBit}, {">>", "bit.rshift(a, n)" + fromBit},
	{"&", "bit.band(a, b)" + fromBit}, {"|", "bit.bor(a, b)" + fromBit},
	{"?.", "a and a.b"}, {"?", "test and a or b"},
}

func operator(p place) Hint {
	if p.lineStart() == 0 && (p.kind(0) == syntax.Greater || p.text(0) == "!" && p.kind(1) == syntax.Slash) {
		return Hint{} // part of a prompt or of a command, and no operator
	}
	if p.text(0) == "?" && endsOperand(p.kind(-1)) && strings.Trim(p.rest(0), "? \t") == "" {
		return say("for help, the ? comes first: ?name")
	}
	for _, known := range operators {
		if p.within(known.symbol) {
			return lacks("'"+known.symbol+"'", "use "+known.use)
		}
	}
	switch {
	case p.text(0) == "~" && endsOperand(p.kind(-1)):
		return lacks("'~'", "use bit.bxor(a, b)"+fromBit)
	case p.text(0) == "~":
		return lacks("'~'", "use bit.bnot(a)"+fromBit)
	}
	return Hint{}
}

const (
	useLocal    = "local x = value"
	useFunction = "function name(x) ... end"
	useRequire  = `local name = require "name"`
	usePcall    = "pcall(f) to catch an error, and error(message) to raise one"
)

// words are other languages' keywords, with what to use.
var words = map[string]string{
	"def": useFunction, "func": useFunction, "fn": useFunction, "lambda": "function(x) return y end",
	"let": useLocal, "var": useLocal, "const": useLocal,
	"import": useRequire, "from": useRequire,
	"elif": "elseif", "elsif": "elseif", "unless": "if not",
	"continue": "goto continue, and put ::continue:: at the end of the loop",
	"try":      usePcall, "throw": usePcall, "raise": usePcall,
	"del": "x = nil", "puts": "print(x)", "class": "a table of functions, and setmetatable",
}

func word(p place) Hint {
	switch {
	case p.text(-1) == "print" && (p.kind(0) == syntax.Name || p.kind(0) == syntax.Number):
		return say("a call needs parentheses: print(x)")
	case p.text(0) == "is" && endsOperand(p.kind(-1)):
		return lacks("'is'", "use == or ~=")
	case p.kind(0) == syntax.Assign, p.kind(0) == syntax.Dot, p.kind(-2) == syntax.Dot, p.kind(-2) == syntax.Local:
	case words[p.text(-1)] != "":
		return lacks("'"+p.text(-1)+"'", "use "+words[p.text(-1)])
	}
	// With parentheses after it, this word has passed for a call.
	if first := p.text(p.lineStart()); p.kind(0) == syntax.Then && words[first] == "elseif" {
		return lacks("'"+first+"'", "use elseif")
	}
	return Hint{}
}

func literal(p place) Hint {
	suffix := p.kind(0) == syntax.Colon || p.kind(0) == syntax.Dot || p.kind(0) == syntax.LeftBracket
	switch {
	case p.kind(0) == syntax.Colon && p.bracket() == syntax.LeftBrace && p.kind(2) != syntax.LeftParen,
		p.kind(-1) == syntax.Colon && p.bracket() == syntax.LeftBrace,
		p.kind(-2) == syntax.Colon && p.bracket() == syntax.LeftBrace,
		p.kind(0) == syntax.Assign && p.kind(-1) == syntax.String && p.bracket() == syntax.LeftBrace:
		return say(`a table's fields are written {name = 1, ["any key"] = 2}`)
	case suffix && p.kind(-1) == syntax.String && p.kind(0) != syntax.LeftBracket && p.token(0).End == p.token(1).Start && p.kind(1) == syntax.Name:
		text := p.text(-1)
		if len(text) > 20 || strings.ContainsAny(text, "\r\n") {
			text = `"text"`
		}
		return say("a string needs parentheses before a method: (" + text + "):" + p.text(1) + "()")
	case suffix && p.kind(-1) == syntax.RightBrace:
		return say("a table needs parentheses before a field or method: ({1, 2})[1]")
	case p.kind(0) == syntax.LeftBracket && !endsOperand(p.kind(-1)):
		return say("a list is written with braces: {1, 2, 3}")
	case p.text(0) == "`":
		return say(`a string is written "text", 'text' or [[text]]`)
	}
	return Hint{}
}

const (
	useFor  = "a loop is written for i = 1, 10 do ... end, or for k, v in pairs(t) do ... end"
	useThen = "a block is written if test then ... end, or while test do ... end"
)

func punctuation(p place) Hint {
	head := p.kind(p.lineStart())
	opensBlock := p.kind(0) == syntax.Colon || p.kind(-1) == syntax.Colon || p.kind(0) == syntax.LeftBrace
	switch isTest := head == syntax.If || head == syntax.Elseif || head == syntax.While || head == syntax.Until; {
	case p.kind(0) == syntax.Semicolon && (p.kind(-1) == syntax.Semicolon || p.kind(-1) == syntax.EOF):
		return lacks("empty statement", "leave this ';' out")
	case head == syntax.For && (opensBlock || p.kind(0) == syntax.LeftParen && p.kind(-1) == syntax.For):
		return say(useFor)
	case isTest && p.kind(0) == syntax.Assign && p.inCondition():
		return say("'=' assigns; use == to compare")
	case isTest && opensBlock:
		return say(useThen)
	case p.kind(-1) == syntax.RightParen && opensBlock && (head == syntax.Function || head == syntax.Local):
		return say("a function is written " + useFunction)
	}
	return Hint{}
}

// inCondition reports whether no block has begun on the line, and no table.
func (p place) inCondition() bool {
	for n := p.lineStart(); n < 0; n++ {
		if kind := p.kind(n); kind == syntax.Then || kind == syntax.Do || kind == syntax.LeftBrace {
			return false
		}
	}
	return true
}
