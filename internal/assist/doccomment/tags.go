package doccomment

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// A tag is a line such as "@tparam[opt=1] int n a count", and those that follow it.
type tag struct {
	name, modifiers, rest string
	style                 style
	more                  []line
}

// A style is what the dashes before a tag say of its author's tool.
type style int

const (
	ldoc   style = iota // "-- @param name text"
	either              // "--- @param"
	luaLS               // "---@param name type text"
)

// tag takes the line apart. The name is empty if it starts no tag.
func (l line) tag() tag {
	rest, ok := strings.CutPrefix(strings.TrimSpace(l.text), "@")
	if !ok {
		return tag{}
	}
	n := 0
	for n < len(rest) && syntax.IsNameByte(rest[n]) {
		n++
	}
	t := tag{name: rest[:n]}
	if rest = rest[n:]; strings.HasPrefix(rest, "[") {
		end := closing(rest)
		t.modifiers, rest = rest[1:end], rest[min(end+1, len(rest)):]
	}
	t.rest = strings.TrimLeft(rest, ": \t")
	if l.marked && l.tight {
		t.style = luaLS
	} else if l.marked {
		t.style = either
	}
	return t
}

func (l line) startsTag() bool { return l.tag().name != "" }

// split returns the lines before the first tag, and the tags.
func split(lines []line) (head []line, tags []tag) {
	for _, l := range lines {
		switch t := l.tag(); {
		case t.name != "":
			tags = append(tags, t)
		case tags == nil:
			head = append(head, l)
		default:
			tags[len(tags)-1].more = append(tags[len(tags)-1].more, l)
		}
	}
	return head, tags
}

var (
	parameterTags = []string{"param", "tparam", "array", "bool", "func", "int", "number", "string", "tab", "thread", "vararg"}
	resultTags    = []string{"return", "returns", "ret", "treturn"}
	textTags      = []string{
		"deprecated", "error", "example", "field", "fixme", "note", "overload", "raise", "raises", "see", "tfield", "throws", "todo", "usage", "warning",
	}
)

func (t tag) isKnown() bool {
	return slices.Contains(slices.Concat(parameterTags, resultTags, textTags, silentTags), t.name)
}

// silentTags say nothing that a reader at the prompt needs, and take one line.
var silentTags = []string{
	"alias", "as", "async", "author", "cast", "charset", "class", "classmod", "constructor", "copyright", "diagnostic", "enum",
	"export", "function", "generic", "license", "lfunction", "local", "meta", "module", "name", "nodiscard", "operator",
	"package", "pragma", "private", "protected", "public", "release", "script", "section", "set", "source", "static",
	"submodule", "table", "type", "version", "within",
}

// bareTags are the silent ones that take no argument, so the rest of their line is prose.
var bareTags = []string{"async", "constructor", "local", "nodiscard", "private", "protected", "public", "static"}

func parseTags(head []line, tags []tag) Comment {
	var c Comment
	c.describe(head)
	for _, t := range tags {
		c.describe(c.add(t))
	}
	return c
}

// describe adds a paragraph to the description.
func (c *Comment) describe(lines []line) {
	c.Description = Paragraphs(c.Description, withoutReferences(dedent(lines)))
}

// add reads a tag, and returns the lines after it that are not about it.
func (c *Comment) add(t tag) (description []line) {
	switch {
	case slices.Contains(parameterTags, t.name):
		description = t.takeDescription()
		c.Parameters = append(c.Parameters, t.parameter())
	case slices.Contains(resultTags, t.name):
		description = t.takeDescription()
		c.Returns = append(c.Returns, t.results()...)
	case t.name == "field", t.name == "tfield":
		return t.takeDescription()
	case t.name == "usage", t.name == "example":
		c.Usage = append(c.Usage, strings.Trim(t.rest+"\n"+dedent(t.more), "\n"))
	case t.name == "overload":
		if overload, _, ok := ParseType(t.rest); ok && overload.Form == Function {
			c.Overloads = append(c.Overloads, overload)
		}
		return t.more
	default:
		c.OfModule = c.OfModule || isModuleTag(t.name) && t.name != "section"
		if slices.Contains(silentTags, t.name) {
			_, description = t.takeChoices()
			if t.rest != "" && slices.Contains(bareTags, t.name) {
				description = slices.Insert(description, 0, line{text: strings.TrimLeft(t.rest, "#- ")})
			}
			return description
		}
		if t.style != ldoc && (t.name == "deprecated" || t.name == "see") {
			description, t.more = t.more, nil
		}
		c.Notes = append(c.Notes, strings.TrimSpace(noteHeading(t.name)+" "+t.text()))
	}
	return description
}

func noteHeading(tag string) string {
	switch tag {
	case "see":
		return "See also:"
	case "raise", "raises", "throws":
		return "Raises:"
	case "error":
		return "On failure, returns nil and:"
	case "deprecated":
		return "Deprecated."
	}
	return strings.ToUpper(tag[:1]) + tag[1:] + ":"
}

// takeDescription removes and returns what follows a blank line in LuaLS's style,
// where the description may come after the tags.
func (t *tag) takeDescription() (description []line) {
	if i := slices.IndexFunc(t.more, func(l line) bool { return l.text == "" }); i >= 0 && t.style != ldoc &&
		!slices.ContainsFunc(t.more[i:], line.isChoice) {
		t.more, description = t.more[:i], t.more[i:]
	}
	return description
}

func (l line) isChoice() bool { return l.marked && strings.HasPrefix(strings.TrimSpace(l.text), "|") }

// takeChoices reads lines such as `| "r" # read`, and returns the others too.
func (t tag) takeChoices() (choices []Item, others []line) {
	for _, l := range t.more {
		choice, rest, ok := ParseType(strings.TrimLeft(l.text, "|>+ \t"))
		if !ok || !l.isChoice() {
			others = append(others, l)
			continue
		}
		item := Item{Type: choice.Text, Text: rest}.tidied()
		if strings.HasPrefix(item.Type, `'"`) || strings.HasPrefix(item.Type, "`") {
			item.Type = item.Type[1 : len(item.Type)-1] // these quote code
		}
		choices = append(choices, item)
	}
	return choices, others
}

// text returns all that the tag says, on one line.
func (t tag) text() string {
	words := strings.Fields(t.rest)
	for _, l := range t.more {
		words = append(words, strings.Fields(l.text)...)
	}
	return withoutReferences(strings.Join(words, " "))
}

func (t tag) parameter() (item Item) {
	item.Choices, t.more = t.takeChoices()
	text := t.text()
	switch t.name {
	case "param":
		item.Name, item.Text = firstWord(text)
		item.Name, item.Optional = strings.CutSuffix(item.Name, "?")
		if item.Optional || t.startsWithType(item.Text) {
			item.Type, item.Text = cutType(item.Text)
		}
	case "vararg":
		item.Name = "..."
		item.Type, item.Text = cutType(text)
	case "tparam":
		item.Type, text = firstWord(text)
		item.Name, item.Text = firstWord(text)
	default:
		item.Type = typeOfTag(t.name)
		item.Name, item.Text = firstWord(text)
	}
	return t.modified(item).tidied()
}

// results reads one result, or LuaLS's list of them: "boolean ok, string? err".
func (t tag) results() (items []Item) {
	var choices []Item
	choices, t.more = t.takeChoices()
	text := t.text()
	switch {
	case t.name == "treturn":
		kind, rest := firstWord(text)
		items = []Item{{Type: kind, Text: rest}}
	case !t.startsWithType(text) && (t.style == ldoc || len(resultList(text)) == 1):
		items = []Item{{Text: text}}
	default:
		items = resultList(text)
	}
	items[len(items)-1].Choices = choices
	for i, item := range items {
		if name, rest := firstWord(item.Text); syntax.IsName(name) && strings.HasPrefix(rest, "#") {
			item.Name, item.Text = name, rest
		}
		items[i] = t.modified(item).tidied()
	}
	return items
}

func resultList(text string) []Item {
	kind, rest := cutType(text)
	name, next, listed := strings.Cut(rest, ",")
	name, next = strings.TrimSpace(name), strings.TrimSpace(next)
	if listed && (name == "" || syntax.IsName(name)) && looksLikeType(text) && looksLikeType(next) {
		return append([]Item{{Type: kind, Text: name}}, resultList(next)...)
	}
	return []Item{{Type: kind, Text: rest}}
}

// modified applies LDoc's modifiers, as in "[type=number,opt=1]".
func (t tag) modified(item Item) Item {
	for rest := t.modifiers; rest != ""; {
		end := outside(rest, func(i int) bool { return rest[i] == ',' })
		key, value, _ := strings.Cut(rest[:end], "=")
		switch key, value = strings.TrimSpace(key), strings.TrimSpace(value); key {
		case "opt", "optchain":
			item.Optional, item.Default = true, value
		case "type":
			item.Type = value
		}
		rest = rest[min(end+1, len(rest)):]
	}
	return item
}

// tidied drops the marks that may part a name or type from its text.
func (item Item) tidied() Item {
	item.Name = strings.TrimSuffix(item.Name, ":")
	for _, mark := range [...]string{"#", "@", "-- ", "- ", ": "} {
		if text, ok := strings.CutPrefix(item.Text, mark); ok && (item.Type != "" || mark == "- " || strings.HasPrefix(text, " ")) {
			item.Text = strings.TrimSpace(text)
		}
	}
	return item
}

func typeOfTag(tag string) string {
	switch tag {
	case "bool":
		return "boolean"
	case "func":
		return "function"
	case "int":
		return "integer"
	case "tab":
		return "table"
	}
	return tag
}
