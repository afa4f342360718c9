// Package modules lists the names that require would accept, without loading any.
package modules

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// These bound the search below one entry of package.path, since "./?.lua"
// reaches a whole home folder. A longer prefix starts deeper and so gets further.
const (
	maxDepth   = 5
	maxEntries = 4000
)

// A Finder knows where one state looks for modules.
type Finder struct {
	loaded, preload, loaders *lua.LTable // any may be nil
	builtin                  []string
	path                     string
}

// In returns the finder that completion and help use. With noFiles it ignores
// package.path. In a sandbox without require it finds nothing, not even what the
// host has loaded.
func In(L *lua.LState, noFiles bool) Finder {
	if table.GetString(L.G.Global, "require") == lua.LNil {
		return Finder{}
	}
	f := Of(L)
	if noFiles {
		f.path = ""
	}
	return f
}

// Of returns the finder that sees all that require does.
func Of(L *lua.LState) Finder {
	var f Finder
	if f.loaded, _ = table.GetString(L.G.Registry, "_LOADED").(*lua.LTable); f.loaded == nil {
		return f
	}
	library, ok := table.GetString(f.loaded, "package").(*lua.LTable)
	if !ok {
		// gopher-lua leaves it out of package.loaded.
		if library, ok = table.GetString(L.G.Global, "package").(*lua.LTable); !ok {
			return f
		}
	}
	f.preload, _ = table.GetString(library, "preload").(*lua.LTable)
	f.loaders, _ = table.GetString(library, "loaders").(*lua.LTable)
	f.builtin = builtin.Names(L)
	f.path = lua.LVAsString(table.GetString(library, "path"))
	return f
}

// Loaders returns those of package.loaders that are written in Go.
func (f Finder) Loaders() (loaders []*lua.LFunction) {
	for i := 1; f.loaders != nil && table.GetInt(f.loaders, i) != lua.LNil; i++ {
		if fn, ok := table.GetInt(f.loaders, i).(*lua.LFunction); ok && fn.IsG {
			loaders = append(loaders, fn)
		}
	}
	return loaders
}

// LocalFile returns the file that the search for a module finds, if a relative
// entry of package.path leads to it, and otherwise "". Such a file is whatever
// lies in the current folder, and need not be a module at all.
func (f Finder) LocalFile(name string) string {
	// A file wins over a built-in module, even one that is in package.preload.
	if f.preload != nil && table.GetString(f.preload, name).Type() == lua.LTFunction && !slices.Contains(f.builtin, name) {
		return ""
	}
	for template := range strings.SplitSeq(f.path, ";") {
		path := fileOf(template, name)
		if !filepath.IsAbs(template) {
			if _, err := os.Stat(path); err == nil {
				return path
			}
		} else if exists(template, name) {
			// The search passes over a file that it cannot read.
			if file, err := os.Open(path); err == nil {
				file.Close()
				return ""
			}
		}
	}
	return ""
}

// Loaded returns the value of a module, or lua.LNil if it has not been loaded.
func (f Finder) Loaded(name string) lua.LValue {
	if f.loaded == nil {
		return lua.LNil
	}
	return table.GetString(f.loaded, name)
}

// NameOf returns the name under which a value was loaded, or "".
func (f Finder) NameOf(module lua.LValue) string {
	for _, name := range slices.Sorted(slices.Values(keysOf(f.loaded))) {
		if f.Loaded(name) == module {
			return name
		}
	}
	return ""
}

func keysOf(tbl *lua.LTable) (names []string) {
	if tbl == nil {
		return nil
	}
	for key := range table.HashedKeys(tbl) {
		if name, ok := key.(lua.LString); ok {
			names = append(names, string(name))
		}
	}
	return names
}

// Names returns, in order, the modules whose names start with prefix. Unless
// deep, it leaves out those with a further dot after it.
func (f Finder) Names(prefix string, deep bool) []string {
	var names []string
	for _, name := range slices.Concat(keysOf(f.loaded), keysOf(f.preload), f.builtin) {
		if rest, ok := strings.CutPrefix(name, prefix); ok && (deep || !strings.Contains(rest, ".")) {
			names = append(names, name)
		}
	}
	for template := range strings.SplitSeq(f.path, ";") {
		if strings.Contains(template, "?") && !strings.ContainsAny(prefix, `/\`) {
			names = append(names, search(template, prefix, deep)...)
		}
	}
	slices.Sort(names)
	names = slices.Compact(names)
	// "pl.init" is only another name for "pl".
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		parent, isInit := strings.CutSuffix(name, ".init")
		_, found := slices.BinarySearch(names, parent)
		return isInit && (found || strings.Contains(f.path, "?/init.lua"))
	})
}

// search finds the modules of one template, level by level.
func search(template, prefix string, deep bool) (names []string) {
	before, after, _ := strings.Cut(filepath.ToSlash(template), "?")
	extension, _, inFolder := strings.Cut(after, "/")
	parents := []string{prefix[:strings.LastIndex(prefix, ".")+1]}
	for depth, seen := 0, 0; depth < maxDepth; depth++ {
		var next []string
		for _, parent := range parents {
			if seen > maxEntries {
				return names
			}
			folder, start := filepath.Split(before + strings.ReplaceAll(parent, ".", "/"))
			entries, _ := os.ReadDir(folder + ".") // what cannot be listed holds no modules
			seen += len(entries)
			for _, entry := range entries {
				file, ok := strings.CutPrefix(entry.Name(), start)
				if !ok || !strings.HasPrefix(parent+file, prefix) {
					continue
				}
				regular := entry.Type().IsRegular()
				if deep && !regular && !strings.Contains(file, ".") {
					next = append(next, parent+file+".")
				}
				base, ok := strings.CutSuffix(file, extension)
				if ok && base != "" && !strings.Contains(base, ".") && strings.HasPrefix(parent+base, prefix) &&
					(regular && !inFolder || !regular && exists(template, parent+base)) {
					names = append(names, parent+base)
				}
			}
		}
		parents = next
	}
	return names
}

func fileOf(template, name string) string {
	return strings.ReplaceAll(template, "?", strings.ReplaceAll(name, ".", string(filepath.Separator)))
}

func exists(template, name string) bool {
	file, err := os.Stat(fileOf(template, name))
	return err == nil && file.Mode().IsRegular()
}
