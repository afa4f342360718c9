package api

import (
	"iter"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

const registryKey = "gluap.api"

// maxSteps bounds a walk along refs or supertypes, which may form a cycle.
const maxSteps = 100

// A Catalog is what is known of the values of one state.
type Catalog struct {
	dialect   syntax.Dialect
	host      Description
	libraries map[*lua.LTable]string     // library tables met so far, to their entries
	functions map[*lua.LFunction]meeting // their Go functions
	visits    int                        // calls of Remember
	settings  func() *Type
}

// Of returns the catalog of L, which lives in its registry.
func Of(L *lua.LState) *Catalog {
	if catalog := table.Registered[Catalog](L, registryKey); catalog != nil {
		return catalog
	}
	catalog := &Catalog{
		dialect:   compile.DialectOf(L),
		host:      Description{Named: map[string]*Type{}, Modules: map[string]*Type{}},
		libraries: map[*lua.LTable]string{},
		functions: map[*lua.LFunction]meeting{},
	}
	table.Register(L, registryKey, catalog)
	return catalog
}

// Define adds a host's description to the earlier ones.
func (c *Catalog) Define(description Description) {
	for name, named := range description.Named {
		c.host.Named[name] = merge(c.host.Named[name], named)
	}
	for name, module := range description.Modules {
		c.host.Modules[name] = merge(c.host.Modules[name], module)
	}
	c.host.Global = merge(c.Follow(c.host.Global), c.Follow(description.Global))
}

// Global returns the type whose fields are the host's described globals, or nil.
func (c *Catalog) Global() *Type { return c.host.Global }

// Named returns the host's named types. The map must not be changed.
func (c *Catalog) Named() map[string]*Type { return c.host.Named }

// Modules returns the host's described modules. The map must not be changed.
func (c *Catalog) Modules() map[string]*Type { return c.host.Modules }

// Follow returns the type that a Ref stands for, and any other type as it is.
// A description written on the Ref wins over that of its target.
func (c *Catalog) Follow(t *Type) *Type {
	target := t
	for steps := 0; target != nil && target.Kind == Ref; steps++ {
		if target = c.host.Named[target.Name]; target == nil || steps == maxSteps {
			return &Type{Kind: Unknown, Name: t.Name, Description: t.Description}
		}
	}
	if target != t && t.Description != "" {
		described := *target
		described.Description = t.Description
		return &described
	}
	return target
}

// Ancestry yields t, which may be nil, and then the types that it inherits from,
// the nearest first.
func (c *Catalog) Ancestry(t *Type) iter.Seq[*Type] {
	return func(yield func(*Type) bool) {
		queue := []*Type{c.Follow(t)}
		for i := 0; i < min(len(queue), maxSteps) && queue[i] != nil && yield(queue[i]); i++ {
			for _, parent := range append(slices.Clip(queue[i].Parents), c.Metamethod(queue[i], "__index")) {
				if parent = c.Follow(parent); parent != nil && !slices.Contains(queue, parent) {
					queue = append(queue, parent)
				}
			}
		}
	}
}

// Metamethod returns the type of a field of t's metatable, or nil.
func (c *Catalog) Metamethod(t *Type, name string) *Type {
	if t == nil || t.Metatable == nil {
		return nil
	}
	return c.Follow(c.Follow(t.Metatable).Fields[name])
}

// Element returns the type of the items of t, or nil.
func (c *Catalog) Element(t *Type) *Type {
	for owner := range c.Ancestry(t) {
		if owner.Element != nil {
			return c.Follow(owner.Element)
		}
	}
	return nil
}

// Field returns the type of a field of t, its own or inherited, or nil.
func (c *Catalog) Field(t *Type, name string) *Type {
	for owner := range c.Ancestry(t) {
		if field := owner.Fields[name]; field != nil {
			if field.Kind == Function && field == Entry(field.Name) {
				return c.Entry(field.Name)
			}
			return c.Follow(field)
		}
	}
	return nil
}
