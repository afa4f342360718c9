// Package api holds what is known of functions and tables apart from their
// values: the built-in reference to the standard library, and the descriptions
// that a host supplies in the JSON format called .luacompleterc.
package api

import (
	"maps"
	"strings"
)

// A Kind is the Lua type of a described value.
type Kind string

// The kinds that a description can name.
const (
	Unknown  Kind = "unknown"
	Boolean  Kind = "boolean"
	Number   Kind = "number"
	String   Kind = "string"
	Table    Kind = "table"
	Function Kind = "function"
	Ref      Kind = "ref" // stands for the named type called Name
)

// A Type describes a value.
type Type struct {
	Kind        Kind
	Name        string // of a named type or library entry, or the target of a Ref
	Description string
	Link        string

	Fields    map[string]*Type
	Metatable *Type

	Signatures []Signature // a function's ways of being called
	Returns    []*Type
}

// A Signature is one way to call a function.
type Signature struct {
	Arguments       string // as shown between the parentheses, such as "s, i [, j]"
	MethodArguments string // the same without self, if the description spells it out
	Results         string // of a Go function, as they follow the parentheses
	Description     string
}

// Suffix returns what follows the parentheses, with a space before it, or "".
func (s Signature) Suffix() string { return strings.TrimRight(" "+s.Results, " ") }

// Without returns the arguments that are left to type when the first n are
// passed implicitly, as self is in a method call.
func (s Signature) Without(n int) string {
	text := s.Arguments
	if n > 0 && s.MethodArguments != "" {
		text, n = s.MethodArguments, n-1
	}
	for ; n > 0; n-- {
		spans := Spans(text)
		switch {
		case len(spans) == 0 || spans[0].Variadic(text):
			return text
		case len(spans) == 1:
			return ""
		}
		// Optional brackets that opened among the dropped text stay open.
		dropped := text[:spans[1].Start]
		open := strings.Count(dropped, "[") - strings.Count(dropped, "]")
		text = strings.Repeat("[", max(open, 0)) + text[spans[1].Start:]
	}
	return text
}

// A Span is the place of one argument in a list of them.
type Span struct{ Start, End int }

// Variadic reports whether the argument stands for any number of them.
func (s Span) Variadic(arguments string) bool {
	return strings.Contains(arguments[s.Start:s.End], "...")
}

// Spans finds each argument in a list, without the brackets of optional ones.
func Spans(arguments string) []Span {
	var spans []Span
	start, depth := 0, 0
	for i := 0; i <= len(arguments); i++ {
		if i < len(arguments) && (arguments[i] != ',' || depth > 0) {
			switch arguments[i] {
			case '(', '{':
				depth++
			case ')', '}':
				depth--
			}
			continue
		}
		piece := strings.TrimLeft(arguments[start:i], "[] ")
		if name := strings.TrimRight(piece, "[] "); name != "" {
			spans = append(spans, Span{i - len(piece), i - len(piece) + len(name)})
		}
		start = i + 1
	}
	return spans
}

// A Description is one whole API.
type Description struct {
	Global *Type // its fields are the global variables
	Named  map[string]*Type
}

// merge returns earlier overlaid with later. Tables keep the fields of both,
// so that an API can be described in several files.
func merge(earlier, later *Type) *Type {
	if later == nil {
		return earlier
	}
	if earlier == nil || earlier.Kind != Table || later.Kind != Table {
		return later
	}
	merged := *later
	merged.Fields = make(map[string]*Type, len(earlier.Fields)+len(later.Fields))
	maps.Copy(merged.Fields, earlier.Fields)
	for name, field := range later.Fields {
		merged.Fields[name] = merge(earlier.Fields[name], field)
	}
	merged.Metatable = merge(earlier.Metatable, later.Metatable)
	if merged.Description == "" {
		merged.Description = earlier.Description
	}
	if merged.Link == "" {
		merged.Link = earlier.Link
	}
	return &merged
}
