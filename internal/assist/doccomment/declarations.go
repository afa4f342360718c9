package doccomment

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A Block is a run of comments in a LuaLS definition file.
type Block struct {
	Comment               // about the statement below
	Type    *Type         // of that statement's variable, from @type
	Module  string        // the name after @meta
	Types   []Declaration // what it declares
}

// A Declaration is a @class, an @alias or an @enum.
type Declaration struct {
	Tag, Name, Description string

	Parents []*Type // of a class
	Fields  []Field
	Calls   []*Type // the ways to call an instance

	Target  *Type // of an alias; nil if it has only choices
	Choices []Item
}

// A Field is a public @field of a class.
type Field struct {
	Member
	Description string
}

// ParseBlock reads comments of a definition file, which are tokens of source.
func ParseBlock(source string, tokens []syntax.Token) (b Block) {
	lines := linesOf(source, tokens)
	if documented := documentation(lines); documented != nil {
		lines = documented
	}
	pending, tags := split(lines) // text that waits for what it describes
	var own []tag
	for i, t := range tags {
		t.style = luaLS
		var class *Declaration
		if n := len(b.Types); n > 0 && b.Types[n-1].Tag == "class" {
			class = &b.Types[n-1]
		}
		// Text between two tags is about the second, unless there is none.
		last := i == len(tags)-1 || !slices.Contains([]string{"class", "alias", "enum", "field"}, tags[i+1].name)
		switch {
		case t.name == "meta":
			b.Module, _ = firstWord(t.rest)
			pending = t.more
		case t.name == "class", t.name == "alias", t.name == "enum":
			var d Declaration
			d, t.more = t.declaration()
			d.Description = Paragraphs(dedent(pending), d.Description)
			if pending = t.more; last {
				d.Description, pending = Paragraphs(d.Description, dedent(pending)), nil
			}
			b.Types = append(b.Types, d)
		case t.name == "field" && class != nil:
			choices, more := t.takeChoices()
			field, public := t.field()
			field.Description = Paragraphs(dedent(pending), field.Description, ChoiceList(choices))
			if pending = more; last {
				field.Description, pending = Paragraphs(field.Description, dedent(pending)), nil
			}
			if public {
				class.Fields = append(class.Fields, field)
			}
		case class != nil && (t.name == "overload" || t.name == "operator" && strings.HasPrefix(t.rest, "call")):
			if call, ok := t.call(); ok {
				class.Calls = append(class.Calls, call)
			}
			pending = append(pending, t.more...)
		case t.name == "type":
			kind, rest, ok := ParseType(t.rest)
			if ok {
				b.Type = kind
			}
			pending = slices.Concat(pending, []line{{text: Item{Type: t.rest, Text: rest}.tidied().Text}}, t.more)
		case !last && slices.Contains(silentTags, t.name):
			pending = append(pending, t.more...)
		default:
			own = append(own, t)
		}
	}
	b.Comment = parseTags(pending, own)
	return b
}

// Paragraphs joins the texts that are not empty.
func Paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}

// ChoiceList returns choices as a list in a description.
func ChoiceList(choices []Item) string {
	var lines []string
	for _, choice := range choices {
		lines = append(lines, strings.TrimSuffix("- "+choice.Type+": "+choice.Text, ": "))
	}
	return strings.Join(lines, "\n")
}

// declaration reads a line such as "@class (exact) Dog: Animal, Pet", and returns
// the lines after it that are no choices.
func (t tag) declaration() (d Declaration, more []line) {
	d.Tag = t.name
	d.Choices, more = t.takeChoices()
	p := typeParser{text: t.rest}
	if p.take("(") {
		p.list(")", func() { p.name() })
	}
	if d.Name = p.name(); p.touches("<") {
		p.list(">", func() { p.member() })
	}
	if d.Tag == "class" && p.take(":") {
		for more := true; more && !p.failed; more = p.take(",") {
			if parent := p.union(); !p.failed {
				d.Parents = append(d.Parents, parent)
			}
		}
	}
	rest := strings.TrimSpace(p.text[p.offset:])
	if target, after, ok := ParseType(rest); ok && d.Tag == "alias" {
		d.Target, rest = target, after
	}
	d.Description = Item{Type: d.Name, Text: rest}.tidied().Text
	return d, more
}

// field reads a line such as "@field public name? string the name".
func (t tag) field() (f Field, public bool) {
	scope, rest := firstWord(strings.Join(strings.Fields(t.rest), " "))
	if _, after := firstWord(rest); after == "" || !slices.Contains([]string{"public", "protected", "private", "package"}, scope) {
		scope, rest = "public", t.rest
	}
	p := typeParser{text: rest}
	f.Member = p.member()
	rest = p.text[p.offset:]
	if kind, after, ok := ParseType(rest); ok && f.Type == nil {
		f.Type, rest = kind, after
	}
	f.Description = Item{Type: t.rest, Text: strings.TrimSpace(rest)}.tidied().Text
	return f, !p.failed && (scope == "public" || scope == "protected")
}

// call reads "@overload fun(x: number): T" or "@operator call(number): T".
func (t tag) call() (*Type, bool) {
	text := t.rest
	if rest, ok := strings.CutPrefix(text, "call"); ok {
		if !strings.HasPrefix(rest, "(") {
			rest = "(...)" + rest
		}
		text = "fun" + rest
	}
	call, _, ok := ParseType(text)
	return call, ok && call.Form == Function
}
