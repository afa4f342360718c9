package api

import (
	_ "embed"
	"strings"
	"sync"

	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// referenceText documents the built-in libraries. An entry starts with one or
// more headings at the margin, and its description follows, indented by two:
//
//	string.sub(s, i [, j]) -> string
//	file:close() -> boolean
//	math.pi : number
//
// An entry comes after those of its table and of the types that it returns.
//
//go:embed reference.txt
var referenceText string

// modulesText goes on in the same form. Modules such as cjson and cjson.safe
// share the entries of their family.
//
//go:embed modules.txt
var modulesText string

var reference = sync.OnceValue(func() map[string]*Type { return parseReference(referenceText + modulesText) })

// luaJITText has the entries that the LuaJIT dialect adds or replaces.
//
//go:embed luajit.txt
var luaJITText string

var luaJITReference = sync.OnceValue(func() map[string]*Type { return parseReference(luaJITText) })

// Entry is the function Entry, with the functions of the state's dialect.
func (c *Catalog) Entry(name string) *Type {
	if c.dialect == syntax.LuaJIT {
		if entry := luaJITReference()[name]; entry != nil && entry.Kind == Function {
			return entry
		}
	}
	return Entry(name)
}

// Entry returns the reference's entry for a name such as "print", "string",
// "string.sub" or "file:read", or nil. It must not be changed.
func Entry(name string) *Type { return reference()[name] }

// ModuleEntry is Entry for a built-in module or one of its members, and is nil
// for any other name.
func ModuleEntry(name string) *Type {
	for module := range builtin.All() {
		for _, prefix := range [...]string{module.Name, module.Family()} {
			if rest, ok := strings.CutPrefix(name, prefix); ok && Entry(module.Family()+rest) != nil {
				return Entry(module.Family() + rest)
			}
		}
	}
	return nil
}

func parseReference(text string) map[string]*Type {
	entries := map[string]*Type{}
	var entry *Type
	for line := range strings.Lines(text) {
		if body, indented := strings.CutPrefix(line, "  "); indented || line == "\n" {
			entry.Description += body
			continue
		}
		entry = parseHeading(strings.TrimSpace(line), entries)
	}
	for _, entry := range entries {
		entry.Description = strings.TrimSpace(entry.Description)
	}
	return entries
}

func parseHeading(heading string, entries map[string]*Type) *Type {
	name, rest, isFunction := strings.Cut(heading, "(")
	kind := string(Function)
	if !isFunction {
		name, kind, _ = strings.Cut(heading, " : ")
	}
	entry := entries[name]
	if entry == nil {
		entry = &Type{Kind: Kind(kind), Name: name, Fields: map[string]*Type{}}
		if named := entries[kind]; named != nil && !isLuaKind(kind) {
			entry.Kind, entry.Fields = named.Kind, named.Fields
		}
		entries[name] = entry
		if i := strings.LastIndexAny(name, ".:"); i >= 0 {
			entries[name[:i]].Fields[name[i+1:]] = entry
		}
	}
	if !isFunction {
		return entry
	}
	arguments, returns, _ := strings.Cut(rest, ")")
	signature := Signature{Arguments: arguments}
	if object, _, isMethod := strings.Cut(name, ":"); isMethod {
		signature = Signature{Arguments: withSelf(object, arguments), MethodArguments: arguments}
	}
	entry.Signatures = append(entry.Signatures, signature)
	if returns, ok := strings.CutPrefix(returns, " -> "); ok {
		for kind := range strings.SplitSeq(returns, ", ") {
			if isLuaKind(kind) {
				entry.Returns = append(entry.Returns, &Type{Kind: Kind(kind)})
			} else {
				entry.Returns = append(entry.Returns, entries[kind])
			}
		}
	}
	return entry
}

func isLuaKind(name string) bool {
	switch Kind(name) {
	case Unknown, Boolean, Number, String, Table, Function, "thread", "userdata":
		return true
	}
	return false
}

func withSelf(self, arguments string) string {
	if rest, optional := strings.CutPrefix(arguments, "["); optional {
		return self + " [, " + rest
	}
	return strings.TrimSuffix(self+", "+arguments, ", ")
}
