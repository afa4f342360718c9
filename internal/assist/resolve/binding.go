package resolve

import (
	"context"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/govalue"
	"github.com/gluap-lua/gluap/internal/assist/guard"
	"github.com/gluap-lua/gluap/internal/assist/preview"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A binding is a host's Go value, with what its __index function has answered.
type binding struct {
	govalue.Object
	members []govalue.Member
	answers map[lua.LValue]lua.LValue
}

// GoValue reports whether v is a host's Go value that may be looked into.
func (r *Resolver) GoValue(v Value) (govalue.Object, bool) {
	if r.NoGoValues {
		return govalue.Object{}, false
	}
	return govalue.Of(v.Live)
}

// Preview returns a glimpse of a live value, in which a Go value shows its text or its type.
func (r *Resolver) Preview(v Value, width int) string {
	if object, ok := r.GoValue(v); ok {
		if text, ok := object.Text(); ok {
			return display.Truncate(display.Line(text), width)
		}
		return display.Truncate(object.Label(), width)
	}
	return preview.Value(v.Live, width)
}

// bindingOf returns nil unless v is a Go value.
func (r *Resolver) bindingOf(v Value) *binding {
	object, ok := r.GoValue(v)
	if !ok {
		return nil
	}
	if r.bindings == nil {
		r.bindings = map[*lua.LUserData]*binding{}
	}
	if r.bindings[object.Data] == nil {
		r.bindings[object.Data] = &binding{object, object.Members(), map[lua.LValue]lua.LValue{}}
	}
	return r.bindings[object.Data]
}

func (b *binding) member(key lua.LValue) (govalue.Member, bool) {
	if name, ok := key.(lua.LString); ok && b != nil {
		for _, member := range b.members {
			if slices.Contains(member.Spellings, string(name)) {
				return member, true
			}
		}
	}
	return govalue.Member{}, false
}

// mayHave reports whether the Go type gives reason to ask for a key.
func (b *binding) mayHave(key lua.LValue) bool {
	_, named := b.member(key)
	return named || b != nil && (b.IsMap() || b.IsList() && key.Type() == lua.LTNumber)
}

// signature describes the Go function behind a key, or is nil.
func (b *binding) signature(key, value lua.LValue) *api.Type {
	member, named := b.member(key)
	if fn, ok := value.(*lua.LFunction); !ok || !fn.IsG || !named {
		return nil
	}
	var signature api.Signature
	var callable bool
	if signature.Arguments, signature.Results, callable = member.Signature(); !callable {
		return nil
	}
	if member.IsMethod() {
		signature.MethodArguments = signature.Arguments
	}
	return &api.Type{Kind: api.Function, Signatures: []api.Signature{signature}}
}

// askBinding calls the __index function of a Go value. Nothing else can tell
// what the binding hides, so one that is written in Go is asked even without Run.
func (m Members) askBinding(key lua.LValue) lua.LValue {
	answer, asked := m.binding.answers[key]
	r, object := m.r, m.chain[len(m.chain)-1]
	switch {
	case asked:
	case r.Run != nil:
		answer = r.Run(m.index, object, key)
	case m.index.IsG:
		if r.guard == nil {
			r.guard = guard.New(r.L, guard.Rules{Budget: guard.LookBudget})
		}
		answer = r.guard.First(context.Background(), m.index, object, key)
	}
	m.binding.answers[key] = answer
	return answer
}

// Answered returns keys that cannot be listed, but can be guessed and then tried
// through an __index function: the members of a Go value, and the keys of the
// metatable. It tries only those that are wanted. Of a member's spellings it
// returns one, and prefers those that start with word.
func (m Members) Answered(word string, wanted func(name string) bool) (names []string) {
	if m.index == nil {
		return nil
	}
	answers := func(name string) bool { return wanted(name) && m.Fetch(lua.LString(name)).Exists() }
	if m.binding != nil {
		for _, member := range m.binding.members {
			typed := slices.DeleteFunc(slices.Clone(member.Spellings), func(name string) bool { return !strings.HasPrefix(name, word) })
			spellings := append(typed, member.Spellings...)
			if i := slices.IndexFunc(spellings, answers); i >= 0 {
				names = append(names, spellings[i])
			}
		}
	}
	if m.r.Run == nil || len(m.chain) == 0 {
		return names
	}
	class := m.r.Members(Value{Live: table.Metatable(m.r.L, m.chain[len(m.chain)-1])})
	for _, keys := range append([]*lua.LTable{class.Own}, class.Inherited...) {
		// Collected first, since the function may add to the table.
		for _, name := range slices.Collect(Names(keys)) {
			if !strings.HasPrefix(name, "__") && answers(name) {
				names = append(names, name)
			}
		}
	}
	return names
}
