package doccomment

import (
	"slices"
	"strings"
	"unicode"
)

var (
	luaTypes = []string{"any", "boolean", "function", "integer", "lightuserdata", "nil", "number", "self", "string", "table", "thread", "unknown", "userdata"}
	// These start a sentence, or show that the word before them did.
	openers = []string{"a", "an", "the", "true", "false", "if", "whether", "returns", "either", "how", "what", "new", "all", "nothing"}
	joiners = []string{"of", "that", "which", "for", "to", "in", "with", "from", "is", "are", "as", "by"}
)

// startsWithType tells LuaLS's "@param name type text" from LDoc's "@param name
// text". Where the dashes leave that open, the look of the first word decides.
func (t tag) startsWithType(text string) bool {
	kind, rest, ok := ParseType(text)
	switch {
	case !ok || strings.Contains(t.modifiers, "type"):
		return false
	case t.style == luaLS:
		return !slices.Contains(openers[:3], kind.Text)
	case t.style == either:
		return looksLikeType(text)
	}
	word, _, _ := strings.Cut(strings.TrimRight(kind.Text, "?[]"), "|")
	return kind.Form == Function || kind.Form == Named && len(kind.Parts) > 0 ||
		slices.Contains(luaTypes, word) && word != "nil" && word != "self" && (rest == "" || rest[0] == '#')
}

// looksLikeType reports whether text starts with a type rather than a sentence.
func looksLikeType(text string) bool {
	kind, rest, ok := ParseType(text)
	if !ok || kind.Form == Literal && rest != "" && rest[0] != '#' || strings.HasPrefix(text, "(") && kind.Form == Named {
		return false
	}
	if kind.Form != Named || len(kind.Parts) > 0 || slices.Contains(luaTypes, kind.Name) || strings.HasPrefix(rest, "#") {
		return true
	}
	next, _, _ := strings.Cut(rest, " ")
	isName := unicode.IsUpper(rune(kind.Name[0])) || strings.ContainsAny(kind.Name, "._*")
	return isName && !slices.Contains(openers, strings.ToLower(kind.Name)) && !slices.Contains(joiners, next)
}

// cutType splits off the type that text starts with.
func cutType(text string) (kind, rest string) {
	if parsed, rest, ok := ParseType(text); ok {
		return parsed.Text, rest
	}
	return firstWord(text)
}

// firstWord splits off a name, or a type as LDoc writes it: "{string, ...}", "int | nil".
func firstWord(text string) (word, rest string) {
	end := outside(text, func(i int) bool {
		return text[i] == ' ' && !strings.HasSuffix(text[:i], "|") && !strings.HasSuffix(text[:i], "):") && !strings.HasPrefix(text[i+1:], "|")
	})
	if end == len(text) && strings.Count(text, "(")+strings.Count(text, "{") != strings.Count(text, ")")+strings.Count(text, "}") {
		word, rest, _ = strings.Cut(text, " ")
		return word, rest
	}
	return text[:end], text[min(end+1, len(text)):]
}

// outside returns the first wanted offset that no brackets or quotes enclose, or
// else the length of text.
func outside(text string, wanted func(offset int) bool) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		if depth <= 0 && wanted(i) {
			return i
		}
		switch text[i] {
		case '(', '<', '{', '[':
			depth++
		case ')', '>', '}', ']':
			depth--
		case '"', '\'':
			if i > 0 && text[i-1] == '=' {
				i += strings.IndexByte(text[i+1:], text[i]) + 1
			}
		}
	}
	return len(text)
}

// closing returns the offset of the bracket that closes the one that text starts with.
func closing(text string) int {
	return 1 + outside(text[1:], func(i int) bool { return text[1+i] == ']' })
}
