package source

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// A Comment is the documentation above a function.
type Comment struct {
	Description string
	Parameters  []Item
	Returns     []Item
	Usage       []string
	Notes       []string // such as "Deprecated." and "See also: ..."

	module  bool   // it is about a whole module
	tagLead string // what precedes its first tag, after "--"
}

// An Item documents a parameter or a result. Any part may be empty.
type Item struct {
	Name, Type, Text string
	Optional         bool
	Default          string
}

func parseComment(text string, tokens []syntax.Token) Comment {
	lines := commentLines(text, tokens)
	// What comes before a module's or section's tag is about that.
	for i, line := range slices.Backward(lines) {
		if tag, _, _ := splitTag(strings.TrimLeft(line, "-")); isModuleTag(tag) {
			lines = lines[i+1:]
			break
		}
	}
	return parseTags(lines)
}

func isModuleTag(tag string) bool {
	return tag == "module" || tag == "classmod" || tag == "script" || tag == "submodule" || tag == "section"
}

// commentLines returns the lines without their "--" or long brackets.
func commentLines(text string, tokens []syntax.Token) []string {
	var lines []string
	for _, token := range tokens {
		start, end := token.Body(text)
		body := textfile.UTF8(text[start:end])
		if token.Long {
			lines = append(lines, textfile.Lines(body)...)
		} else {
			lines = append(lines, body)
		}
	}
	return lines
}

// documentation returns the lines from the first that has a third dash, without
// their dashes. Ordinary comments count only if they have tags.
func documentation(lines []string) []string {
	first := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "-") })
	if first < 0 {
		if !slices.ContainsFunc(lines, startsTag) {
			return nil
		}
	} else if !startsTag(strings.TrimLeft(lines[first], "-")) {
		lines = lines[first:]
	}
	cleaned := make([]string, len(lines))
	for i, line := range lines {
		line = strings.TrimRight(strings.TrimLeft(line, "-"), " \t")
		if strings.HasSuffix(line, " --") || strings.HasSuffix(line, "---") {
			line = strings.TrimRight(line, "- ")
		}
		cleaned[i] = strings.TrimPrefix(line, " ")
	}
	return cleaned
}

// splitTag takes apart a line such as "@tparam[opt=1] int n a count".
func splitTag(line string) (tag, modifier, rest string) {
	rest, ok := strings.CutPrefix(strings.TrimSpace(line), "@")
	if !ok {
		return "", "", line
	}
	n := 0
	for n < len(rest) && syntax.IsNameByte(rest[n]) {
		n++
	}
	tag, rest = rest[:n], rest[n:]
	if strings.HasPrefix(rest, "[") {
		modifier, rest, _ = strings.Cut(rest[1:], "]")
	}
	return tag, modifier, strings.TrimLeft(rest, ": \t")
}

func startsTag(line string) bool {
	tag, _, _ := splitTag(line)
	return tag != ""
}

func parseTags(lines []string) Comment {
	var c Comment
	if i := slices.IndexFunc(lines, func(line string) bool { return startsTag(strings.TrimLeft(line, "-")) }); i >= 0 {
		c.tagLead, _, _ = strings.Cut(lines[i], "@")
	}
	lines = documentation(lines)
	// takeText removes the lines up to the next tag.
	takeText := func() []string {
		n := slices.IndexFunc(lines, startsTag)
		if n < 0 {
			n = len(lines)
		}
		text := lines[:n]
		lines = lines[n:]
		return text
	}
	c.Description = withoutReferences(dedent(takeText()))
	for len(lines) > 0 {
		line := lines[0]
		lines = lines[1:]
		c.addTag(line, takeText())
	}
	return c
}

func (c *Comment) addTag(line string, more []string) {
	tag, modifier, rest := splitTag(line)
	text := withoutReferences(strings.Join(strings.Fields(rest+" "+strings.Join(more, " ")), " "))
	var item Item
	switch tag {
	case "param":
		item.Name, item.Text = firstWord(text)
		if name, optional := strings.CutSuffix(item.Name, "?"); optional || c.startsWithType(item.Text) {
			item.Name, item.Optional = name, optional
			item.Type, item.Text = firstWord(item.Text)
		}
	case "tparam", "array", "bool", "func", "int", "number", "string", "tab", "thread", "vararg":
		item.Type = typeOfTag(tag)
		if tag == "tparam" || tag == "vararg" {
			item.Type, text = firstWord(text)
		}
		if item.Name, item.Text = "...", text; tag != "vararg" {
			item.Name, item.Text = firstWord(text)
		}
	case "return", "returns", "ret", "treturn":
		if item.Text = text; tag == "treturn" || c.startsWithType(text) {
			item.Type, item.Text = firstWord(text)
		}
		c.Returns = append(c.Returns, item.tidied())
		return
	default:
		c.addNote(tag, text, strings.Trim(rest+"\n"+dedent(more), "\n"))
		return
	}
	if option, value, _ := strings.Cut(modifier, "="); strings.HasPrefix(option, "opt") {
		item.Optional, item.Default = true, value
	}
	c.Parameters = append(c.Parameters, item.tidied())
}

func (c *Comment) addNote(tag, text, verbatim string) {
	switch tag {
	case "usage":
		c.Usage = append(c.Usage, verbatim)
	case "see":
		c.Notes = append(c.Notes, "See also: "+text)
	case "raise":
		c.Notes = append(c.Notes, "Raises: "+text)
	case "deprecated":
		c.Notes = append(c.Notes, strings.TrimSpace("Deprecated. "+text))
	}
	c.module = c.module || isModuleTag(tag) && tag != "section"
}

// tidied drops the marks that may part a name or type from its text.
func (item Item) tidied() Item {
	item.Name = strings.TrimSuffix(item.Name, ":")
	item.Text = strings.TrimPrefix(strings.TrimPrefix(item.Text, "# "), "- ")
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

// startsWithType tells LuaLS's "@param name type text" from LDoc's "@param name
// text". The first is written "---@param". After "--- @param", which may be either,
// the name of a Lua type decides; after "-- @param", one that stands alone.
func (c *Comment) startsWithType(text string) bool {
	word, rest := firstWord(text)
	word, _, _ = strings.Cut(word, "|")
	switch strings.TrimRight(word, "?[]") {
	case "any", "boolean", "function", "integer", "number", "string", "table":
		return strings.HasPrefix(c.tagLead, "-") || rest == "" || strings.HasPrefix(rest, "#")
	case "a", "an", "the":
		return false
	}
	return c.tagLead == "-"
}

// firstWord splits off a name or a type. A type may hold spaces, as in
// "fun(a: string): number" and "string | nil".
func firstWord(text string) (word, rest string) {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(', '<', '{', '[':
			depth++
		case ')', '>', '}', ']':
			depth--
		case ' ':
			word, rest = text[:i], text[i+1:]
			if depth <= 0 && !strings.HasSuffix(word, "|") && !strings.HasSuffix(word, "):") && !strings.HasPrefix(rest, "|") {
				return word, rest
			}
		}
	}
	return text, ""
}

// withoutReferences turns LDoc's "@{target}" and "@{target|text}" into text.
func withoutReferences(text string) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, "@{")
		reference, rest, closed := strings.Cut(after, "}")
		if !found || !closed {
			return out.String() + text
		}
		out.WriteString(before + reference[strings.Index(reference, "|")+1:])
		text = rest
	}
}

// dedent joins lines without the indentation that they all share.
func dedent(lines []string) string {
	margin := -1
	for _, line := range lines {
		if indent := len(line) - len(strings.TrimLeft(line, " \t")); line != "" && (margin < 0 || indent < margin) {
			margin = indent
		}
	}
	var out strings.Builder
	for _, line := range lines {
		if line != "" {
			out.WriteString(line[margin:])
		}
		out.WriteByte('\n')
	}
	return strings.Trim(out.String(), "\n")
}
