// Package api holds what is known of functions and tables apart from their
// values: the built-in reference to the standard library, and the descriptions
// that a host supplies in the JSON format called .luacompleterc or through package luals.
package api

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/text/display"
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
	Link        string              // where to read more
	Comment     *doccomment.Comment // of a function in a definition file

	Fields    map[string]*Type
	Element   *Type // of the keys that Fields does not name
	Metatable *Type
	Parents   []*Type // inherited from, besides the __index of Metatable

	Signatures []Signature // a function's ways of being called
	Returns    []*Type
	Forms      []*Type // of a function that is declared several times, each as it was declared
}

// A Signature is one way to call a function.
type Signature struct {
	Arguments       string // as shown between the parentheses, such as "s, i [, j]"
	MethodArguments string // the same without self, if the description spells it out
	Results         string // of a Go function, as they follow the parentheses
	Description     string
}

// SignatureOf returns the signature with the given parameters.
func SignatureOf(parameters []string) Signature {
	return Signature{Arguments: display.Line(strings.Join(parameters, ", "))}
}

// Overload returns the signature of a function type in a comment. For a method,
// self may have been left out of it.
func Overload(function *doccomment.Type, method bool) Signature {
	var names []string
	for _, parameter := range function.Members {
		names = append(names, parameter.Name)
	}
	if method && slices.Index(names, "self") != 0 {
		names = slices.Insert(names, 0, "self")
	}
	return SignatureOf(names)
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
	Global  *Type // its fields are the global variables
	Named   map[string]*Type
	Modules map[string]*Type // what require returns
}

// merge returns earlier overlaid with later. Tables keep the fields of both,
// so that an API can be described in several files.
func merge(earlier, later *Type) *Type { return merger{}.merge(earlier, later) }

// A merger remembers its results, since the tables of a definition file may hold each other.
type merger map[[2]*Type]*Type

func (m merger) merge(earlier, later *Type) *Type {
	if later == nil {
		return earlier
	}
	if earlier == nil || later.Kind != Table || earlier.Kind != Table && (earlier.Kind != Ref || later.Name != "") {
		return later
	}
	if done := m[[2]*Type{earlier, later}]; done != nil {
		return done
	}
	merged := new(*later)
	m[[2]*Type{earlier, later}] = merged
	if earlier.Kind == Ref {
		merged.Parents = append(slices.Clip(later.Parents), earlier)
		return merged
	}
	merged.Fields = make(map[string]*Type, len(earlier.Fields)+len(later.Fields))
	maps.Copy(merged.Fields, earlier.Fields)
	for name, field := range later.Fields {
		merged.Fields[name] = m.merge(earlier.Fields[name], field)
	}
	merged.Metatable, merged.Parents = m.merge(earlier.Metatable, later.Metatable), slices.Concat(later.Parents, earlier.Parents)
	merged.Description, merged.Link = cmp.Or(later.Description, earlier.Description), cmp.Or(later.Link, earlier.Link)
	merged.Element = cmp.Or(later.Element, earlier.Element)
	return merged
}
