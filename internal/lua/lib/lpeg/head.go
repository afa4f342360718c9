package lpeg

// A head is what is known of a pattern from the one byte at which it starts. It
// finds the loops that would never end, and lets the machine pass over a pattern
// without trying it.
type head struct {
	first      byteSet // where it may match some input
	passes     byteSet // where it may match the empty string
	nullable   bool    // it may match the empty string, if only at the subject's end
	infallible bool    // it always matches
	decided    bool    // it matches at every byte of first, and nowhere else
	callsLua   bool    // it may run a function before it has matched a byte
}

// testable reports whether the pattern need only be tried at a byte of first.
func (h head) testable() bool { return !h.nullable && !h.callsLua }

// before returns the bytes at which the pattern is worth trying, if what comes
// after it is worth trying only at those of next.
func (h head) before(next byteSet) byteSet {
	if h.callsLua {
		return allBytes()
	}
	return h.first.union(h.passes.intersection(next))
}

func emptyHead() head { return head{passes: allBytes(), nullable: true, infallible: true} }

// headOf works out p's head from those of its operands. It asks for none that
// can only be reached by matching input, which is how a grammar tells left
// recursion from the harmless kind.
func headOf(p *node, operand func(*node) head) head {
	switch p.kind {
	case success:
		return emptyHead()
	case failure:
		return head{decided: true}
	case oneOf:
		return head{first: p.head.first, decided: true}
	case literal:
		return head{first: setOf(p.text[:1])}
	case anyBytes, reference:
		return head{first: allBytes()}
	case codePoint:
		return head{first: rangesOf(string([]byte{leadByte(p.n), leadByte(p.last)}))}
	case ruleCall, grammar:
		return p.rule.head
	case sequence:
		return sequenceHead(p.items, operand)
	case choice:
		return choiceHead(p.items, operand)
	case lookBehind:
		return head{passes: allBytes(), nullable: true}
	}
	h := operand(p.body())
	switch {
	case p.kind == atMost, p.kind == atLeast && p.n == 0:
		h.passes, h.nullable, h.infallible, h.decided = allBytes(), true, true, false
	case p.kind == atLeast:
		h.decided = h.decided && p.n == 1
	case p.kind == lookAhead:
		h.first, h.passes, h.nullable, h.decided = byteSet{}, h.first.union(h.passes), true, false
	case p.kind == negation && h.decided:
		h = head{passes: h.first.complement(), nullable: true}
	case p.kind == negation:
		h = head{passes: allBytes(), nullable: true, callsLua: h.callsLua}
	case p.kind == matchTimeCapture:
		// The function may refuse, or move on.
		h.first, h.callsLua, h.infallible, h.decided = h.first.union(h.passes), h.callsLua || h.nullable, false, false
	}
	return h
}

func sequenceHead(items []*node, operand func(*node) head) head {
	h := operand(items[0])
	for _, item := range items[1:] {
		if !h.nullable {
			h.decided = h.decided && item.head.infallible
			continue
		}
		next := operand(item)
		h = head{
			first:      h.first.union(h.passes.intersection(next.first)),
			passes:     h.passes.intersection(next.passes),
			nullable:   next.nullable,
			infallible: h.infallible && next.infallible,
			callsLua:   h.callsLua || next.callsLua,
		}
	}
	return h
}

func choiceHead(items []*node, operand func(*node) head) head {
	h := head{decided: true}
	for _, item := range items {
		next := operand(item)
		h = head{
			first:      h.first.union(next.first),
			passes:     h.passes.union(next.passes),
			nullable:   h.nullable || next.nullable,
			infallible: h.infallible || next.infallible,
			decided:    h.decided && next.decided,
			callsLua:   h.callsLua || next.callsLua,
		}
	}
	return h
}

// certainBytes returns bytes at which p is sure to match just that byte, and to
// capture nothing. A loop can run through those without trying p.
func certainBytes(p *node) (certain byteSet) {
	switch p.kind {
	case oneOf:
		return p.head.first
	case ruleCall, grammar:
		if p.rule.isInlined() {
			return certainBytes(p.rule.body)
		}
	case choice:
		var taken byteSet
		for _, item := range p.items {
			certain = certain.union(certainBytes(item).without(taken))
			taken = taken.union(item.head.before(allBytes()))
		}
	case sequence:
		last := len(p.items) - 1
		certain = certainBytes(p.items[last])
		for _, item := range p.items[:last] {
			if item.kind != negation {
				return byteSet{}
			}
			certain = certain.without(item.body().head.before(allBytes()))
		}
	}
	return certain
}
