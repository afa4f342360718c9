package lpeg

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	maxRules       = 1000
	maxInlinedSize = 60
)

type rule struct {
	name   lua.LValue
	source *node // as it was written
	body   *node // with calls for its references; nil if nothing refers to the rule
	head   head

	used, hasHead bool
}

// isInlined reports whether a copy of the rule stands in for each call of it.
func (r *rule) isInlined() bool { return !r.source.open && r.source.size <= maxInlinedSize }

// A binder turns a table of rules into a grammar.
type binder struct {
	walk
	rules  []*rule // the initial one first
	byName map[lua.LValue]*rule
	trail  []*rule // those whose heads wait for one another
}

// newGrammar makes a pattern of argument n, a table.
func newGrammar(L *lua.LState, n int) *node {
	b := binder{walk: walk{L: L}, byName: map[lua.LValue]*rule{}}
	b.collect(arg.Table(L, n))
	if len(b.rules) > maxRules {
		vm.ArgError(L, n, "grammar has too many rules")
	}
	p := &node{kind: grammar, rule: b.rules[0], rules: b.rules, size: 1}
	for _, r := range b.rules {
		p.depth, p.size = max(p.depth, r.source.depth+1), min(p.size+r.source.size, maxSize+1)
	}
	checkLimits(L, p)

	p.rule.used = true
	for _, r := range b.rules {
		b.markUses(r.source)
	}
	used := slices.DeleteFunc(slices.Clone(b.rules), func(r *rule) bool { return !r.used })
	for _, r := range used {
		b.ruleHead(r)
	}
	for _, r := range used {
		r.body = b.bind(r.source, r)
	}
	p.head = p.rule.head
	return p
}

func (b *binder) collect(definition *lua.LTable) {
	one := lua.LValue(lua.LNumber(1))
	initial, value := one, table.GetInt(definition, 1)
	if _, isName := arg.ToString(value); isName {
		initial, value = value, vm.Index(b.L, definition, value)
	}
	if value == lua.LNil {
		vm.Raise(b.L, "grammar has no initial rule")
	}
	b.add(initial, value, "initial rule")
	for name, value := range table.All(definition) {
		if name != one && name != initial {
			b.add(name, value, "rule")
		}
	}
}

func (b *binder) add(name, value lua.LValue, role string) {
	p := patternOf(value)
	if p == nil {
		vm.Raise(b.L, "%s '%s' is not a pattern", role, nameText(name))
	}
	r := &rule{name: name, source: p.root}
	b.rules, b.byName[name] = append(b.rules, r), r
}

// nameText is the name of a rule or a group in a message.
func nameText(name lua.LValue) string {
	if text, ok := arg.ToString(name); ok {
		return text
	}
	return "(a " + name.Type().String() + ")"
}

func (b *binder) markUses(p *node) {
	if p.kind == reference {
		r := b.byName[p.value]
		if r == nil {
			vm.Raise(b.L, "rule '%s' undefined in given grammar", nameText(p.value))
		}
		r.used = true
	}
	for _, item := range p.items {
		if item.open {
			b.markUses(item)
		}
	}
}

func (b *binder) ruleHead(r *rule) head {
	if r.hasHead {
		return r.head
	}
	if start := slices.Index(b.trail, r); start >= 0 {
		// Any rule of the cycle would do. LPeg names the one that its 250th call reaches.
		const calls = 250
		cycle := b.trail[start:]
		vm.Raise(b.L, "rule '%s' may be left recursive", nameText(cycle[max(calls-start, 0)%len(cycle)].name))
	}
	b.trail = append(b.trail, r)
	r.head, r.hasHead = b.head(r.source), true
	b.trail = b.trail[:len(b.trail)-1]
	return r.head
}

func (b *binder) head(p *node) head {
	switch {
	case !p.open:
		return p.head
	case p.kind == reference:
		return b.ruleHead(b.byName[p.value])
	}
	b.enter()
	defer b.leave()
	return headOf(p, b.head)
}

// bind returns a part of a rule with calls in place of its references.
func (b *binder) bind(p *node, within *rule) *node {
	switch {
	case !p.open:
		return p
	case p.kind == reference:
		return finish(&node{kind: ruleCall, rule: b.byName[p.value]})
	}
	bound := *p
	bound.items = make([]*node, len(p.items))
	for i, item := range p.items {
		bound.items[i] = b.bind(item, within)
	}
	if p.kind == atLeast && bound.body().head.nullable {
		vm.Raise(b.L, "empty loop in rule '%s'", nameText(within.name))
	}
	return finish(&bound)
}

// A walk follows calls from rule to rule, and so can go deeper than any one pattern.
type walk struct {
	L     *lua.LState
	depth int
}

func (w *walk) enter() {
	w.depth++
	checkDepth(w.L, w.depth)
}

func (w *walk) leave() { w.depth-- }

func checkDepth(L *lua.LState, depth int) {
	if depth > maxDepth {
		vm.Raise(L, "pattern nested too deeply (limit is %d levels)", maxDepth)
	}
}

func checkLimits(L *lua.LState, p *node) {
	checkDepth(L, p.depth)
	if p.size > maxSize {
		vm.Raise(L, "pattern too large (limit is %d parts)", maxSize)
	}
}
