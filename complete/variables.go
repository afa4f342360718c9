package complete

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// variables completes a word that follows no "." or ":".
func (c *completer) variables() Result {
	word := c.site.Word
	globals := c.resolver.GlobalMembers()
	keywords := c.keywords()
	var p pool
	var locals, modules []string
	if c.site.Place != cursor.Operator {
		p, locals = c.keysOf(globals), c.locals()
		if word != "" {
			modules = c.loadable(word, false) // never loosely, since the next Tab loads it
		}
	}
	isLocal := func(name string) bool {
		_, found := slices.BinarySearch(locals, name)
		return found
	}
	peek := func(name string) resolve.Value {
		if isLocal(name) {
			return c.resolver.Resolve(c.site.Expr(name))
		}
		return globals.Peek(lua.LString(name))
	}
	isVariable := func(name string) bool { return isLocal(name) || peek(name).Known() }
	if isVariable(word) {
		modules = nil // they would only stand in the way of its suffix
	}
	modules = slices.DeleteFunc(modules, isVariable)
	p.names = slices.Concat(p.names, locals, keywords, modules)
	recentLocals := slices.DeleteFunc(slices.Clone(p.favoured), func(name string) bool { return !isLocal(name) })
	p.favoured = slices.Concat(recentLocals, locals, p.favoured)
	p.accept = func(name string) bool {
		return c.dialect.IsName(name) && c.shown(name) || slices.Contains(keywords, name)
	}

	names := p.match(word)
	if len(names) == 0 && c.site.Place != cursor.Operator && word != "" {
		names = c.loadable(word, true) // "pkg" may start only dotted names
		modules = names
	}
	if len(names) == 1 && names[0] == word && slices.Contains(modules, word) && c.mayLoad() {
		return c.load(word)
	}
	return c.annotate(c.words(names), func(i int, _ bool) (resolve.Value, string) {
		switch name := names[i]; {
		case slices.Contains(keywords, name):
			return resolve.Value{}, "keyword"
		case slices.Contains(modules, name):
			return resolve.Value{}, "module"
		case c.site.Variables[name] != nil && c.site.Variables[name].Local:
			return peek(name), "local"
		default:
			return peek(name), "variable"
		}
	})
}

// locals returns the sorted names that hide globals.
func (c *completer) locals() []string {
	if c.NoTableKeys {
		return nil
	}
	names := slices.Collect(maps.Keys(c.site.Variables))
	if c.Locals != nil {
		names = append(names, c.Locals.Names()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (c *completer) keywords() []string {
	switch {
	case c.NoKeywords, c.site.Defining:
		return nil
	case c.site.Place == cursor.Operand:
		return []string{"false", "function", "nil", "not", "true"}
	case c.site.Place == cursor.Operator:
		return []string{"and", "do", "else", "elseif", "end", "in", "or", "then", "until"}
	case c.dialect == syntax.LuaJIT:
		return append(syntax.Keywords(), "goto")
	}
	return syntax.Keywords()
}
