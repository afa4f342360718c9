package lpeg

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// switchFrom is the number of alternatives from which a table beats a row of tests.
const switchFrom = 4

// A compiler's methods take a pattern and "next", the bytes at which whatever
// follows it is worth trying. Where the two cannot start alike, one byte settles
// a choice, and the machine need not be able to come back to it.
type compiler struct {
	program
	L      *lua.LState
	tables map[byteSet]*byteTable
	rules  []*rule // in the order of their first calls
	ruleAt map[*rule]int
}

func compile(L *lua.LState, root *node) *program {
	for p := root; p.open; p = p.items[slices.IndexFunc(p.items, func(item *node) bool { return item.open })] {
		if p.kind == reference {
			vm.Raise(L, "rule '%s' used outside a grammar", nameText(p.value))
		}
	}
	c := compiler{L: L, tables: map[byteSet]*byteTable{}, ruleAt: map[*rule]int{}}
	c.pattern(root, allBytes())
	c.emit(opEnd, 0)
	var starts []int32
	for i := 0; i < len(c.rules); i++ {
		starts = append(starts, int32(len(c.code)))
		c.pattern(c.rules[i].body, allBytes())
		c.emit(opReturn, 0)
	}
	for pc := range c.code {
		if in := &c.code[pc]; in.op == opCall {
			in.n = starts[in.n]
		}
	}
	c.shorten()
	return &program{c.code, c.nodes, c.switches}
}

func (c *compiler) emit(op opcode, n int) (pc int) {
	if len(c.code) == cap(c.code) {
		vm.Poll(c.L)
		c.code = strbuf.Grow(c.L, c.code, 8)
	}
	c.code = append(c.code, instruction{op: op, n: int32(min(n, math.MaxInt32))})
	return len(c.code) - 1
}

func (c *compiler) emitSet(op opcode, members byteSet) (pc int) {
	if c.tables[members] == nil {
		c.tables[members] = new(byteTable)
		for b := range members.members() {
			c.tables[members][b] = true
		}
	}
	pc = c.emit(op, 0)
	in := &c.code[pc]
	in.set = c.tables[members]
	switch count := members.count(); {
	case op == opSet && count == 1:
		in.op, in.char = opByte, byte(slices.Index(in.set[:], true))
	case op == opSpan && count == len(in.set)-1:
		in.op, in.char = opSeek, byte(slices.Index(in.set[:], false))
	}
	return pc
}

func (c *compiler) emitNode(op opcode, p *node) (pc int) {
	c.nodes = append(c.nodes, p)
	return c.emit(op, len(c.nodes)-1)
}

// emitTry pushes an alternative to a pattern that is about to be tried.
func (c *compiler) emitTry(h head) (pc int) {
	if h.testable() {
		return c.emitSet(opTestTry, h.first)
	}
	return c.emit(opTry, 0)
}

// land makes some instructions lead to the next one.
func (c *compiler) land(from ...int) {
	for _, pc := range from {
		c.code[pc].n = int32(len(c.code))
	}
}

// settled reports whether the first byte alone can say to take a pattern rather
// than the other way, which is worth trying at the given bytes.
func settled(h head, other byteSet) bool {
	return h.testable() && (h.decided || h.first.intersection(other).isEmpty())
}

func (c *compiler) pattern(p *node, next byteSet) {
	switch p.kind {
	case success:
	case failure:
		c.emit(opFail, 0)
	case oneOf:
		c.emitSet(opSet, p.head.first)
	case literal:
		c.emitNode(opText, p)
	case anyBytes:
		c.emit(opSkip, p.n)
	case codePoint:
		c.emitNode(opCodePoint, p)
	case sequence:
		c.sequence(p.items, next)
	case choice:
		c.choice(p.items, next)
	case atLeast:
		for range p.n {
			c.pattern(p.body(), p.body().head.before(next).union(next))
		}
		c.loop(p.body(), next)
	case atMost:
		c.atMost(p.body(), p.n, next)
	case lookAhead:
		c.lookAhead(p.body())
	case negation:
		c.negation(p.body())
	case lookBehind:
		c.emit(opBack, p.n)
		c.pattern(p.body(), allBytes())
	case ruleCall, grammar:
		c.call(p.rule, next)
	default:
		c.capture(p, next)
	}
}

func (c *compiler) sequence(items []*node, next byteSet) {
	after := make([]byteSet, len(items))
	for i, item := range slices.Backward(items) {
		after[i], next = next, item.head.before(next)
	}
	for i, item := range items {
		c.pattern(item, after[i])
	}
}

func (c *compiler) choice(items []*node, next byteSet) {
	last := len(items) - 1
	later := make([]byteSet, len(items)) // where the alternatives after each are worth trying
	for i := last; i > 0; i-- {
		later[i-1] = later[i].union(items[i].head.before(next))
	}
	var targets *[256]int32
	if len(items) >= switchFrom {
		targets = new([256]int32)
		c.emit(opSwitch, len(c.switches))
		c.switches = append(c.switches, targets)
	}
	var exits []int
	untargeted := allBytes()
	for i, item := range items {
		if targets != nil {
			wanted := untargeted
			if i < last {
				wanted = wanted.intersection(item.head.before(allBytes()))
			}
			for b := range wanted.members() {
				targets[b] = int32(len(c.code))
			}
			untargeted = untargeted.without(wanted)
		}
		if i == last {
			c.pattern(item, next)
			break
		}
		otherwise := c.alternative(item, later[i], next)
		exits = append(exits, c.emit(opJump, 0))
		c.land(otherwise)
	}
	c.land(exits...)
}

// alternative emits p, and returns the instruction that leads elsewhere if p
// does not match.
func (c *compiler) alternative(p *node, other, next byteSet) (otherwise int) {
	if settled(p.head, other) {
		otherwise = c.emitSet(opTest, p.head.first)
		c.pattern(p, next)
		return otherwise
	}
	items := []*node{p}
	if p.kind == sequence {
		items = p.items
	}
	// Committing before the items that cannot fail spares the stack.
	sure := len(items)
	for sure > 0 && items[sure-1].head.infallible {
		sure--
	}
	otherwise = c.emitTry(p.head)
	c.sequence(items[:sure], allBytes())
	c.land(c.emit(opCommit, 0))
	c.sequence(items[sure:], next)
	return otherwise
}

func (c *compiler) atMost(body *node, times int, next byteSet) {
	var exits []int
	for left := times - 1; left >= 0; left-- {
		after := next
		if left > 0 {
			after = after.union(body.head.before(next))
		}
		exits = append(exits, c.alternative(body, next, after))
	}
	c.land(exits...)
}

func (c *compiler) loop(body *node, next byteSet) {
	start, h, certain := len(c.code), body.head, certainBytes(body)
	if !certain.isEmpty() {
		c.emitSet(opSpan, certain)
		if h.first = h.first.without(certain); h.first.isEmpty() && h.testable() {
			return
		}
	}
	var exit int
	if settled(h, next) {
		exit = c.emitSet(opTest, h.first)
		c.pattern(body, body.head.before(next).union(next))
		c.emit(opJump, start)
	} else {
		exit = c.emitTry(h)
		c.pattern(body, allBytes())
		c.emit(opCommit, start)
	}
	c.land(exit)
}

func (c *compiler) lookAhead(body *node) {
	if body.kind == oneOf {
		c.pattern(body, allBytes())
		c.emit(opBack, 1)
		return
	}
	failed := c.emitTry(body.head)
	c.pattern(body, allBytes())
	matched := c.emit(opRewind, 0)
	c.land(failed)
	c.emit(opFail, 0)
	c.land(matched)
}

func (c *compiler) negation(body *node) {
	if body.head.decided {
		c.emitSet(opAbsent, body.head.first)
		return
	}
	failed := c.emitTry(body.head)
	c.pattern(body, allBytes())
	c.emit(opRefuse, 0)
	c.land(failed)
}

// call leaves the rule's number as the target, for compile to replace.
func (c *compiler) call(r *rule, next byteSet) {
	if r.isInlined() {
		c.pattern(r.body, next)
		return
	}
	if _, known := c.ruleAt[r]; !known {
		c.ruleAt[r], c.rules = len(c.rules), append(c.rules, r)
	}
	c.emit(opCall, c.ruleAt[r])
}

func (c *compiler) capture(p *node, next byteSet) {
	switch body := p.body(); {
	case p.kind == matchTimeCapture:
		c.emitNode(opOpen, p)
		c.pattern(body, allBytes())
		c.emit(opMatchTime, 0)
	case body.kind == success:
		c.emitNode(opCapture, p)
	case body.kind == oneOf || body.kind == literal && len(body.text) <= math.MaxUint8:
		c.pattern(body, next)
		pc := c.emitNode(opCapture, p)
		c.code[pc].char = byte(max(len(body.text), 1))
	default:
		c.emitNode(opOpen, p)
		c.pattern(body, next)
		c.emit(opClose, 0)
	}
}
