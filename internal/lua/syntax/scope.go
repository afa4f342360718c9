package syntax

import (
	"fmt"
	"slices"

	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// A functionScope is a function that is being parsed.
type functionScope struct {
	*ast.Function
	outer    *functionScope
	block    *blockScope
	declared []*declaration // in scope, oldest first
	slots    int            // how many of those are not persistent
	loopExit *ast.Label     // where a break goes
}

// A declaration is a variable in scope.
type declaration struct {
	*ast.Variable
	owner    *functionScope
	shadowed *declaration
}

// A blockScope is a block that is being parsed.
type blockScope struct {
	outer      *blockScope
	persistent bool // its locals outlive the chunk
	// The function's counts when the block began.
	declared, slots int

	labels map[string]*ast.Label
	gotos  map[string][]pendingGoto // still without a label
}

// A pendingGoto waits for its label.
type pendingGoto struct {
	*ast.Goto
	offset   int
	declared int // how many variables it leaves in scope
}

func (p *parser) openFunction(function *ast.Function) {
	p.function = &functionScope{Function: function, outer: p.function}
	p.openBlock()
}

func (p *parser) closeFunction() {
	p.closeBlock()
	p.function = p.function.outer
}

func (p *parser) openBlock() {
	f := p.function
	f.block = &blockScope{outer: f.block, declared: len(f.declared), slots: f.slots}
}

func (p *parser) closeBlock() {
	f := p.function
	block := f.block
	p.forget(f.declared[block.declared:])
	f.declared, f.slots, f.block = f.declared[:block.declared], block.slots, block.outer
	if block.outer == nil {
		rejectGotos(block.gotos)
	}
	for name, gotos := range block.gotos {
		for _, jump := range gotos {
			jump.declared = block.declared
			block.outer.addGoto(name, jump)
		}
	}
}

// newVariable adds a variable to a list that will come into scope together.
func (p *parser) newVariable(list []*ast.Variable, name string) []*ast.Variable {
	f := p.function
	variable := &ast.Variable{Name: name, Slot: f.slots + len(list), Persistent: f.block.persistent}
	if variable.Slot >= maxLocals && !variable.Persistent {
		p.failLimit(f, maxLocals, "local variables")
	}
	return append(list, variable)
}

func (p *parser) bringIntoScope(variables []*ast.Variable) {
	f := p.function
	for _, variable := range variables {
		d := &declaration{Variable: variable, owner: f, shadowed: p.visible[variable.Name]}
		p.visible[variable.Name] = d
		f.declared = append(f.declared, d)
		if !variable.Persistent {
			f.slots++
		}
	}
}

func (p *parser) forget(declarations []*declaration) {
	for _, d := range slices.Backward(declarations) {
		p.visible[d.Name] = d.shadowed
	}
}

// variable parses a name and finds what it refers to.
func (p *parser) variable() *ast.Name {
	name := &ast.Name{Text: p.name(), Line: p.lastLine}
	if d := p.visible[name.Text]; d != nil {
		name.Variable, name.Upvalue = d.Variable, d.owner != p.function
		if name.Upvalue && !d.Persistent {
			d.Captured = true
			p.capture(p.function, d)
		}
	}
	return name
}

// capture makes d an upvalue of f and of the functions in between.
func (p *parser) capture(f *functionScope, d *declaration) {
	if f == d.owner || slices.Contains(f.Upvalues, d.Variable) {
		return
	}
	p.capture(f.outer, d)
	if len(f.Upvalues) == maxUpvalues {
		p.failLimit(f, maxUpvalues, "upvalues")
	}
	f.Upvalues = append(f.Upvalues, d.Variable)
}

func (p *parser) failLimit(f *functionScope, limit int, what string) {
	if f.Line == 0 {
		p.fail("main function has more than %d %s", limit, what)
	}
	p.fail("function at line %d has more than %d %s", f.Line, limit, what)
}

// addGoto binds a jump to an earlier label of the block, or keeps it for later.
func (b *blockScope) addGoto(name string, jump pendingGoto) {
	if jump.Label = b.labels[name]; jump.Label != nil {
		return
	}
	if b.gotos == nil {
		b.gotos = map[string][]pendingGoto{}
	}
	b.gotos[name] = append(b.gotos[name], jump)
}

// addLabel binds the jumps that wait for the label. One that ends its block is
// outside the scope of the block's variables, which makes "goto continue" work.
func (p *parser) addLabel(name Token, endsBlock bool) *ast.Label {
	f, text := p.function, name.Text(p.source)
	block := f.block
	if block.labels[text] != nil {
		panic(&Error{Line: name.Line, Offset: name.Start, Message: fmt.Sprintf("duplicate label '%s'", text)})
	}
	label, declared := &ast.Label{Slots: f.slots}, len(f.declared)
	if endsBlock {
		label.Slots, declared = block.slots, block.declared
	}
	for _, jump := range block.gotos[text] {
		if jump.declared < declared {
			jump.fail(fmt.Sprintf("<goto %s> jumps into the scope of local '%s'", text, f.declared[jump.declared].Name))
		}
		jump.Label = label
	}
	delete(block.gotos, text)
	if block.labels == nil {
		block.labels = map[string]*ast.Label{}
	}
	block.labels[text] = label
	return label
}

// rejectGotos reports the first of the jumps that found no label.
func rejectGotos(gotos map[string][]pendingGoto) {
	first := ""
	for name, jumps := range gotos {
		if first == "" || jumps[0].offset < gotos[first][0].offset {
			first = name
		}
	}
	if first != "" {
		gotos[first][0].fail(fmt.Sprintf("undefined label '%s'", first))
	}
}

func (g pendingGoto) fail(message string) {
	panic(&Error{Line: g.Line, Offset: g.offset, Message: message})
}
