package complete

import (
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/cursor"
	"github.com/gluap-lua/gluap/internal/display"
	"github.com/gluap-lua/gluap/internal/resolve"
	"github.com/gluap-lua/gluap/internal/syntax"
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
		if word != "" && !c.site.Defining {
			modules = c.loadable("", false)
		}
	}
	peek := func(name string) resolve.Value {
		if _, found := slices.BinarySearch(locals, name); found {
			return c.resolver.Resolve(c.site.Expr(name))
		}
		return globals.Peek(lua.LString(name))
	}
	isVariable := func(name string) bool { return slices.Contains(locals, name) || peek(name).Known() }
	if isVariable(word) {
		modules = nil // they would only stand in the way of its suffix
	}
	modules = slices.DeleteFunc(modules, isVariable)
	p.names = slices.Concat(p.names, locals, keywords, modules)
	p.favoured = slices.Concat(slices.DeleteFunc(slices.Clone(p.favoured), func(name string) bool {
		_, isLocal := slices.BinarySearch(locals, name)
		return !isLocal
	}), locals, p.favoured)
	p.accept = func(name string) bool {
		return syntax.IsName(name) && c.shown(name) || slices.Contains(keywords, name)
	}

	names := p.match(word)
	if len(names) == 0 && c.site.Place != cursor.Operator && word != "" {
		names = c.loadable(word, true)
		modules = names
	}
	if len(names) == 1 && names[0] == word && slices.Contains(modules, word) && !c.NoModuleLoading {
		return Result{Start: c.site.Start, End: c.offset, Load: word}
	}
	return c.annotate(c.words(names), func(i int, _ bool) (resolve.Value, string) {
		switch name := names[i]; {
		case slices.Contains(keywords, name):
			return resolve.Value{}, "keyword"
		case slices.Contains(modules, name):
			return resolve.Value{}, "module"
		case c.site.Variables[name] != nil && c.site.Variables[name].Local:
			return peek(name), "local"
		}
		return peek(names[i]), "variable"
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
	}
	return syntax.Keywords()
}

// members completes the word after "." or ":".
func (c *completer) members() Result {
	object := c.resolver.Resolve(c.site.Object)
	members := c.resolver.Members(object)
	p := c.keysOf(members)
	// get asks an __index function only about the keys that __autocomplete
	// offers, and only if their values matter.
	get := func(name string, needed bool) resolve.Value {
		v := members.Peek(lua.LString(name))
		if v.Known() {
			return v
		}
		for _, table := range p.tables {
			if offered := (resolve.Value{Live: table.RawGetString(name)}); c.resolver.Callable(offered) {
				return offered
			}
		}
		if needed {
			return members.Fetch(lua.LString(name))
		}
		return v
	}
	bracketed := false // some match is not a name
	switch {
	case c.site.Method:
		p.accept = func(name string) bool {
			isMetamethod := strings.HasPrefix(name, "__") && !strings.HasPrefix(c.site.Word, "_")
			return syntax.IsName(name) && c.shown(name) && !isMetamethod && c.resolver.Callable(get(name, true))
		}
	case c.site.Defining:
		p.accept = func(name string) bool { return syntax.IsName(name) && c.shown(name) }
	default:
		// Noted here, where the keys come in the order in which they lie in memory.
		p.accept = func(name string) bool {
			shown := c.shown(name)
			bracketed = bracketed || shown && !syntax.IsName(name)
			return shown
		}
	}
	names := p.match(c.site.Word)
	if len(names) == 0 || !strings.HasPrefix(names[0], c.site.Word) {
		if result, ok := c.submodules(object); ok {
			return result
		}
	}
	result := c.words(names)
	if bracketed {
		result.Start = c.site.Accessor
		writeCandidates(result.Candidates, ".", "", func(text []byte, i int) []byte {
			if syntax.IsName(names[i]) {
				return append(append(text, '.'), names[i]...)
			}
			return append(display.AppendQuoted(append(text, '['), names[i]), ']')
		})
	}
	return c.annotate(result, func(i int, needed bool) (resolve.Value, string) { return get(names[i], needed), "field" })
}

// keysOf returns the keys that the options allow.
func (c *completer) keysOf(members resolve.Members) pool {
	p := pool{favoured: slices.Clone(c.Recent), anyCase: c.IgnoreCase}
	slices.Reverse(p.favoured)
	if c.HiddenPrefix != "" {
		p.accept = c.shown
	}
	own, inherited := members.Described()
	if !c.NoTableKeys {
		if p.names = own; members.Own != nil {
			p.tables = append(p.tables, members.Own)
		}
	}
	if !c.NoMetatableKeys {
		p.names = append(p.names, inherited...)
		p.tables = slices.Concat(p.tables, members.Inherited, members.Offered())
	}
	return p
}

// shown applies HiddenPrefix.
func (c *completer) shown(name string) bool {
	return c.HiddenPrefix == "" || !strings.HasPrefix(name, c.HiddenPrefix) || strings.HasPrefix(c.site.Word, c.HiddenPrefix)
}

// words makes a candidate of each name.
func (c *completer) words(names []string) Result {
	result := Result{Start: c.site.Start, End: c.wordEnd(names), Candidates: make([]Candidate, len(names))}
	for i, name := range names {
		result.Candidates[i].Text, result.Candidates[i].Label = name, name
	}
	return result
}

// wordEnd returns where the replaced text ends. With the cursor inside a word
// it takes in the rest, if that is how the candidates end anyway.
func (c *completer) wordEnd(names []string) int {
	end := c.offset
	for end < len(c.line) && syntax.IsNameByte(c.line[end]) {
		end++
	}
	rest := c.line[c.offset:end]
	if rest == "" || slices.ContainsFunc(names, func(name string) bool {
		return strings.HasPrefix(name, c.site.Word+rest) || c.site.Word != "" && strings.HasSuffix(name, rest)
	}) {
		return end
	}
	return c.offset
}
