package api

import (
	"iter"
	"reflect"
	"runtime"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

const registryKey = "gluap.api"

// maxSteps bounds a walk along refs or supertypes, which may form a cycle.
const maxSteps = 100

// A Catalog is what is known of the values of one state.
type Catalog struct {
	host      Description
	libraries map[*lua.LTable]string      // library tables met so far, to their entries
	functions map[*lua.LFunction][]string // the names that their functions had then
}

// Of returns the catalog of L, which lives in its registry.
func Of(L *lua.LState) *Catalog {
	if holder, ok := L.G.Registry.RawGetString(registryKey).(*lua.LUserData); ok {
		if catalog, ok := holder.Value.(*Catalog); ok {
			return catalog
		}
	}
	catalog := &Catalog{
		host:      Description{Named: map[string]*Type{}},
		libraries: map[*lua.LTable]string{},
		functions: map[*lua.LFunction][]string{},
	}
	L.G.Registry.RawSetString(registryKey, &lua.LUserData{Value: catalog, Env: L.G.Global, Metatable: lua.LNil})
	return catalog
}

// Define adds a host's description to the earlier ones.
func (c *Catalog) Define(description Description) {
	for name, named := range description.Named {
		c.host.Named[name] = merge(c.host.Named[name], named)
	}
	c.host.Global = merge(c.Follow(c.host.Global), c.Follow(description.Global))
}

// Global returns the type whose fields are the host's described globals, or nil.
func (c *Catalog) Global() *Type { return c.host.Global }

// Named returns the host's named types. The map must not be changed.
func (c *Catalog) Named() map[string]*Type { return c.host.Named }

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

// Ancestry yields t, which may be nil, and then the types that it inherits from.
func (c *Catalog) Ancestry(t *Type) iter.Seq[*Type] {
	return func(yield func(*Type) bool) {
		t := c.Follow(t)
		for steps := 0; t != nil && steps < maxSteps && yield(t); steps++ {
			t = c.Metamethod(t, "__index")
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

// Field returns the type of a field of t, its own or inherited, or nil.
func (c *Catalog) Field(t *Type, name string) *Type {
	for owner := range c.Ancestry(t) {
		if field := owner.Fields[name]; field != nil {
			return c.Follow(field)
		}
	}
	return nil
}

// Remember notes the functions of each library that it has not met before.
// From then on they are known wherever they are put, and nothing that is put
// in their place is mistaken for them.
func (c *Catalog) Remember(L *lua.LState) {
	c.remember(L.G.Global, "_G", "")
	c.remember(L.G.Registry.RawGetString("FILE*"), "file", "file:")
	loaded, _ := L.G.Registry.RawGetString("_LOADED").(*lua.LTable)
	for _, name := range [...]string{"coroutine", "debug", "io", "math", "os", "package", "string", "table", "bit", "lfs", "prompt"} {
		if loaded != nil {
			c.remember(loaded.RawGetString(name), name, name+".")
		}
		c.remember(L.G.Global.RawGetString(name), name, name+".")
	}
}

// RememberPrompt notes a console's prompt module, which need not be loaded.
func (c *Catalog) RememberPrompt(module *lua.LTable) { c.remember(module, "prompt", "prompt.") }

func (c *Catalog) remember(library lua.LValue, name, prefix string) {
	table, ok := library.(*lua.LTable)
	if !ok || c.libraries[table] != "" {
		return
	}
	note := func(key, value lua.LValue) {
		if fn, ok := value.(*lua.LFunction); ok && isBuiltIn(fn) {
			c.libraries[table] = name
			c.functions[fn] = append(c.functions[fn], prefix+lua.LVAsString(key))
		}
	}
	table.ForEach(note)
	if methods, ok := table.RawGetString("__index").(*lua.LTable); ok && methods != table {
		methods.ForEach(note)
	}
}

// Library returns the reference's entry for a library or one of its functions,
// and nil for any other value.
func (c *Catalog) Library(L *lua.LState, value lua.LValue) *Type {
	switch value := value.(type) {
	case *lua.LTable:
		if c.libraries[value] == "" {
			c.Remember(L)
		}
		if name := c.libraries[value]; name != "" {
			return Entry(name)
		}
	case *lua.LFunction:
		if value.IsG && c.functions[value] == nil {
			c.Remember(L)
		}
		return bestEntry(value, c.functions[value])
	}
	return nil
}

// bestEntry chooses among the names of a function that had several when we met
// it. If a program had copied it, its name in Go tells which was the original.
func bestEntry(fn *lua.LFunction, names []string) *Type {
	var best *Type
	for _, name := range slices.Sorted(slices.Values(names)) {
		field := name[strings.LastIndexAny(name, ".:")+1:]
		entry := Entry(name)
		if entry != nil && (best == nil || strings.HasPrefix(best.Description, "Deprecated") || strings.HasSuffix(strings.ToLower(goName(fn)), field)) {
			best = entry
		}
	}
	return best
}

// isBuiltIn reports whether fn is gopher-lua's or ours, rather than a host's
// own function that happens to have the name of one.
func isBuiltIn(fn *lua.LFunction) bool {
	if !fn.IsG {
		return false
	}
	module := strings.TrimSuffix(reflect.TypeFor[Catalog]().PkgPath(), "internal/api")
	name := goName(fn)
	return strings.HasPrefix(name, module+"internal/") || strings.HasPrefix(name, module+"repl.") ||
		strings.HasPrefix(name, module+"lua51.") || strings.HasPrefix(name, "github.com/yuin/gopher-lua.")
}

func goName(fn *lua.LFunction) string {
	return runtime.FuncForPC(reflect.ValueOf(fn.GFunction).Pointer()).Name()
}
