package lpeg

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

const (
	maxDepth = 10_000    // of patterns within patterns; a chain of * or of + is one level
	maxSize  = 5_000_000 // parts in a pattern, with every repeated one counted each time
)

type kind uint8

const (
	success kind = iota
	failure
	oneOf      // a byte among head.first
	literal    // text
	anyBytes   // n of them
	codePoint  // in UTF-8, from n to last
	sequence   // items
	choice     // items
	atLeast    // n times its body
	atMost     // n times its body
	lookAhead  // #body
	negation   // -body
	lookBehind // body, which is n bytes long
	reference  // to the rule that value names, in a grammar yet to come
	ruleCall   // rule
	grammar    // rule, which is the first of rules

	// The captures, which all have a body.
	simpleCapture
	groupCapture // named value, unless that is nil
	tableCapture
	substitution
	foldCapture        // with the function in value
	accumulatorCapture // with the function in value
	functionCapture    // body / value
	queryCapture       // body / value
	stringCapture      // body / text
	numberedCapture    // body / n
	matchTimeCapture   // with the function in value
	constantCapture    // values
	positionCapture
	argumentCapture // n
	backCapture     // of the group that value names
)

func (k kind) isCapture() bool { return k >= simpleCapture }

// A node is a pattern or a part of one. Once made it never changes, so patterns
// share their parts. Its kind says which fields it uses.
type node struct {
	kind    kind
	items   []*node // the operands
	n, last int
	text    string
	value   lua.LValue
	values  []lua.LValue
	rule    *rule
	rules   []*rule

	head        head
	open        bool // it holds a reference
	depth, size int
}

func (p *node) body() *node { return p.items[0] }

// finish works out what follows from the fields that p has been given.
func finish(p *node) *node {
	p.head = headOf(p, func(item *node) head { return item.head })
	p.open, p.depth, p.size = p.kind == reference, 1, 1
	for _, item := range p.items {
		p.open = p.open || item.open
		p.depth = max(p.depth, item.depth+1)
		p.size += item.size
	}
	if p.kind == atLeast || p.kind == atMost {
		p.size = int(min(int64(p.size)*(int64(p.n)+1), maxSize+1))
	}
	return p
}

func newConstant(succeeds bool) *node {
	if succeeds {
		return finish(&node{kind: success})
	}
	return finish(&node{kind: failure})
}

func newSet(members byteSet) *node { return finish(&node{kind: oneOf, head: head{first: members}}) }

func newLiteral(text string) *node {
	switch len(text) {
	case 0:
		return newConstant(true)
	case 1:
		return newSet(setOf(text))
	}
	return finish(&node{kind: literal, text: text})
}

// newCount matches n bytes or, for a negative n, only where fewer than -n are left.
func newCount(n int) *node {
	switch {
	case n < 0:
		return around(newCount(-n), node{kind: negation})
	case n == 0:
		return newConstant(true)
	case n == 1:
		return newSet(allBytes())
	}
	return finish(&node{kind: anyBytes, n: n})
}

// around gives a node its one operand.
func around(body *node, outer node) *node {
	outer.items = []*node{body}
	return finish(&outer)
}

func newSequence(a, b *node) *node {
	switch {
	case a.kind == failure || b.kind == success:
		return a
	case a.kind == success:
		return b
	}
	return chain(sequence, a, b)
}

func newChoice(a, b *node) *node {
	switch {
	case a.kind == oneOf && b.kind == oneOf:
		return newSet(a.head.first.union(b.head.first))
	case a.head.infallible || b.kind == failure:
		return a
	case a.kind == failure:
		return b
	}
	return chain(choice, a, b)
}

func newDifference(a, b *node) *node {
	if a.kind == oneOf && b.kind == oneOf {
		return newSet(a.head.first.without(b.head.first))
	}
	return chain(sequence, around(b, node{kind: negation}), a)
}

// chain keeps a run of one operator flat, since programs build long ones in loops.
func chain(k kind, a, b *node) *node {
	p := finish(&node{kind: k, items: []*node{a, b}})
	itemsOf := func(operand *node) ([]*node, int) {
		if operand.kind == k {
			return operand.items, operand.depth
		}
		return []*node{operand}, operand.depth + 1
	}
	left, leftDepth := itemsOf(a)
	right, rightDepth := itemsOf(b)
	// The first chain to grow from another may use the room behind that one's items.
	if len(left) < cap(left) && left[:len(left)+1][len(left)] != nil {
		left = slices.Clip(left)
	}
	p.items, p.depth = append(left, right...), max(leftDepth, rightDepth)
	return p
}
