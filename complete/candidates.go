package complete

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

const (
	// detailedEnds is how many candidates at each end of a list get a Detail.
	// Nobody scrolls further: they type another letter.
	detailedEnds = 500
	detailWidth  = 40
)

// writeKeys returns count candidates whose Text is what add appends: a key after a
// dot, or one that ends in a bracket. Thousands share one allocation.
func writeKeys(count int, add func(text []byte, i int) []byte) []Candidate {
	const batch = 1024
	candidates := make([]Candidate, count)
	var text []byte
	var ends [batch]int
	for first := 0; first < count; first += batch {
		part := candidates[first:min(first+batch, count)]
		text = text[:0]
		for i := range part {
			text = add(text, first+i)
			ends[i] = len(text)
		}
		all, start := string(text), 0
		for i := range part {
			key := all[start:ends[i]]
			switch part[i].Text, start = key, ends[i]; key[0] {
			case '.':
				part[i].Label = key[1:]
			case '[':
				part[i].Label = key
			default:
				part[i].Label = key[:len(key)-1]
			}
		}
	}
	return candidates
}

// A lookup returns the value that a candidate stands for, and what to call it
// if that is unknown. It may run a metamethod only if the value is needed.
type lookup func(candidate int, needed bool) (value resolve.Value, kind string)

// annotate adds details and suffixes to candidates that stand for values.
func (c *completer) annotate(result Result, look lookup) Result {
	candidates := result.Candidates
	finished := len(candidates) == 1 && candidates[0].Text == c.line[result.Start:c.offset]
	suffixed := (finished || c.AlwaysSuffix) && c.roomForSuffix(result.End)
	for i := range candidates {
		detailed := i < detailedEnds || i >= len(candidates)-detailedEnds
		if !detailed && !suffixed {
			continue
		}
		value, kind := look(i, suffixed && len(candidates) == 1)
		if detailed {
			candidates[i].Detail = c.detail(value, kind)
		}
		if suffixed {
			candidates[i].Text += c.suffix(value)
		}
	}
	return result
}

// finished adds the suffix to an expression that ends in a bracket.
func (c *completer) finished() Result {
	suffix := c.suffix(c.resolver.Resolve(c.site.Object))
	if suffix == "" || !c.roomForSuffix(c.offset) {
		return Result{}
	}
	return Result{Start: c.offset, End: c.offset, Candidates: []Candidate{{Text: suffix, Label: suffix}}}
}

// roomForSuffix reports whether the line does not already go on at end.
func (c *completer) roomForSuffix(end int) bool {
	return end == len(c.line) || !strings.ContainsRune(`.:([{"'`, rune(c.line[end])) && !syntax.IsNameByte(c.line[end])
}

// suffix returns what most likely follows a value, or "".
func (c *completer) suffix(v resolve.Value) string {
	if fn, indirect := c.resolver.Callee(v); fn.Known() && !indirect {
		return "("
	}
	if object, ok := c.resolver.GoValue(v); ok && object.IsList() && c.resolver.Metamethod(v, "__len") != lua.LNil {
		return "["
	}
	members := c.resolver.Members(v)
	own, inherited := members.Described()
	if members.Own != nil {
		for key := range resolve.Names(members.Own) {
			if c.dialect.IsName(key) {
				return "."
			}
		}
		if len(own) == 0 && table.HashedCount(members.Own)+table.Len(members.Own) > 0 {
			return "["
		}
	}
	switch {
	case len(own) > 0 && v.Metatable == nil:
		return "."
	case c.resolver.Callable(v):
		return "("
	case members.Own != nil, v.Literal != nil, len(own)+len(inherited) > 0:
		return "."
	case v.Exists() && v.Live.Type() == lua.LTUserData && c.resolver.Metamethod(v, "__index") != lua.LNil:
		return "."
	}
	return ""
}

// detail returns a preview of v, or else its kind.
func (c *completer) detail(v resolve.Value, kind string) string {
	if fn, indirect := c.resolver.Callee(v); fn.Known() && !indirect {
		signatures := c.resolver.Signatures(fn)
		if len(signatures) == 0 {
			return "function"
		}
		implicit := 0
		if c.site.Method {
			implicit = 1
		}
		return display.Truncate("function("+signatures[0].Without(implicit)+")"+signatures[0].Suffix(), detailWidth)
	}
	switch {
	case v.Exists():
		return c.resolver.Preview(v, detailWidth)
	case v.Literal != nil:
		return "table"
	case v.Type != nil && v.Type.Kind != api.Unknown:
		return string(v.Type.Kind)
	case v.Type != nil && v.Type.Description != "":
		first, _, _ := strings.Cut(v.Type.Description, "\n")
		return display.Truncate(display.Line(first), detailWidth)
	}
	return kind
}
