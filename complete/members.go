package complete

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/govalue"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// members completes the word after "." or ":".
func (c *completer) members() Result {
	object := c.resolver.Resolve(c.site.Object)
	members := c.resolver.Members(object)
	p := c.keysOf(members)
	answered := c.answered(members)
	p.names = append(p.names, answered...)
	// get asks an __index function only about keys that it has answered for, and
	// about those that __autocomplete offers if their values matter.
	get := func(name string, needed bool) resolve.Value {
		v := members.Peek(lua.LString(name))
		if v.Known() {
			return v
		}
		if slices.Contains(answered, name) {
			return members.Fetch(lua.LString(name))
		}
		for _, tbl := range p.tables {
			if offered := (resolve.Value{Live: table.GetString(tbl, name)}); c.resolver.Callable(offered) {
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
			return c.dialect.IsName(name) && c.shown(name) && !isMetamethod && c.resolver.Callable(get(name, true))
		}
	case c.site.Defining:
		p.accept = func(name string) bool { return c.dialect.IsName(name) && c.shown(name) }
	default:
		// Noted here, where the keys come in the order in which they lie in memory.
		p.accept = func(name string) bool {
			shown := c.shown(name)
			bracketed = bracketed || shown && !c.dialect.IsName(name)
			return shown
		}
	}
	names := p.match(c.site.Word)
	if len(names) == 0 && len(answered) > 0 {
		names = p.match(govalue.LowerFirst(c.site.Word)) // as the binding may spell it
	}
	if len(names) == 0 || !strings.HasPrefix(names[0], c.site.Word) {
		if result, ok := c.submodules(object); ok {
			return result
		}
	}
	var result Result
	if !bracketed {
		result = c.words(names)
	} else {
		result.Start, result.End = c.site.Accessor, c.wordEnd(names)
		result.Candidates = writeKeys(len(names), func(text []byte, i int) []byte {
			if c.dialect.IsName(names[i]) {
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

// answered returns the keys that an __index function turns out to have. It is
// asked only about those that the word could match.
func (c *completer) answered(members resolve.Members) []string {
	if c.NoMetatableKeys {
		return nil
	}
	word := strings.ToLower(c.site.Word)
	return members.Answered(c.site.Word, func(name string) bool { return word == "" || isSubsequence(name, word) })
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
