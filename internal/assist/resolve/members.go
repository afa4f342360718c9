package resolve

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Members are the fields of one value.
type Members struct {
	// Own is the value itself if it is a live table, and Inherited the tables
	// along its chain of __index, nearest first.
	Own       *lua.LTable
	Inherited []*lua.LTable

	r       *Resolver
	object  Value
	chain   []lua.LValue   // the live object, if there is one, and all that it inherits from
	index   *lua.LFunction // the __index function at the end of the chain
	binding *binding       // nil unless the object is a Go value
}

// Members returns the fields of v. It runs no code.
func (r *Resolver) Members(v Value) Members {
	v.Type = r.HostType(v)
	m := Members{r: r, object: v, binding: r.bindingOf(v)}
	if m.Own, _ = v.Live.(*lua.LTable); v.Exists() {
		m.chain = append(m.chain, v.Live)
	}
	seen := map[lua.LValue]bool{v.Live: true}
	for next := r.Metamethod(v, "__index"); next != lua.LNil && !seen[next]; next = r.Metamethod(Value{Live: next}, "__index") {
		if m.index, _ = next.(*lua.LFunction); m.index != nil {
			break
		}
		if tbl, ok := next.(*lua.LTable); ok {
			m.Inherited = append(m.Inherited, tbl)
		}
		seen[next], m.chain = true, append(m.chain, next)
	}
	return m
}

// Names yields the string keys of a table.
func Names(tbl *lua.LTable) iter.Seq[string] {
	return func(yield func(string) bool) {
		for key := range table.HashedKeys(tbl) {
			if name, ok := key.(lua.LString); ok && !yield(string(name)) {
				return
			}
		}
	}
}

// PrivateLast moves the names that start with "_" to the end, and keeps the order otherwise.
func PrivateLast(names []string) {
	var private []string
	public := slices.DeleteFunc(names, func(name string) bool {
		if strings.HasPrefix(name, "_") {
			private = append(private, name)
			return true
		}
		return false
	})
	copy(names[len(public):], private)
}

// Peek returns a field without running any code but the binding of a Go value.
func (m Members) Peek(key lua.LValue) Value { return m.get(key, false) }

// Fetch returns a field, asking an __index function if the resolver may.
func (m Members) Fetch(key lua.LValue) Value { return m.get(key, m.r.Run != nil) }

func (m Members) get(key lua.LValue, run bool) Value {
	name, isString := key.(lua.LString)
	if literal := m.object.Literal; literal != nil && isString {
		if field, ok := literal.Fields[string(name)]; ok {
			return m.r.Resolve(field)
		}
	}
	field := Value{Live: m.live(key, run)}
	var described *api.Type
	if isString {
		described = m.r.Catalog.Field(m.object.Type, string(name))
	}
	if field.Live != lua.LNil { // a live table knows which items it has
		described = cmp.Or(described, m.r.Catalog.Element(m.object.Type))
	}
	switch {
	case described == nil:
		field.Type = m.binding.signature(key, field.Live)
	case !field.Exists():
		return m.r.instance(described)
	case m.r.fits(described, field.Live):
		field.Type = described
	}
	return field
}

func (m Members) live(key lua.LValue, run bool) lua.LValue {
	if m.Own != nil {
		if value := table.Get(m.Own, key); value != lua.LNil {
			return value
		}
	}
	for _, tbl := range m.Inherited {
		if value := table.Get(tbl, key); value != lua.LNil {
			return value
		}
	}
	switch {
	case m.index != nil && m.binding.mayHave(key):
		return m.askBinding(key)
	case m.index != nil && run && len(m.chain) > 0:
		return m.r.Run(m.index, m.chain[len(m.chain)-1], key)
	case m.index != nil && m.Own != nil && m.r.Proxy != nil:
		return m.r.Proxy(m.Own, key)
	case m.index == nil && m.object.Exists():
		return lua.LNil
	}
	return nil
}

// Described returns the names of the fields that are known from a description
// or from the text being typed: the value's own and the inherited ones.
func (m Members) Described() (own, inherited []string) {
	if literal := m.object.Literal; literal != nil && literal.Kind == cursor.Table {
		own = slices.Collect(maps.Keys(literal.Fields))
	}
	list := &own
	for t := range m.r.Catalog.Ancestry(m.object.Type) {
		*list = slices.AppendSeq(*list, maps.Keys(t.Fields))
		list = &inherited
	}
	return own, inherited
}

// Offered returns the tables whose keys __autocomplete metamethods offer, for
// the value and for all that it inherits from. It needs the resolver's Run.
func (m Members) Offered() []*lua.LTable {
	var tables []*lua.LTable
	for _, value := range m.chain {
		if fn, ok := m.r.Metamethod(Value{Live: value}, "__autocomplete").(*lua.LFunction); ok {
			if tbl, ok := m.r.Run(fn, value).(*lua.LTable); ok {
				tables = append(tables, tbl)
			}
		}
	}
	return tables
}

// fits reports whether a description can be about a live value, which a program
// may have replaced with something else altogether.
func (r *Resolver) fits(t *api.Type, value lua.LValue) bool {
	switch t.Kind {
	case api.Function:
		return r.Callable(Value{Live: value})
	case api.Table:
		return value.Type() == lua.LTTable || value.Type() == lua.LTUserData
	}
	return t.Kind == api.Unknown || string(t.Kind) == value.Type().String()
}
