// Package builtin is the table of modules that gluap has in Go, where lua5.1
// loads them from C libraries. The search of require, its messages, help and
// completion all derive from it.
package builtin

import (
	"iter"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/bit"
	"github.com/gluap-lua/gluap/internal/lua/lib/cjson"
	"github.com/gluap-lua/gluap/internal/lua/lib/lfs"
	"github.com/gluap-lua/gluap/internal/lua/lib/lpeg"
	"github.com/gluap-lua/gluap/internal/lua/lib/system"
	"github.com/gluap-lua/gluap/internal/lua/lib/term"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// registryKey is that of a table from the names of a state's modules to their loaders.
const registryKey = "gluap.builtin"

// A Module is a row of the table.
type Module struct {
	Name string
	load lua.LGFunction
	// It also stands in package.preload, and hosts withhold it by taking it out.
	preloaded bool
}

var modules = [...]Module{
	{Name: "bit", load: bit.Load, preloaded: true},
	{Name: "cjson", load: cjson.Load},
	{Name: "cjson.safe", load: cjson.LoadSafe},
	{Name: "lfs", load: lfs.Load, preloaded: true},
	{Name: "lpeg", load: lpeg.Load},
	{Name: "system.core", load: system.Load},
	{Name: "term.core", load: term.Load},
}

// Family returns the first part of the module's name, as "cjson" of "cjson.safe".
func (m Module) Family() string {
	family, _, _ := strings.Cut(m.Name, ".")
	return family
}

// All yields every module, in order of name.
func All() iter.Seq[Module] { return slices.Values(modules[:]) }

// Offer returns a function that lets a state require the modules of a family.
// It loads none of them. The package library must be open.
func Offer(family string) func(*lua.LState) {
	return func(L *lua.LState) {
		loaders := arg.RegistryTable(L, registryKey)
		for m := range All() {
			if m.Family() != family {
				continue
			}
			load := L.NewFunction(m.load)
			if table.SetString(L, loaders, m.Name, load); m.preloaded {
				table.SetString(L, preload(L), m.Name, load)
			}
		}
	}
}

// preload returns package.preload, or nil if that is gone.
func preload(L *lua.LState) (t *lua.LTable) {
	if library, ok := table.GetString(arg.Loaded(L), "package").(*lua.LTable); ok {
		t, _ = table.GetString(library, "preload").(*lua.LTable)
	}
	return t
}

// Loader returns the function that loads a module, or nil if L does not have it.
func Loader(L *lua.LState, name string) *lua.LFunction {
	loaders, ok := table.GetString(L.G.Registry, registryKey).(*lua.LTable)
	i := slices.IndexFunc(modules[:], func(m Module) bool { return m.Name == name })
	if !ok || i < 0 {
		return nil
	}
	if t := preload(L); modules[i].preloaded && (t == nil || table.GetString(t, name) == lua.LNil) {
		return nil
	}
	load, _ := table.GetString(loaders, name).(*lua.LFunction)
	return load
}

// Names lists the modules that L has, in order.
func Names(L *lua.LState) (names []string) {
	for m := range All() {
		if Loader(L, m.Name) != nil {
			names = append(names, m.Name)
		}
	}
	return names
}
