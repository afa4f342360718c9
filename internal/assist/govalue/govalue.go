// Package govalue tells what a userdata that holds a host's Go value may have
// in it: its type, and the names and types of its fields and methods.
//
// It never reads a field, an element or a length. The console holds none of the
// host's locks, and only the binding knows what Lua may see, so callers ask the
// userdata's own __index and __len for those.
package govalue

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/text/display"
)

// An Object is a userdata with a host's value in it.
type Object struct {
	Data  *lua.LUserData
	value reflect.Value
}

// Of reports whether value is such a userdata. Those of the built-in libraries are not.
func Of(value lua.LValue) (Object, bool) {
	data, ok := value.(*lua.LUserData)
	if !ok {
		return Object{}, false
	}
	held, wrapped := data.Value.(reflect.Value)
	if !wrapped {
		held = reflect.ValueOf(data.Value)
	} else if held.Kind() == reflect.Interface {
		held = held.Elem()
	}
	if !held.IsValid() || isBuiltIn(indirect(held.Type())) {
		return Object{}, false
	}
	return Object{data, held}, true
}

func isBuiltIn(t reflect.Type) bool {
	internal := strings.TrimSuffix(reflect.TypeFor[Object]().PkgPath(), "assist/govalue")
	part, ours := strings.CutPrefix(t.PkgPath(), internal)
	return ours && !strings.HasSuffix(part, "_test") || t.PkgPath() == reflect.TypeFor[lua.LState]().PkgPath()
}

func indirect(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// Type returns the value's type.
func (o Object) Type() reflect.Type { return o.value.Type() }

// TypeName returns the type as Go writes it, such as "*bank.Account".
func (o Object) TypeName() string { return typeName(o.value.Type()) }

// Label returns the type's name in angle brackets.
func (o Object) Label() string { return "<" + o.TypeName() + ">" }

func typeName(t reflect.Type) string {
	return display.Line(strings.ReplaceAll(t.String(), "interface {}", "any"))
}

// IsNil reports whether the value is a nil pointer.
func (o Object) IsNil() bool { return o.value.Kind() == reflect.Pointer && o.value.IsNil() }

// IsList reports whether the value is a slice or an array, or points to one.
func (o Object) IsList() bool {
	kind := indirect(o.value.Type()).Kind()
	return kind == reflect.Slice || kind == reflect.Array
}

// IsMap reports whether the value is a map, or points to one.
func (o Object) IsMap() bool { return indirect(o.value.Type()).Kind() == reflect.Map }

// Text returns what an error, a time or a duration says, not escaped.
func (o Object) Text() (text string, ok bool) {
	if o.IsNil() || !o.value.CanInterface() {
		return "", false
	}
	defer func() { ok = recover() == nil && ok }() // Error is the host's code
	switch value := o.value.Interface().(type) {
	case error:
		return value.Error(), true
	case interface{ Round(time.Duration) time.Time }:
		if indirect(o.value.Type()) == reflect.TypeFor[time.Time]() {
			return value.Round(0).String(), true // without the monotonic clock
		}
	case time.Duration, *time.Duration:
		return value.(fmt.Stringer).String(), true
	}
	return "", false
}

// An Identity is equal for the userdata that stand for one Go value. Most
// bindings make a new userdata each time that a field is read.
type Identity struct {
	kind    reflect.Type
	address uintptr // good while the Object is kept
	length  int
}

// Identity returns that of the value, or of the userdata if the value is a copy.
func (o Object) Identity() Identity {
	switch o.value.Kind() {
	case reflect.Pointer, reflect.Map:
		return Identity{o.value.Type(), o.value.Pointer(), 0}
	case reflect.Slice:
		if !o.value.CanAddr() { // else its header is the host's, and may be changing
			return Identity{o.value.Type(), o.value.Pointer(), o.value.Len()}
		}
	}
	return Identity{address: reflect.ValueOf(o.Data).Pointer()}
}

// IsAddress reports whether a text from __tostring tells no more than where the
// value is and what type it has, as in "userdata: 0xc000012345".
func (o Object) IsAddress(text string) bool {
	addresses := []string{fmt.Sprintf("%p", o.Data), fmt.Sprintf("%#x", o.Identity().address)}
	words := func(text string) []string {
		return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	}
	said := words(text)
	if !slices.ContainsFunc(said, func(word string) bool { return slices.Contains(addresses, word) }) {
		return false
	}
	if len(said) == 2 && strings.HasSuffix(text, ": "+said[1]) {
		return true // Lua's own form, under another name for the type
	}
	known := slices.Concat(addresses, words(o.TypeName()), []string{"userdata", "go", "luar"})
	return !slices.ContainsFunc(said, func(word string) bool { return !slices.Contains(known, word) })
}
