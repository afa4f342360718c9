package api

import (
	"slices"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A meeting holds the names that a Go function had when Remember first saw it.
type meeting struct {
	visit int
	names []string
}

// Remember notes the functions of each library that it has not met before.
// From then on they are known wherever they are put, and nothing that is put
// in their place is mistaken for them.
func (c *Catalog) Remember(L *lua.LState) {
	c.visits++
	c.remember(L.G.Global, "_G", "")
	if metatable, ok := table.GetString(L.G.Registry, "FILE*").(*lua.LTable); ok {
		c.remember(table.GetString(metatable, "__index"), "file", "file:")
	}
	loaded, _ := table.GetString(L.G.Registry, "_LOADED").(*lua.LTable)
	library := func(name, entry string) {
		if loaded != nil {
			c.remember(table.GetString(loaded, name), entry, entry+".")
		}
		c.remember(table.GetString(L.G.Global, name), entry, entry+".")
	}
	for _, name := range [...]string{"channel", "coroutine", "debug", "io", "math", "os", "package", "string", "table"} {
		library(name, name)
	}
	for module := range builtin.All() {
		library(module.Name, module.Family())
	}
}

// RememberPrompt notes a console's prompt module, which need not be loaded.
func (c *Catalog) RememberPrompt(module *lua.LTable) {
	c.visits++
	c.remember(module, "prompt", "prompt.")
}

// DescribeSettings supplies a line about each setting of the prompt module.
// They are not in the reference, so that the console's own list is the only one.
func (c *Catalog) DescribeSettings(summaries func() map[string]string) {
	c.settings = sync.OnceValue(func() *Type {
		module := &Type{Kind: Table, Description: Entry("prompt").Description, Fields: map[string]*Type{}}
		for name, summary := range summaries() {
			module.Fields[name] = &Type{Kind: Unknown, Description: summary}
		}
		return module
	})
}

// Settings returns the type that holds the settings if value is the prompt
// module, and otherwise nil.
func (c *Catalog) Settings(value lua.LValue) *Type {
	if tbl, ok := value.(*lua.LTable); ok && c.settings != nil && c.libraries[tbl] == "prompt" {
		return c.settings()
	}
	return nil
}

// remember runs at every start, so it leaves the costlier checks to Library.
func (c *Catalog) remember(library lua.LValue, name, prefix string) {
	tbl, ok := library.(*lua.LTable)
	if !ok || c.libraries[tbl] != "" {
		return
	}
	for key, value := range table.Hashed(tbl) {
		if fn, ok := value.(*lua.LFunction); ok && fn.IsG && key.Type() == lua.LTString {
			c.libraries[tbl] = name
			if met, ok := c.functions[fn]; !ok || met.visit == c.visits {
				c.functions[fn] = meeting{c.visits, append(met.names, prefix+key.String())}
			}
		}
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
		return c.tableEntry(value)
	case *lua.LFunction:
		if value.IsG && c.functions[value].names == nil {
			c.Remember(L)
		}
		return c.functionEntry(value)
	}
	return nil
}

// Builtins returns the Go functions that have, or first had, one of the given
// names, such as "require" or "io.open".
func (c *Catalog) Builtins(L *lua.LState, names ...string) (found []*lua.LFunction) {
	c.Remember(L)
	for fn, met := range c.functions {
		if slices.ContainsFunc(met.names, func(name string) bool { return slices.Contains(names, name) }) {
			found = append(found, fn)
		}
	}
	for _, name := range names {
		value := lua.LValue(L.G.Global)
		for key := range strings.SplitSeq(name, ".") {
			if holder, ok := value.(*lua.LTable); ok {
				value = table.GetString(holder, key)
			}
		}
		if fn, ok := value.(*lua.LFunction); ok && fn.IsG {
			found = append(found, fn)
		}
	}
	return found
}

// tableEntry makes sure that a table has more of a library than its name.
func (c *Catalog) tableEntry(tbl *lua.LTable) *Type {
	name := c.libraries[tbl]
	if name == "" {
		return nil
	}
	library := Entry(name)
	for key, member := range library.Fields {
		if fn, ok := table.GetString(tbl, key).(*lua.LFunction); ok && c.functionEntry(fn) == member {
			return library
		}
	}
	if name == "_G" {
		return library
	}
	return nil
}

// functionEntry chooses among the names of a function. If a program had copied
// it before we met it, its name in Go tells which was the original.
func (c *Catalog) functionEntry(fn *lua.LFunction) *Type {
	names := c.functions[fn].names
	if names == nil || !arg.IsStandard(fn) {
		return nil
	}
	goName := arg.GoName(fn)
	var best *Type
	for _, name := range slices.Sorted(slices.Values(names)) {
		entry, key := c.Entry(name), name[strings.LastIndexAny(name, ".:")+1:]
		if entry != nil && (best == nil || strings.HasPrefix(best.Description, "Deprecated") || strings.HasSuffix(strings.ToLower(goName), key)) {
			best = entry
		}
	}
	return best
}
