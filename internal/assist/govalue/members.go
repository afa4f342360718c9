package govalue

import (
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Member is an exported field or method, which a binding may or may not show.
type Member struct {
	// Spellings are the keys that bindings use for it, the likeliest first.
	Spellings []string

	kind     reflect.Type // a method's starts with its receiver
	isMethod bool
	index    []int // of a field, through the structs that it is embedded in
}

// Fields returns the fields, promoted ones too, in the order of their declaration.
func (o Object) Fields() (fields []Member) {
	t := indirect(o.value.Type())
	if t.Kind() != reflect.Struct {
		return nil
	}
	for _, field := range reflect.VisibleFields(t) {
		if !field.IsExported() {
			continue
		}
		var keys []string
		for _, tag := range [...]string{"lua", "luar"} {
			if key, _, _ := strings.Cut(field.Tag.Get(tag), ","); key != "" && key != "-" {
				keys = append(keys, key)
			}
		}
		fields = append(fields, Member{Spellings: slices.Compact(append(keys, spellings(field.Name)...)), kind: field.Type, index: field.Index})
	}
	return fields
}

// Members returns the fields and then the methods. Some bindings give a value
// the methods of a pointer to it, so those are among them.
func (o Object) Members() []Member {
	members, t := o.Fields(), reflect.PointerTo(indirect(o.value.Type()))
	for i := range t.NumMethod() {
		method := t.Method(i)
		members = append(members, Member{Spellings: spellings(method.Name), kind: method.Type, isMethod: true})
	}
	return members
}

func spellings(name string) []string {
	all := []string{name, LowerFirst(name)}
	if name == strings.ToUpper(name) {
		all = append(all, strings.ToLower(name)) // "id", not only "iD"
	}
	return slices.Compact(all)
}

// LowerFirst returns name with a small first letter.
func LowerFirst(name string) string {
	if first, size := utf8.DecodeRuneInString(name); unicode.IsUpper(first) {
		return string(unicode.ToLower(first)) + name[size:]
	}
	return name
}

// Promotes reports whether m is an embedded struct that other is a field of.
func (m Member) Promotes(other Member) bool {
	return len(m.index) < len(other.index) && slices.Equal(m.index, other.index[:len(m.index)])
}

// MayBeFunction reports whether the member's type can hold a function.
func (m Member) MayBeFunction() bool {
	return m.kind.Kind() == reflect.Func || m.kind.Kind() == reflect.Interface || indirect(m.kind).Name() == "LFunction"
}

// IsMethod reports whether the member is no field.
func (m Member) IsMethod() bool { return m.isMethod }

// Signature returns the types that a method or a field of a function type takes
// and returns, as in "int, string" and "(bool, error)".
func (m Member) Signature() (arguments, results string, ok bool) {
	if m.kind.Kind() != reflect.Func {
		return "", "", false
	}
	var in, out []string
	for i := range m.kind.NumIn() {
		switch t := m.kind.In(i); {
		case i == 0 && m.isMethod:
		case indirect(t).Name() == "LState":
			if m.kind.NumOut() == 1 && m.kind.Out(0).Kind() == reflect.Int {
				return "...", "", true // it works on Lua's stack
			}
		case i == m.kind.NumIn()-1 && m.kind.IsVariadic():
			in = append(in, "..."+typeName(t.Elem()))
		default:
			in = append(in, typeName(t))
		}
	}
	for i := range m.kind.NumOut() {
		out = append(out, typeName(m.kind.Out(i)))
	}
	if results = strings.Join(out, ", "); len(out) > 1 {
		results = "(" + results + ")"
	}
	return strings.Join(in, ", "), results, true
}
