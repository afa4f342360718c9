package complete

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// inModuleName reports whether the cursor's string is the argument of require,
// called directly or through pcall.
func (c *completer) inModuleName() bool {
	call := c.site.Call
	switch {
	case call == nil || !c.site.Direct:
		return false
	case len(call.Arguments) == 1 && c.isFunction(call.Object, "pcall"):
		return c.isFunction(call.Arguments[0], "require")
	}
	return len(call.Arguments) == 0 && c.isFunction(call.Object, "require")
}

// isFunction also goes by name, since programs wrap require.
func (c *completer) isFunction(e *cursor.Expr, name string) bool {
	return e.Kind == cursor.Name && (e.Text == name || c.resolver.LibraryName(c.resolver.Resolve(e)) == name)
}

// moduleNames completes the argument of require.
func (c *completer) moduleNames() Result {
	if c.NoModules {
		return Result{}
	}
	word := c.site.Word
	names := c.resolver.Modules.Names(word, true)
	if len(names) == 0 {
		names = pool{names: c.resolver.Modules.Names(word[:strings.LastIndex(word, ".")+1], true)}.match(word)
	}
	entries := make([]stringEntry, len(names))
	for i, name := range names {
		entries[i] = stringEntry{value: name, label: name, detail: "module", whole: true}
		if c.resolver.Modules.Loaded(name) != lua.LNil {
			entries[i].detail = "module, loaded"
		}
	}
	return c.stringContents(entries)
}

// loadable returns the modules that start with prefix and can be written as a
// variable or its fields.
func (c *completer) loadable(prefix string, deep bool) []string {
	if c.NoModules || c.site.Defining || cursor.IsAssigned(c.line[c.offset:]) || !c.resolver.GlobalMembers().Peek(lua.LString("require")).Exists() {
		return nil
	}
	return slices.DeleteFunc(c.resolver.Modules.Names(prefix, deep), func(name string) bool {
		return slices.ContainsFunc(strings.Split(name, "."), func(part string) bool { return !syntax.IsName(part) })
	})
}

// mayLoad reports whether a module may be loaded for the word, which must be whole.
func (c *completer) mayLoad() bool {
	return !c.NoModuleLoading && (c.offset == len(c.line) || !syntax.IsNameByte(c.line[c.offset]))
}

func (c *completer) load(name string) Result {
	result := Result{Start: c.site.Start, End: c.offset, Load: name}
	if !lua.LVAsBool(c.resolver.Modules.Loaded(name)) {
		result.LoadFile = c.resolver.Modules.LocalFile(name)
	}
	return result
}

// submodules completes "pl.Li" as the name of a module, if pl is nil or a table.
func (c *completer) submodules(object resolve.Value) (Result, bool) {
	if c.site.Method || object.Exists() && object.Live.Type() != lua.LTTable {
		return Result{}, false
	}
	parent, root := "", c.site.Object
	for ; root.Kind == cursor.Index && root.Key.Kind == cursor.String && len(parent) < maxModuleName; root = root.Object {
		parent = root.Key.Text + "." + parent
	}
	if root.Kind != cursor.Name || slices.Contains(c.locals(), root.Text) {
		return Result{}, false
	}
	parent = root.Text + "." + parent
	names := c.loadable(parent+c.site.Word, true)
	if len(names) == 1 && names[0] == parent+c.site.Word && c.mayLoad() {
		return c.load(names[0]), true
	}
	result := Result{Start: c.site.Start, End: c.offset}
	for _, name := range names {
		result.Candidates = append(result.Candidates, Candidate{Text: name[len(parent):], Label: name, Detail: "module"})
	}
	return result, len(names) > 0
}

// maxModuleName is more than any path can hold.
const maxModuleName = 4096
