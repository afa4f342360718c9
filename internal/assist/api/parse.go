package api

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/text/display"
)

// ParseJSON reads a description in the .luacompleterc format.
func ParseJSON(text string) (Description, error) {
	root, err := readJSON(text)
	if err != nil {
		return Description{}, err
	}
	return parse(root)
}

// ParseTable reads a description that has the same shape as a Lua table.
func ParseTable(table *lua.LTable) (Description, error) {
	root, err := new(tableReader).value(table, 0)
	if err != nil {
		return Description{}, err
	}
	return parse(root)
}

func parse(root *node) (Description, error) {
	var p parser
	members := p.object(root, "the description")
	// The format has settings besides types, and any key may be left out.
	known := func(key string) bool { _, present := members[key]; return present }
	if len(members) > 0 && !slices.ContainsFunc([]string{"global", "namedTypes", "luaVersion", "packagePath", "cwd"}, known) {
		return Description{}, errors.New(`the description has neither "global" nor "namedTypes"`)
	}
	description := Description{
		Global: p.typeOf(members["global"], "global"),
		Named:  p.types(members["namedTypes"], "namedTypes"),
	}
	for name, named := range description.Named {
		if named.Kind != Ref {
			named.Name = name
		}
	}
	return description, p.err
}

// A parser turns nodes into types and keeps the first fault that it meets.
// A nil node, which is a missing or null value, is never a fault.
type parser struct{ err error }

// is reports whether n is of the given kind. JSON encoders written in Lua
// cannot tell an empty object from an empty list, so either will do.
func (p *parser) is(n *node, kind, path string) bool {
	if n == nil || n.kind == kind {
		return n != nil
	}
	empty := (n.kind == "object" || n.kind == "list") && len(n.members)+len(n.items) == 0
	if p.err == nil && (!empty || kind == "string") {
		p.err = fmt.Errorf("%s: %s expected, got %s", display.Line(path), kind, n.kind)
		if n.line > 0 {
			p.err = fmt.Errorf("line %d: %w", n.line, p.err)
		}
	}
	return false
}

func (p *parser) object(n *node, path string) map[string]*node {
	if !p.is(n, "object", path) {
		return nil
	}
	return n.members
}

func (p *parser) list(n *node, path string) []*node {
	if !p.is(n, "list", path) {
		return nil
	}
	return n.items
}

func (p *parser) text(members map[string]*node, key, path string) string {
	if n := members[key]; n != nil && p.is(n, "string", path+"."+key) {
		return n.text
	}
	return ""
}

func (p *parser) description(members map[string]*node, path string) string {
	return cmp.Or(p.text(members, "descriptionPlain", path), p.text(members, "description", path))
}

func (p *parser) types(n *node, path string) map[string]*Type {
	members := p.object(n, path)
	types := make(map[string]*Type, len(members))
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if t := p.typeOf(members[name], path+"."+name); t != nil {
			types[name] = t
		}
	}
	return types
}

func (p *parser) typeOf(n *node, path string) *Type {
	if n == nil {
		return nil
	}
	members := p.object(n, path)
	t := &Type{
		Kind:        Kind(p.text(members, "type", path)),
		Description: p.description(members, path),
		Link:        p.text(members, "link", path),
		Fields:      p.types(members["fields"], path+".fields"),
		Metatable:   p.metatable(members["metatable"], path+".metatable"),
	}
	switch t.Kind {
	case Boolean, Number, String, Table, Function:
	case Ref:
		t.Name = p.text(members, "name", path)
	default:
		t.Kind = impliedKind(members)
	}
	if t.Kind == Function {
		p.function(t, members, path)
	}
	return t
}

// impliedKind is the kind of a type that names none that we know.
func impliedKind(members map[string]*node) Kind {
	switch {
	case members["fields"] != nil, members["metatable"] != nil:
		return Table
	case members["args"] != nil, members["variants"] != nil, members["returnTypes"] != nil:
		return Function
	}
	return Unknown
}

// metatable reads a table type, whose __index may be written outside "fields".
func (p *parser) metatable(n *node, path string) *Type {
	t := p.typeOf(n, path)
	if t != nil && n.members["__index"] != nil {
		t.Kind, t.Fields["__index"] = Table, p.typeOf(n.members["__index"], path+".__index")
	}
	return t
}

func (p *parser) function(t *Type, members map[string]*node, path string) {
	t.Returns = p.returns(members, path)
	variants := p.list(members["variants"], path+".variants")
	own := p.signature(members, path)
	if own.Arguments != "" || len(variants) == 0 && members["args"] != nil {
		t.Signatures = append(t.Signatures, own)
	}
	for i, variant := range variants {
		path := fmt.Sprintf("%s.variants[%d]", path, i+1)
		members := p.object(variant, path)
		signature := p.signature(members, path)
		signature.Description = p.description(members, path)
		if len(t.Signatures) == 1 && t.Signatures[0] == own && own.Arguments == signature.Arguments {
			t.Signatures = nil
		}
		t.Signatures = append(t.Signatures, signature)
		if t.Returns == nil {
			t.Returns = p.returns(members, path)
		}
	}
}

func (p *parser) returns(members map[string]*node, path string) []*Type {
	var types []*Type
	for i, item := range p.list(members["returnTypes"], path+".returnTypes") {
		t := p.typeOf(item, fmt.Sprintf("%s.returnTypes[%d]", path, i+1))
		types = append(types, cmp.Or(t, &Type{Kind: Unknown}))
	}
	return types
}

func (p *parser) signature(members map[string]*node, path string) Signature {
	var names []string
	for i, item := range p.list(members["args"], path+".args") {
		path := fmt.Sprintf("%s.args[%d]", path, i+1)
		argument := p.object(item, path)
		names = append(names, cmp.Or(p.text(argument, "displayName", path), p.text(argument, "name", path), "?"))
	}
	return Signature{
		Arguments:       display.Line(cmp.Or(p.text(members, "argsDisplay", path), strings.Join(names, ", "))),
		MethodArguments: display.Line(p.text(members, "argsDisplayOmitSelf", path)),
	}
}
