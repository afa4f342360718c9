// Package syntax reads Lua 5.1 source. The lexer turns any text, unfinished
// or wrong, into tokens with byte offsets and never fails. The parser turns
// the same tokens into a tree, or into the error that Lua 5.1 would report.
package syntax

// A Kind is the lexical class of a token.
type Kind uint8

// The kinds of token. "goto" is a Name, since it is still a valid one.
const (
	EOF     Kind = iota
	Illegal      // a character that starts no token, or a broken "[=" bracket
	Comment      // short or long
	Name
	Number // malformed ones too
	String // quoted or long

	And
	Break
	Do
	Else
	Elseif
	End
	False
	For
	Function
	If
	In
	Local
	Nil
	Not
	Or
	Repeat
	Return
	Then
	True
	Until
	While

	Plus         // +
	Minus        // -
	Star         // *
	Slash        // /
	Percent      // %
	Caret        // ^
	Hash         // #
	Concat       // ..
	Equal        // ==
	NotEqual     // ~=
	Less         // <
	LessEqual    // <=
	Greater      // >
	GreaterEqual // >=
	Assign       // =

	LeftParen    // (
	RightParen   // )
	LeftBracket  // [
	RightBracket // ]
	LeftBrace    // {
	RightBrace   // }

	Semicolon   // ;
	Colon       // :
	DoubleColon // ::
	Comma       // ,
	Dot         // .
	Ellipsis    // ...
)

var kindText = [...]string{
	EOF: "<eof>", Illegal: "<illegal>", Comment: "<comment>",
	Name: "<name>", Number: "<number>", String: "<string>",

	And: "and", Break: "break", Do: "do", Else: "else", Elseif: "elseif", End: "end",
	False: "false", For: "for", Function: "function", If: "if", In: "in", Local: "local",
	Nil: "nil", Not: "not", Or: "or", Repeat: "repeat", Return: "return", Then: "then",
	True: "true", Until: "until", While: "while",

	Plus: "+", Minus: "-", Star: "*", Slash: "/", Percent: "%", Caret: "^", Hash: "#",
	Concat: "..", Equal: "==", NotEqual: "~=", Less: "<", LessEqual: "<=",
	Greater: ">", GreaterEqual: ">=", Assign: "=",

	LeftParen: "(", RightParen: ")", LeftBracket: "[", RightBracket: "]",
	LeftBrace: "{", RightBrace: "}",

	Semicolon: ";", Colon: ":", DoubleColon: "::", Comma: ",", Dot: ".", Ellipsis: "...",
}

// String returns the kind's spelling, or a placeholder such as "<name>".
func (k Kind) String() string { return kindText[k] }

// IsKeyword reports whether k is a reserved word; nil, true and false are.
func (k Kind) IsKeyword() bool { return And <= k && k <= While }

// IsOperator reports whether k is a symbolic operator or "=".
func (k Kind) IsOperator() bool { return Plus <= k && k <= Assign }

// IsOpener reports whether k is "(", "[" or "{".
func (k Kind) IsOpener() bool { return k == LeftParen || k == LeftBracket || k == LeftBrace }

// IsCloser reports whether k is ")", "]" or "}". Its opener is k-1.
func (k Kind) IsCloser() bool { return k == RightParen || k == RightBracket || k == RightBrace }

// A Token is the text source[Start:End].
type Token struct {
	Kind Kind
	// Long marks a string or comment in long brackets.
	Long bool
	// Unfinished marks a string or long comment that lacks its closing
	// delimiter. A quoted string then stops at the end of its line.
	Unfinished bool
	dialect    Dialect // says what its escapes mean

	Start, End    int // byte offsets
	Line, EndLine int // of Start and of End, counted from 1
}

// Text returns the token as it is written in source.
func (t Token) Text(source string) string { return source[t.Start:t.End] }

// Keywords returns the reserved words in alphabetical order.
func Keywords() []string {
	return append([]string(nil), kindText[And:While+1]...)
}

// IsName reports whether s can name a variable, or a field after a dot.
func IsName(s string) bool {
	if s == "" || isDigit(s[0]) {
		return false
	}
	for i := range len(s) {
		if !IsNameByte(s[i]) {
			return false
		}
	}
	return wordKind(s) == Name
}

// IsNameByte reports whether c is an ASCII letter, a digit or an underscore.
func IsNameByte(c byte) bool {
	return c|0x20-'a' < 26 || isDigit(c) || c == '_'
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isNewline(c byte) bool { return c == '\n' || c == '\r' }

// wordKind tells keywords from names.
func wordKind(word string) Kind {
	switch word {
	case "and":
		return And
	case "break":
		return Break
	case "do":
		return Do
	case "else":
		return Else
	case "elseif":
		return Elseif
	case "end":
		return End
	case "false":
		return False
	case "for":
		return For
	case "function":
		return Function
	case "if":
		return If
	case "in":
		return In
	case "local":
		return Local
	case "nil":
		return Nil
	case "not":
		return Not
	case "or":
		return Or
	case "repeat":
		return Repeat
	case "return":
		return Return
	case "then":
		return Then
	case "true":
		return True
	case "until":
		return Until
	case "while":
		return While
	}
	return Name
}
