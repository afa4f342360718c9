// Package cursor reads Lua text that is still being typed, and tells what
// stands at a place in it: the word there, the expression that it continues,
// the call around it and the variables in scope. It takes any text, wrong or
// unfinished, in time linear in its size, and knows nothing of live values.
package cursor

import "github.com/gluap-lua/gluap/internal/lua/syntax"

// A Kind is the form of an expression.
type Kind uint8

// The forms that can be told apart. Any other is Unknown.
const (
	Unknown  Kind = iota
	Name          // Text, and Variable if the text declares or assigns it
	Constant      // nil, true, false or a number, spelt Text
	String        // whose value is Text
	Table         // with Fields
	Function      // with Parameters
	Index         // Object[Key], Object.Key, or Object:Key if Method
	Call          // Object(Arguments)
	Negation      // -Object
	Length        // #Object
	Concat        // some string, made with ".."
)

// An Expr is an expression, as far as it matters for finding its value.
type Expr struct {
	Kind       Kind
	Start, End int // byte offsets
	Text       string
	Variable   *Variable

	Object, Key *Expr
	Method      bool
	Arguments   []*Expr

	Fields     map[string]*Expr // the string keys, also those assigned later
	Parameters []string         // with "self" and "..." where they apply
}

// A Variable is a name that the text itself declares or assigns.
type Variable struct {
	Name  string
	Local bool  // declared in the text, rather than only assigned
	Value *Expr // what it was last given, or nil

	hides *Variable
}

// Parse returns the one expression that text consists of, or nil. It may end
// in a method without a call, as in "file:read".
func Parse(text string) *Expr {
	r := newReader(text, syntax.Tokens(text))
	r.top().head = syntax.Return
	r.read()
	f := r.top()
	if len(r.frames) > 1 || f.head != syntax.Return || len(f.items)+len(f.targets) > 0 || f.operand == nil || r.accessor != nil || r.confused {
		return nil
	}
	return f.item()
}

// Uses returns every name, indexing and call in text, inner ones first.
func Uses(text string) []*Expr {
	r := newReader(text, syntax.Tokens(text))
	r.uses = []*Expr{}
	r.read()
	return r.uses
}
