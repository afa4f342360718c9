package resolve

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// identities link live values to the host's descriptions, so that these are
// found whatever variable a value is reached through.
type identities struct {
	values    map[lua.LValue]*api.Type
	instances map[*lua.LTable]*api.Type // by their metatable
}

// HostType returns v.Type, or else the host's description of that very value, or
// of the values that have its metatable. It may be nil.
func (r *Resolver) HostType(v Value) *api.Type {
	if v.Type != nil || !v.Exists() || !hasIdentity(v.Live) {
		return v.Type
	}
	if t := r.Catalog.Settings(v.Live); t != nil || r.Catalog.Global() == nil && len(r.Catalog.Named())+len(r.Catalog.Modules()) == 0 {
		return t
	}
	if v.Live != lua.LValue(r.Globals) && r.LibraryName(v) != "" {
		return nil // which spares most hints the walk over a large API
	}
	if r.described == nil {
		r.identifyAll()
	}
	if t := r.described.values[v.Live]; t != nil {
		return t
	}
	metatable := table.Metatable(r.L, v.Live)
	if metatable == nil {
		return nil
	}
	if name, ok := table.GetString(metatable, "__name").(lua.LString); ok && r.Catalog.Named()[string(name)] != nil {
		return r.Catalog.Follow(r.Catalog.Named()[string(name)])
	}
	return r.described.instances[metatable]
}

func hasIdentity(value lua.LValue) bool {
	return value.Type() == lua.LTTable || value.Type() == lua.LTFunction || value.Type() == lua.LTUserData
}

func (r *Resolver) identifyAll() {
	r.described = &identities{map[lua.LValue]*api.Type{}, map[*lua.LTable]*api.Type{}}
	r.identify(r.Globals, r.Catalog.Global(), 0)
	for name, module := range r.Catalog.Modules() {
		r.identify(r.Modules.Loaded(name), module, 0)
	}
	for name, named := range r.Catalog.Named() {
		if metatable := r.metatableNamed(name); metatable != nil {
			r.described.instances[metatable] = r.Catalog.Follow(named)
			r.identify(table.GetString(metatable, "__index"), named, 0)
		}
	}
}

// identify walks a live value and its description side by side.
func (r *Resolver) identify(value lua.LValue, t *api.Type, depth int) {
	const maxDepth = 20
	t = r.Catalog.Follow(t)
	if t == nil || !hasIdentity(value) || r.described.values[value] != nil || !r.fits(t, value) {
		return
	}
	r.described.values[value] = t
	tbl, ok := value.(*lua.LTable)
	if !ok || depth == maxDepth {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(t.Fields)) {
		r.identify(table.GetString(tbl, name), t.Fields[name], depth+1)
	}
}

// metatableNamed finds the metatable of a named type: the one that Go code made
// with NewTypeMetatable, or a global class table. It may be nil.
func (r *Resolver) metatableNamed(name string) *lua.LTable {
	candidates := []lua.LValue{table.GetString(r.L.G.Registry, name), table.GetString(r.Globals, name)}
	if r.Locals != nil {
		if value, ok := r.Locals.Lookup(name); ok {
			candidates[1] = value
		}
	}
	for _, candidate := range candidates {
		if tbl, ok := candidate.(*lua.LTable); ok && table.GetString(tbl, "__index") != lua.LNil {
			return tbl
		}
	}
	return nil
}

// instance returns a value of type t that does not exist yet.
func (r *Resolver) instance(t *api.Type) Value {
	v := Value{Type: r.Catalog.Follow(t)}
	switch {
	case v.Type.Kind == api.String:
		v.Metatable = table.Metatable(r.L, lua.LString(""))
	case v.Type.Name == "file" && v.Type == api.Entry("file"):
		v.Metatable = r.metatableNamed("FILE*")
	case v.Type.Name != "" && v.Type.Kind != api.Function:
		v.Metatable = r.metatableNamed(v.Type.Name)
	}
	return v
}
