package doccomment

import (
	"strings"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A Form is one of the ways in which LuaLS writes a type.
type Form int

// The forms, with the fields of Type that each fills in.
const (
	Named    Form = iota // Name, and the Parts of table<K, V>
	Literal              // "r", 1
	Array                // Parts[0][]
	Tuple                // [Parts]
	Union                // Parts[0]|Parts[1], and Parts[0]?
	Function             // fun(Members): Parts
	Record               // {Members}
)

// A Type is a type as LuaLS writes it.
type Type struct {
	Form    Form
	Text    string
	Name    string
	Parts   []*Type
	Members []Member
}

// A Member is a parameter of a function type, or a field of a record.
type Member struct {
	Name string // empty for a key such as [integer]
	Type *Type  // may be nil
}

// maxNesting keeps a hostile line from using up the stack.
const maxNesting = 50

// ParseType reads the type that text starts with, and returns what follows it.
func ParseType(text string) (t *Type, rest string, ok bool) {
	p := typeParser{text: text}
	t = p.union()
	rest = text[p.offset:]
	return t, strings.TrimSpace(rest), !p.failed && (rest == "" || strings.ContainsRune(" \t,#@:", rune(rest[0])))
}

type typeParser struct {
	text          string
	offset, depth int
	failed        bool
}

// take consumes a mark, and the space before it, if it is next.
func (p *typeParser) take(mark string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(p.text[p.offset:], " \t"), mark)
	if ok && !p.failed {
		p.offset = len(p.text) - len(rest)
	}
	return ok && !p.failed
}

// touches is take for a mark with no space before it.
func (p *typeParser) touches(mark string) bool {
	return strings.HasPrefix(p.text[p.offset:], mark) && p.take(mark)
}

func (p *typeParser) expect(mark string) { p.failed = !p.take(mark) }

// list reads items with commas between them, and then the closing mark.
func (p *typeParser) list(closer string, item func()) {
	for !p.failed && !p.take(closer) {
		if item(); !p.take(",") && !p.take(";") {
			p.expect(closer)
			return
		}
	}
}

func (p *typeParser) union() *Type {
	if p.depth++; p.depth > maxNesting {
		p.failed = true
		return &Type{}
	}
	defer func() { p.depth-- }()
	p.take("")
	start := p.offset
	t := p.suffixed()
	for p.take("|") {
		if t.Form != Union {
			t = &Type{Form: Union, Parts: []*Type{t}}
		}
		t.Parts = append(t.Parts, p.suffixed())
	}
	t.Text = p.text[start:p.offset]
	return t
}

func (p *typeParser) suffixed() *Type {
	p.take("")
	start := p.offset
	t := p.primary()
	for range maxNesting {
		switch t.Text = p.text[start:p.offset]; {
		case p.touches("[]"):
			t = &Type{Form: Array, Parts: []*Type{t}}
		case p.touches("?"):
			t = &Type{Form: Union, Parts: []*Type{t, {Name: "nil", Text: "nil"}}}
		default:
			return t
		}
	}
	return t
}

func (p *typeParser) primary() *Type {
	t := &Type{}
	part := func() { t.Parts = append(t.Parts, p.union()) }
	switch {
	case p.take("("):
		t = p.union()
		p.expect(")")
	case p.take("{"):
		t.Form = Record
		p.list("}", func() { t.Members = append(t.Members, p.member()) })
	case p.take("["):
		t.Form = Tuple
		p.list("]", part)
	case p.take(`"`), p.take("'"), p.take("`"):
		length := strings.IndexByte(p.text[p.offset:], p.text[p.offset-1])
		t.Form, p.offset, p.failed = Literal, p.offset+length+1, length < 0
	case p.take("async fun"), strings.HasPrefix(p.text[p.offset:], "fun(") && p.take("fun"), strings.HasPrefix(p.text[p.offset:], "fun<") && p.take("fun"):
		return p.function()
	default:
		t.Name = p.name()
		if p.failed = p.failed || t.Name == ""; !p.failed && strings.ContainsRune("-0123456789", rune(t.Name[0])) {
			t.Form = Literal
		}
		if p.touches("<") {
			p.list(">", part)
		}
	}
	return t
}

// name reads a word such as "love.Image", "file*" or "...".
func (p *typeParser) name() string {
	p.take("")
	start := p.offset
	for ; p.offset < len(p.text); p.offset++ {
		if c := p.text[p.offset]; !syntax.IsNameByte(c) && c < utf8.RuneSelf && !strings.ContainsRune(".*-", rune(c)) {
			break
		}
	}
	name := p.text[start:p.offset]
	if strings.Trim(name, "-*") == "" || strings.HasSuffix(name, ".") && !strings.HasSuffix(name, "...") {
		p.offset = start
		return "" // a dash, or the end of a sentence
	}
	return name
}

func (p *typeParser) member() (m Member) {
	if p.take("[") {
		if key := p.union(); key.Form == Literal && strings.ContainsAny(key.Text[:min(len(key.Text), 1)], `"'`) && !p.failed {
			m.Name = key.Text[1 : len(key.Text)-1]
		}
		p.expect("]")
	} else {
		m.Name = p.name()
		p.failed = p.failed || m.Name == ""
	}
	if p.take("?"); p.take(":") {
		m.Type = p.union()
	}
	return m
}

func (p *typeParser) function() *Type {
	t := &Type{Form: Function}
	if p.take("<") {
		p.list(">", func() { p.member() })
	}
	p.expect("(")
	p.list(")", func() { t.Members = append(t.Members, p.member()) })
	if !p.take(":") {
		return t
	}
	result := func() {
		before := *p
		if p.name(); !(p.touches(":") || p.touches("?:")) { // a result may have a name
			*p = before
		}
		t.Parts = append(t.Parts, p.union())
	}
	if p.take(""); strings.HasPrefix(p.text[p.offset:], "(") {
		// The parentheses hold a list, unless they start a type such as "(a|b)[]".
		inside := p.text[p.offset+1:]
		after := inside[outside(inside, func(i int) bool { return inside[i] == ')' }):]
		if !strings.ContainsAny(after[:min(len(after), 2)], "[?|") && p.take("(") {
			p.list(")", result)
			return t
		}
	}
	// Inside other brackets, a comma belongs to those.
	for result(); p.depth == 1 && p.take(","); {
		result()
	}
	return t
}
