// Package doccomment reads documentation comments in the styles of LDoc and of
// the Lua language server, LuaLS.
package doccomment

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// A Comment is the documentation above a function or a variable.
type Comment struct {
	Description string
	Parameters  []Item
	Returns     []Item
	Overloads   []*Type // other ways to call it
	Usage       []string
	Notes       []string // such as "Deprecated." and "See also: ..."

	OfModule bool // it is about a whole module
}

// DescribesCall reports whether there is a comment, and it has parameters or results.
func (c *Comment) DescribesCall() bool { return c != nil && len(c.Parameters)+len(c.Returns) > 0 }

// An Item documents a parameter, a result or a field. Any part may be empty.
type Item struct {
	Name, Type, Text string
	Optional         bool
	Default          string
	Choices          []Item // the values that it may have, each as a Type and a Text
}

// A line is one line of a comment.
type line struct {
	text    string // without the dashes around it
	marked  bool   // it starts with a third dash
	tight   bool   // no space follows the dashes
	inBlock bool   // it is in long brackets
}

// Parse reads the comments above a function, which are tokens of source.
func Parse(source string, tokens []syntax.Token, parameters []string) Comment {
	lines := linesOf(source, tokens)
	// What comes before a module's or section's tag is about that.
	for i, l := range slices.Backward(lines) {
		if isModuleTag(l.tag().name) {
			lines = lines[i+1:]
			break
		}
	}
	head, tags := split(documentation(lines))
	for i, t := range tags {
		// A project can tell LDoc that its own tag, as in "@array2d grid", is a type.
		if name, _ := firstWord(t.rest); slices.Contains(parameters, name) && !t.isKnown() {
			tags[i].name, tags[i].rest = "tparam", t.name+" "+t.rest
		}
	}
	return parseTags(head, tags)
}

// ParseHeader reads the comments that a file starts with.
func ParseHeader(source string, tokens []syntax.Token) Comment {
	return parseTags(split(documentation(linesOf(source, tokens))))
}

func isModuleTag(tag string) bool {
	return tag == "module" || tag == "classmod" || tag == "script" || tag == "submodule" || tag == "section"
}

func linesOf(source string, tokens []syntax.Token) (lines []line) {
	for _, token := range tokens {
		start, end := token.Body(source)
		body := textfile.UTF8(source[start:end])
		if !token.Long {
			lines = append(lines, stripped(body))
			continue
		}
		if isCode(body) {
			continue
		}
		for i, text := range textfile.Lines(body) {
			// Inside the brackets, one dash starts an item of a list or a number.
			l := line{text: strings.TrimRight(text, " \t")}
			if trimmed := strings.TrimLeft(l.text, " \t"); i == 0 || strings.Trim(trimmed, "-") == "" || strings.HasPrefix(text, "--") && !isOption(text) {
				l = stripped(trimmed)
			}
			if l.inBlock = true; l.startsTag() {
				l.marked = strings.HasPrefix(text, "---") // two dashes here are none outside
			}
			lines = append(lines, l)
		}
	}
	return lines
}

// isOption tells "--verbose" in a block from a line that repeats the comment's dashes.
func isOption(text string) bool { return len(text) > 2 && 'a' <= text[2] && text[2] <= 'z' }

// isCode reports whether a block holds Lua that has been switched off.
func isCode(body string) bool {
	tokens := syntax.Tokens(body)
	if !slices.ContainsFunc(tokens, func(t syntax.Token) bool { return t.Kind == syntax.Assign || t.Kind == syntax.LeftParen }) {
		return false
	}
	_, err := syntax.Lua51.Parse(body, func() {})
	return err == nil && !strings.HasPrefix(body, "-")
}

func stripped(body string) line {
	text := strings.TrimRight(strings.TrimLeft(body, "-"), " \t")
	if strings.HasSuffix(text, " --") || strings.HasSuffix(text, "---") {
		text = strings.TrimRight(text, "- ")
	}
	return line{text: strings.TrimPrefix(text, " "), marked: strings.HasPrefix(body, "-"), tight: !strings.HasPrefix(text, " ")}
}

// documentation returns the lines from the first that has a third dash. Lines
// before that count only if it is a tag or a closing rule, and a comment with no
// third dash only if it has tags.
func documentation(lines []line) []line {
	hasText := func(l line) bool { return l.text != "" }
	first := slices.IndexFunc(lines, func(l line) bool { return l.marked })
	if first < 0 {
		if slices.ContainsFunc(lines, line.startsTag) {
			return lines
		}
		return nil
	}
	if lines[first].inBlock && first > 0 && lines[first-1].inBlock {
		return lines
	}
	if next := slices.IndexFunc(lines[first:], hasText); next < 0 || lines[first+next].startsTag() || slices.ContainsFunc(lines[:first], line.startsTag) {
		return lines
	}
	return lines[first:]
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
func dedent(lines []line) string {
	margin := -1
	for _, l := range lines {
		if indent := len(l.text) - len(strings.TrimLeft(l.text, " \t")); l.text != "" && (margin < 0 || indent < margin) {
			margin = indent
		}
	}
	var out strings.Builder
	for _, l := range lines {
		if l.text != "" {
			out.WriteString(l.text[margin:])
		}
		out.WriteByte('\n')
	}
	return strings.Trim(out.String(), "\n")
}
