package complete

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A pool is where names are drawn from.
type pool struct {
	tables   []*lua.LTable // their string keys
	names    []string
	accept   func(name string) bool // nil takes all
	favoured []string               // these rank first, in this order
	anyCase  bool
}

// match returns the names that word may stand for, the best first: those that
// start with it; failing that, in smart case; failing that, as a subsequence.
// Those that start with "_" come last.
func (p pool) match(word string) []string {
	names := p.ranked(word)
	resolve.PrivateLast(names)
	return names
}

func (p pool) ranked(word string) []string {
	if p.anyCase && word != "" {
		if names := p.favour(p.gather(word, hasFoldedPrefix)); len(names) > 0 {
			exact := func(name string) bool { return strings.HasPrefix(name, word) }
			others := slices.DeleteFunc(slices.Clone(names), exact)
			return append(slices.DeleteFunc(names, func(name string) bool { return !exact(name) }), others...)
		}
	}
	if names := p.gather(word, strings.HasPrefix); len(names) > 0 || word == "" {
		return p.favour(names)
	}
	if names := p.gather(word, hasSmartPrefix); len(names) > 0 {
		return p.favour(names)
	}
	return p.rankLoose(word, p.gather(word, isSubsequence))
}

// gather returns the names that match, sorted and each once.
func (p pool) gather(word string, matches func(name, word string) bool) []string {
	var names []string
	size := len(p.names)
	for _, tbl := range p.tables {
		size += table.HashedCount(tbl)
	}
	consider := func(name string) {
		if (word == "" || matches(name, word)) && (p.accept == nil || p.accept(name)) {
			if len(names) == fewNames {
				names = slices.Grow(names, size) // at once, since most may match
			}
			names = append(names, name)
		}
	}
	for _, name := range p.names {
		consider(name)
	}
	for _, tbl := range p.tables {
		for key := range table.HashedKeys(tbl) {
			if name, ok := key.(lua.LString); ok {
				consider(string(name))
			}
		}
	}
	names = sorted(names)
	if len(p.tables) == 1 && len(p.names) == 0 {
		return names
	}
	return slices.Compact(names)
}

// ranks numbers the favoured names from the most negative, so that the zero of
// any other name sorts after them.
func (p pool) ranks() map[string]int {
	ranks := make(map[string]int, len(p.favoured))
	for i, name := range slices.Backward(p.favoured) {
		ranks[name] = i - len(p.favoured)
	}
	return ranks
}

// favour moves the favoured names to the front of a sorted list.
func (p pool) favour(names []string) []string {
	ranks := p.ranks()
	var places []int
	for name := range ranks {
		if i, found := slices.BinarySearch(names, name); found {
			places = append(places, i)
		}
	}
	slices.Sort(places)
	front := make([]string, len(places))
	for n, i := range slices.Backward(places) {
		front[n] = names[i]
		start := 0
		if n > 0 {
			start = places[n-1] + 1
		}
		copy(names[start+len(places)-n:], names[start:i])
	}
	slices.SortFunc(front, func(a, b string) int { return ranks[a] - ranks[b] })
	copy(names, front)
	return names
}

// rankLoose orders sorted subsequence matches: exact case, then the favoured,
// then those that start with the right letter, then those whose letters come soonest.
func (p pool) rankLoose(word string, names []string) []string {
	type rank struct{ folded, favour, late, span int }
	ranks, groups := p.ranks(), map[rank][]string{}
	for _, name := range names {
		r := rank{favour: ranks[name], span: looseSpan(name, word, true)}
		if r.span == 0 {
			r.folded, r.span = 1, looseSpan(name, word, false)
		}
		if !smartEqual(name[0], word[0]) {
			r.late = 1
		}
		groups[r] = append(groups[r], name)
	}
	names = names[:0]
	for _, r := range slices.SortedFunc(maps.Keys(groups), func(a, b rank) int {
		return cmp.Or(a.folded-b.folded, a.favour-b.favour, a.late-b.late, a.span-b.span)
	}) {
		names = append(names, groups[r]...)
	}
	return names
}

// smartEqual lets a typed lower-case letter match its capital too.
func smartEqual(c, typed byte) bool {
	return c == typed || 'a' <= typed && typed <= 'z' && c == typed-'a'+'A'
}

func hasFoldedPrefix(name, word string) bool {
	return len(name) >= len(word) && strings.EqualFold(name[:len(word)], word)
}

func hasSmartPrefix(name, word string) bool {
	if len(name) < len(word) {
		return false
	}
	for i := range len(word) {
		if !smartEqual(name[i], word[i]) {
			return false
		}
	}
	return true
}

func isSubsequence(name, word string) bool { return looseSpan(name, word, false) > 0 }

// looseSpan returns how much of name it takes to find the bytes of word in
// order, or 0 if they are not all there.
func looseSpan(name, word string, exactCase bool) int {
	found := 0
	for i := range len(name) {
		if name[i] == word[found] || !exactCase && smartEqual(name[i], word[found]) {
			if found++; found == len(word) {
				return i + 1
			}
		}
	}
	return 0
}
