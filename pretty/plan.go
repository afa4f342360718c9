package pretty

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/govalue"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A plan is a copy of the part of a value that will be written. In it a
// *node, a reference, a described or a noted stands in for the value that it
// embeds. Code that runs meanwhile cannot upset the copy.
type plan struct {
	ctx       context.Context
	options   *Options
	describer *describer // nil if no code may run
	maxDepth  int
	// refuse, if set, says why a value cannot be written, or returns "".
	refuse func(lua.LValue) string

	root     lua.LValue
	tables   []*node // breadth first
	seen     map[*lua.LTable]*node
	seenInGo map[govalue.Identity]*node
	next     int // the first of tables that may not have been visited
	entries  int // planned so far
	repeats  int // entries that JSON writes more than once
	err      error
}

// A node is the first, and so the shortest, way to a Lua table or a Go value.
type node struct {
	lua.LValue
	place
	order   int  // in plan.tables
	size    int  // entries, planned or not
	array   bool // all its keys are 1 to size
	shared  bool // some reference points here
	visited bool // it has been counted
	open    bool // its entries were planned
	writing bool // so a reference to it is a cycle

	items     []lua.LValue // the array part
	fields    []field
	metatable lua.LValue // nil unless it is shown
	binding   *binding   // nil for a table
}

type field struct{ key, value lua.LValue }

// A reference is a further way to a table.
type reference struct {
	lua.LValue
	target *node
}

func (t *node) source() *lua.LTable { return t.LValue.(*lua.LTable) }

// omitted returns how many entries the limit on items left out.
func (t *node) omitted() int { return t.size - len(t.items) - len(t.fields) }

// build makes the whole plan.
func (p *plan) build(value lua.LValue) error {
	p.start(value)
	p.advance(math.MaxInt)
	return p.err
}

// start plans value itself, and nothing inside it.
func (p *plan) start(value lua.LValue) {
	if value == nil {
		value = lua.LNil
	}
	if p.options.isJSON() {
		p.refuse = refuseJSON
	}
	p.seen, p.seenInGo = map[*lua.LTable]*node{}, map[govalue.Identity]*node{}
	p.root = p.add(value, place{})
}

// advance visits the tables up to the one with the given order.
func (p *plan) advance(last int) {
	for ; p.next <= last && p.next < len(p.tables) && p.err == nil && p.ctx.Err() == nil; p.next++ {
		p.visit(p.tables[p.next])
	}
	if p.ctx.Err() != nil {
		p.err = context.Cause(p.ctx)
	}
}

// reach goes on with a plan that was only started, until t can be written. A
// table that leads nowhere shortens no path, and need not wait for its turn.
func (p *plan) reach(t *node) {
	switch {
	case t.visited:
	case t.order > p.next && t.binding == nil && !p.options.Metatables && isLeaf(t.source()):
		p.visit(t)
	default:
		p.advance(t.order)
	}
}

func isLeaf(t *lua.LTable) bool {
	for key, value := range table.All(t) {
		if kindOf(key) == otherKey || value.Type() == lua.LTTable || value.Type() == lua.LTUserData {
			return false
		}
	}
	return true
}

// add returns what stands for the value found at a place.
func (p *plan) add(value lua.LValue, at place) lua.LValue {
	if p.refuse != nil {
		if reason := p.refuse(value); reason != "" {
			p.fail(at, reason)
		}
	}
	switch value.(type) {
	case lua.LNumber, lua.LString, lua.LBool, *lua.LNilType:
		return value
	}
	var trouble string
	if p.describer != nil {
		var text lua.LValue
		if text, trouble = p.describer.describe(value); text != nil {
			return text
		}
		if object, ok := p.describer.goValue(value); ok {
			value = p.addGoValue(object, at)
		}
	}
	if source, ok := value.(*lua.LTable); ok {
		value = p.addTable(source, at)
	}
	if trouble != "" {
		return noted{value, trouble}
	}
	return value
}

func (p *plan) addTable(source *lua.LTable, at place) lua.LValue {
	if first := p.seen[source]; first != nil {
		if !p.options.isJSON() {
			first.shared = true
			return reference{source, first}
		}
		p.checkRepeat(first, at)
	}
	t := &node{LValue: source, place: at, order: len(p.tables)}
	p.seen[source] = t
	p.tables = append(p.tables, t)
	return t
}

// visit counts a table's entries and, within the limits, plans them.
func (p *plan) visit(t *node) {
	if t.visited {
		return
	}
	if t.visited = true; t.binding != nil {
		p.visitGoValue(t)
		return
	}
	o, source := p.options, t.source()
	length, size := measure(source)
	t.size, t.array = size, size > 0 && length == size
	room, fits := p.room(t, size)
	if !fits || o.isJSON() && !t.array && p.refuseKeys(t, length) {
		return
	}
	t.open = true
	t.items = arrayPart(source, min(length, room))
	t.fields = fields(source, length, size-length, room-len(t.items), o.KeyOrder)
	p.addEntries(t)
	if metatable, ok := source.Metatable.(*lua.LTable); ok && o.Metatables {
		// As getmetatable does, so that a sandbox's secrets stay hidden.
		shown := table.GetString(metatable, "__metatable")
		if shown == lua.LNil {
			shown = metatable
		}
		t.metatable = p.add(shown, place{holder: t, depth: t.depth + 1, step: metatableStep})
	}
}

// room returns how many of a table's entries the limits allow, and whether they
// allow it to be opened.
func (p *plan) room(t *node, size int) (room int, fits bool) {
	o := p.options
	if room = size; o.Items > 0 {
		room = min(size, o.Items)
	}
	if o.Depth > 0 && t.depth >= o.Depth || t.depth > 0 && !p.mayFit(t, room) {
		return 0, false
	}
	if t.depth >= p.maxDepth {
		p.err = fmt.Errorf("tables are nested more than %d deep; set a depth limit", p.maxDepth)
		return 0, false
	}
	return room, true
}

// addEntries replaces a table's keys and values by what stands for them.
func (p *plan) addEntries(t *node) {
	p.entries += len(t.items) + len(t.fields)
	if n := len(t.items); n > 1000+len(p.seen) && t.items[0].Type() == lua.LTTable {
		// A map that grows step by step would take twice as long.
		seen := make(map[*lua.LTable]*node, len(p.seen)+n)
		maps.Copy(seen, p.seen)
		p.seen, p.tables = seen, slices.Grow(p.tables, n)
	}
	at := place{holder: t, depth: t.depth + 1}
	for i, item := range t.items {
		if p.needsPlanning(item) {
			at.step, at.index = itemStep, i+1
			t.items[i] = p.add(item, at)
		}
	}
	for i := range t.fields {
		f := &t.fields[i]
		at.key = f.key
		if p.needsPlanning(f.key) {
			at.step = keyStep
			f.key = p.add(f.key, at)
		}
		if p.needsPlanning(f.value) {
			at.step = fieldStep
			f.value = p.add(f.value, at)
		}
	}
}

// needsPlanning lets the commonest values skip add.
func (p *plan) needsPlanning(value lua.LValue) bool {
	switch value.(type) {
	case lua.LNumber, lua.LString, lua.LBool:
		return p.refuse != nil && p.refuse(value) != ""
	}
	return true
}

// mayFit reports whether more entries, of t, could fit in the lines allowed,
// were each as short as "1, ".
func (p *plan) mayFit(t *node, more int) bool {
	return p.options.Lines == 0 || t.depth < p.maxDepth && 3*(p.entries+more)/p.options.Width < p.options.Lines
}

func (p *plan) fail(at place, reason string) {
	if p.err == nil {
		p.err = fmt.Errorf("%s (at %s)", reason, at.path(p.options.Name))
	}
}
