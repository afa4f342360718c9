package codegen

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// A destination is a target of an assignment, evaluated as far as it can be.
// Its opcode is MOVE for a local, and otherwise the instruction that stores.
type destination struct {
	opcode int
	index  int // of the register, upvalue or global's name; for a field, its table
	key    int
}

// assign evaluates the targets, then the values, then stores from the right.
func (g *generator) assign(s *ast.Assign) {
	if len(s.Targets) >= bytecode.MaxRegisters {
		g.line = s.Line
		g.fail("function or expression too complex")
	}
	destinations := make([]destination, 0, 4)
	for _, target := range s.Targets {
		d := g.destination(target)
		if d.opcode == lua.OP_MOVE {
			g.preserve(d.index, destinations)
		}
		destinations = append(destinations, d)
	}

	first, last := g.free, len(destinations)-1
	if len(s.Values) == len(destinations) {
		for _, value := range s.Values[:last] {
			g.push(value)
		}
		g.assignDirectly(destinations[last], s.Values[last], s.Line)
		last--
	} else {
		g.pushExactly(s.Values, len(destinations), s.Line)
	}
	g.line = s.Line
	for i := last; i >= 0; i-- {
		g.store(destinations[i], first+i)
	}
}

func (g *generator) destination(target ast.Expr) destination {
	if name, ok := target.(*ast.Name); ok {
		target = g.cells.resolve(name)
	}
	name, ok := target.(*ast.Name)
	switch {
	case !ok:
		field := target.(*ast.Index)
		return destination{lua.OP_SETTABLE, g.register(field.Object), g.operand(field.Key)}
	case name.Variable == nil:
		return destination{opcode: lua.OP_SETGLOBAL, index: g.stringConstant(name.Text)}
	case name.Upvalue:
		return destination{opcode: lua.OP_SETUPVAL, index: g.upvalue(name.Variable)}
	}
	g.line = name.Line
	return destination{opcode: lua.OP_MOVE, index: name.Variable.Slot}
}

// preserve gives the fields among earlier a copy of a local that is about to be
// assigned, if they use it as their table or key.
func (g *generator) preserve(local int, earlier []destination) {
	duplicate, needed := g.free, false
	for i := range earlier {
		if d := &earlier[i]; d.opcode == lua.OP_SETTABLE {
			if d.index == local {
				d.index, needed = duplicate, true
			}
			if d.key == local {
				d.key, needed = duplicate, true
			}
		}
	}
	if needed {
		g.setFree(duplicate + 1)
		g.move(duplicate, local)
	}
}

// assignDirectly spares the temporary where the store can do without one.
func (g *generator) assignDirectly(d destination, e ast.Expr, line int) {
	var value int
	switch d.opcode {
	case lua.OP_MOVE:
		g.evaluate(e, d.index)
		if _, ok := e.(*ast.Function); ok {
			g.Lines[len(g.Lines)-1] = int32(line) // a function statement counts as its first line
		}
		return
	case lua.OP_SETTABLE:
		value = g.operand(e)
	default:
		value = g.register(e)
	}
	g.line = line
	g.store(d, value)
}

func (g *generator) store(d destination, value int) {
	switch d.opcode {
	case lua.OP_MOVE:
		g.move(d.index, value)
	case lua.OP_SETTABLE:
		g.emit(lua.OP_SETTABLE, d.index, d.key, value)
	default:
		g.append(bytecode.ABx(d.opcode, value, d.index))
	}
}
