package codegen

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// A label is known by its pc or, until it has one, by the jumps that wait for it.
type label struct {
	placed  bool
	pc      int
	waiting []int
}

// here returns the next pc, for something to jump to.
func (g *generator) here() int {
	g.lastTarget = len(g.Code)
	return g.lastTarget
}

// jump emits a jump that is yet to be aimed, and returns its pc.
func (g *generator) jump() int {
	g.append(bytecode.Jump(lua.OP_JMP, 0, 0))
	return len(g.Code) - 1
}

func (g *generator) aim(target int, jumps ...int) {
	for _, pc := range jumps {
		offset := target - pc - 1
		if max(offset, -offset) > bytecode.MaxOffset {
			g.fail("control structure too long")
		}
		g.Code[pc] = bytecode.Jump(g.Code[pc].Op(), g.Code[pc].A(), offset)
	}
}

// land aims jumps at the next instruction.
func (g *generator) land(jumps ...int) {
	if len(jumps) > 0 {
		g.aim(g.here(), jumps...)
	}
}

func (g *generator) label(name *ast.Label) *label {
	if g.labels == nil {
		g.labels = map[*ast.Label]*label{}
	}
	if g.labels[name] == nil {
		g.labels[name] = &label{}
	}
	return g.labels[name]
}

func (g *generator) place(name *ast.Label) {
	l := g.label(name)
	l.placed, l.pc = true, g.here()
	g.aim(l.pc, l.waiting...)
}

func (g *generator) goTo(name *ast.Label) {
	if g.anyCaptured(name.Slots) {
		g.emit(lua.OP_CLOSE, name.Slots, 0, 0)
	}
	if l := g.label(name); l.placed {
		g.aim(l.pc, g.jump())
	} else {
		l.waiting = append(l.waiting, g.jump())
	}
}

// shortenJumps sends a jump that lands on a later jump straight to its target.
func (g *generator) shortenJumps() {
	for pc, i := range slices.Backward(g.Code) {
		if i.Op() != lua.OP_JMP || i.Offset() < 0 {
			continue
		}
		next := g.Code[pc+1+i.Offset()]
		if offset := i.Offset() + 1 + next.Offset(); next.Op() == lua.OP_JMP && offset <= bytecode.MaxOffset {
			g.Code[pc] = bytecode.Jump(lua.OP_JMP, 0, offset)
		}
	}
}
