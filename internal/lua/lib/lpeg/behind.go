package lpeg

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	maxBehind = 255
	varies    = -1 // the length of a pattern that has no one length
)

// newLookBehind is lpeg.B.
func newLookBehind(L *lua.LState) *node {
	body := patternArgument(L, 1)
	m := measurer{walk: walk{L: L}, lengths: map[*rule]int{}}
	length := m.length(body)
	switch {
	case length == varies || body.open:
		vm.ArgError(L, 1, "pattern may not have fixed length")
	case m.sawCapture:
		vm.ArgError(L, 1, "pattern have captures")
	case length > maxBehind:
		vm.ArgError(L, 1, "pattern too long to look behind")
	}
	return around(body, node{kind: lookBehind, n: length})
}

type measurer struct {
	walk
	lengths    map[*rule]int
	sawCapture bool
}

// length returns how many bytes every match of p takes, or varies. It stops
// counting once past maxBehind.
func (m *measurer) length(p *node) int {
	m.enter()
	defer m.leave()
	m.sawCapture = m.sawCapture || p.kind.isCapture()
	total, same, fixed := 0, true, true
	for i, item := range p.items {
		length := m.length(item)
		same, fixed = same && length*i == total, fixed && length != varies
		total += length
	}
	switch p.kind {
	case oneOf:
		total = 1
	case literal:
		total = len(p.text)
	case anyBytes:
		total = p.n
	case codePoint:
		total = len(encoding(p.n))
		fixed = total == len(encoding(p.last))
	case choice:
		total, fixed = total/len(p.items), fixed && same
	case atMost:
		fixed = total == 0
	case lookAhead, negation, lookBehind:
		return 0
	case ruleCall, grammar:
		return m.ruleLength(p.rule)
	case atLeast, reference, matchTimeCapture:
		return varies
	}
	if !fixed {
		return varies
	}
	return min(total, maxBehind+1)
}

func (m *measurer) ruleLength(r *rule) int {
	if _, met := m.lengths[r]; !met {
		m.lengths[r] = varies // as it does, if it calls itself
		m.lengths[r] = m.length(r.body)
	}
	return m.lengths[r]
}
