package luals

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/doccomment"
)

// convert returns a new description of a type, which may be nil. self is the name
// of the class that "self" stands for, or "".
func convert(t *doccomment.Type, self string) *api.Type {
	if t == nil {
		return &api.Type{Kind: api.Unknown}
	}
	converted := &api.Type{Kind: api.Table, Name: t.Text}
	switch t.Form {
	case doccomment.Named:
		return convertNamed(t, self)
	case doccomment.Literal:
		switch strings.TrimLeft(t.Text, "( \t")[0] {
		case '"', '\'':
			converted.Kind = api.String
		case '`':
			converted.Kind = api.Unknown
		default:
			converted.Kind = api.Number
		}
	case doccomment.Array:
		converted.Element = convert(t.Parts[0], self)
	case doccomment.Record:
		converted.Fields = map[string]*api.Type{}
		for _, member := range t.Members {
			if member.Name == "" {
				converted.Element = convert(member.Type, self)
			} else {
				converted.Fields[member.Name] = convert(member.Type, self)
			}
		}
	case doccomment.Function:
		converted = &api.Type{Kind: api.Function, Signatures: []api.Signature{api.Overload(t, false)}}
		for _, result := range t.Parts {
			converted.Returns = append(converted.Returns, convert(result, self))
		}
	case doccomment.Union:
		return convertUnion(t, self)
	}
	return converted
}

func convertNamed(t *doccomment.Type, self string) *api.Type {
	switch t.Name {
	case "boolean", "true", "false":
		return &api.Type{Kind: api.Boolean}
	case "number", "string", "function":
		return &api.Type{Kind: api.Kind(t.Name)}
	case "integer":
		return &api.Type{Kind: api.Number, Name: t.Name}
	case "table":
		converted := &api.Type{Kind: api.Table}
		if n := len(t.Parts); n > 0 {
			converted.Name, converted.Element = t.Text, convert(t.Parts[n-1], self)
		}
		return converted
	case "any", "unknown":
		return &api.Type{Kind: api.Unknown}
	case "self":
		if self != "" {
			return &api.Type{Kind: api.Ref, Name: self}
		}
	}
	return &api.Type{Kind: api.Ref, Name: t.Name}
}

// convertUnion knows a type that may be nil, and alternatives of one simple kind.
func convertUnion(t *doccomment.Type, self string) *api.Type {
	var parts []*api.Type
	for _, part := range t.Parts {
		if part.Name != "nil" {
			parts = append(parts, convert(part, self))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return &api.Type{Kind: commonKind(parts), Name: t.Text}
}

func commonKind(types []*api.Type) api.Kind {
	for _, kind := range [...]api.Kind{api.String, api.Number} {
		if len(types) > 0 && !slices.ContainsFunc(types, func(t *api.Type) bool { return t.Kind != kind }) {
			return kind
		}
	}
	return api.Unknown
}

// alias returns the named type of an @alias or an @enum.
func alias(d doccomment.Declaration) *api.Type {
	t, meaning := convert(d.Target, ""), ""
	if d.Target != nil {
		meaning = "Stands for " + d.Target.Text
	} else {
		var choices []*api.Type
		for _, choice := range d.Choices {
			if parsed, _, ok := doccomment.ParseType(choice.Type); ok {
				choices = append(choices, convert(parsed, ""))
			}
		}
		t.Kind = commonKind(choices)
	}
	if t.Kind != api.Ref {
		t.Name = d.Name
	}
	t.Description = doccomment.Paragraphs(d.Description, meaning, doccomment.ChoiceList(d.Choices))
	return t
}
