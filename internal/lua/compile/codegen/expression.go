package codegen

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// all asks for as many values as there turn out to be.
const all = -1

// evaluate puts one value of e in target, which is a variable or the first free
// register. It writes a variable only after e has read all that it needs.
func (g *generator) evaluate(e ast.Expr, target int) {
	free := g.free
	switch e := e.(type) {
	case *ast.Paren:
		g.evaluate(e.Inner, target)
	case *ast.Constant:
		g.loadConstant(e, target)
	case *ast.Name:
		g.loadName(e, target)
	case *ast.Vararg:
		g.pushValues(e, 1)
		g.move(target, free)
	case *ast.Table:
		g.pushTable(e)
		g.move(target, free)
	case *ast.Function:
		g.closure(e, target)
	case *ast.Unary:
		operand := g.register(e.Operand)
		g.line = e.Line
		g.emit(opcodes[e.Operator], target, operand, 0)
	case *ast.Binary:
		switch {
		case isLogical(e):
			g.logical(e, target)
		case e.Operator == ast.Concat:
			g.concat(e, target)
		default:
			g.evaluateChain(e, target, 1)
		}
	default:
		g.evaluateChain(e, target, 1)
	}
	g.free = free
}

var opcodes = [...]int{
	ast.Add: lua.OP_ADD, ast.Subtract: lua.OP_SUB, ast.Multiply: lua.OP_MUL,
	ast.Divide: lua.OP_DIV, ast.Modulo: lua.OP_MOD, ast.Power: lua.OP_POW,
	ast.Negate: lua.OP_UNM, ast.Not: lua.OP_NOT, ast.Length: lua.OP_LEN,
}

// push evaluates e into a new temporary.
func (g *generator) push(e ast.Expr) int {
	target := g.free
	g.evaluate(e, target)
	g.setFree(target + 1)
	return target
}

// register returns a register that holds e: a local's own, or a new temporary.
func (g *generator) register(e ast.Expr) int {
	if paren, ok := e.(*ast.Paren); ok {
		e = paren.Inner
	}
	if name, ok := e.(*ast.Name); ok && isLocal(name) {
		g.line = name.Line
		return name.Variable.Slot
	}
	return g.push(e)
}

func isLocal(name *ast.Name) bool {
	return name.Variable != nil && !name.Upvalue && !name.Variable.Persistent
}

// operand is register for instructions that can also take a constant.
func (g *generator) operand(e ast.Expr) int {
	c, ok := e.(*ast.Constant)
	if !ok {
		return g.register(e)
	}
	index := g.literal(c)
	if index < bytecode.ConstantBit {
		return index | bytecode.ConstantBit
	}
	g.line = c.Line
	g.append(bytecode.ABx(lua.OP_LOADK, g.free, index))
	g.setFree(g.free + 1)
	return g.free - 1
}

func (g *generator) move(target, source int) {
	if target != source {
		g.emit(lua.OP_MOVE, target, source, 0)
	}
}

func (g *generator) loadConstant(c *ast.Constant, target int) {
	g.line = c.Line
	switch c.Kind {
	case ast.Nil:
		g.loadNil(target, target)
	case ast.False, ast.True:
		g.emit(lua.OP_LOADBOOL, target, flag(c.IsTrue()), 0)
	default:
		g.append(bytecode.ABx(lua.OP_LOADK, target, g.literal(c)))
	}
}

func (g *generator) loadNil(first, last int) {
	if pc := len(g.Code); pc > g.lastTarget {
		if pc == 0 && first >= len(g.active) {
			g.Cleared = max(g.Cleared, last+1)
			return
		}
		if pc > 0 && g.Code[pc-1].Op() == lua.OP_LOADNIL && g.Code[pc-1].B() == first-1 {
			g.Code[pc-1] = bytecode.ABC(lua.OP_LOADNIL, g.Code[pc-1].A(), last, 0)
			return
		}
	}
	g.emit(lua.OP_LOADNIL, first, last, 0)
}

func (g *generator) loadName(name *ast.Name, target int) {
	resolved := g.cells.resolve(name)
	name, isName := resolved.(*ast.Name)
	if !isName {
		g.evaluate(resolved, target)
		return
	}
	g.line = name.Line
	switch {
	case name.Variable == nil:
		g.append(bytecode.ABx(lua.OP_GETGLOBAL, target, g.stringConstant(name.Text)))
	case name.Upvalue:
		g.emit(lua.OP_GETUPVAL, target, g.upvalue(name.Variable), 0)
	default:
		g.move(target, name.Variable.Slot)
	}
}

// concat joins a whole run of operands in one instruction.
func (g *generator) concat(e *ast.Binary, target int) {
	first := g.push(e.Left)
	for next, ok := e.Right.(*ast.Binary); ok && next.Operator == ast.Concat; next, ok = e.Right.(*ast.Binary) {
		e = next
		g.push(e.Left)
	}
	last := g.push(e.Right)
	g.line = e.Line
	g.emit(lua.OP_CONCAT, target, first, last)
}

// leftOf returns what e applies an operator, key or call to, or nil if e is no
// link of a chain.
func leftOf(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Index:
		return e.Object
	case *ast.Call:
		return e.Function
	case *ast.Binary:
		if !isLogical(e) && e.Operator != ast.Concat {
			return e.Left
		}
	}
	return nil
}

// notYet stands for a numeral on the left of an operator, which 5.1 makes a
// constant of after the right side. That shows when one is 0 and the other -0,
// since they share the first's place.
const notYet = -1

// evaluateChain works through a.b(c)[d] + e - f from the left, in a loop because
// a chain may have millions of links. A final call gives results values.
func (g *generator) evaluateChain(e ast.Expr, target, results int) {
	base, temporary := len(g.chain), g.free
	for left := leftOf(e); left != nil; left = leftOf(e) {
		g.chain, e = append(g.chain, e), left
	}
	var value int
	switch link := g.chain[len(g.chain)-1].(type) {
	case *ast.Binary:
		if c, ok := e.(*ast.Constant); ok && c.Kind == ast.Number && !link.Operator.IsComparison() {
			value = notYet
		} else {
			value = g.operand(e)
		}
	case *ast.Call:
		if link.Method == nil {
			value = g.push(e)
		} else {
			value = g.register(e)
		}
	default:
		value = g.register(e)
	}
	for i := len(g.chain) - 1; i > base; i-- {
		g.applyLink(g.chain[i], value, temporary, temporary, 1)
		value = temporary
		g.setFree(temporary + 1)
	}
	g.applyLink(g.chain[base], value, temporary, target, results)
	g.chain = g.chain[:base]
}

func (g *generator) applyLink(link ast.Expr, value, temporary, target, results int) {
	switch link := link.(type) {
	case *ast.Index:
		key := g.operand(link.Key)
		g.line = link.Line
		g.emit(lua.OP_GETTABLE, target, value, key)
	case *ast.Call:
		g.call(link, value, temporary, results)
		g.line = link.EndLine
		g.move(target, temporary)
	case *ast.Binary:
		if link.Operator.IsComparison() {
			isTrue := g.compare(link, value, true)
			g.emit(lua.OP_LOADBOOL, target, 0, 1)
			g.land(isTrue)
			g.emit(lua.OP_LOADBOOL, target, 1, 0)
			return
		}
		right := g.operand(link.Right)
		if value == notYet {
			value = g.operand(link.Left)
		}
		g.line = link.Line
		g.emit(opcodes[link.Operator], target, value, right)
	}
}

// call calls the function in base, or a method of the object in value.
func (g *generator) call(call *ast.Call, value, base, results int) {
	if call.Method != nil {
		g.setFree(base + 2)
		key := g.operand(call.Method)
		g.line = call.Method.Line
		g.emit(lua.OP_SELF, base, value, key)
		g.free = base + 2
	}
	size := 0
	if !g.pushList(call.Arguments) {
		size = g.free - base
	}
	g.line = call.Line
	g.emit(lua.OP_CALL, base, size, results+1)
}

func isMultiple(e ast.Expr) bool {
	switch e.(type) {
	case *ast.Call, *ast.Vararg:
		return true
	}
	return false
}

// pushValues pushes count values, or all, of a call or "...".
func (g *generator) pushValues(e ast.Expr, count int) {
	base := g.free
	if vararg, ok := e.(*ast.Vararg); ok {
		g.setFree(base + 1)
		g.line = vararg.Line
		g.emit(lua.OP_VARARG, base, count+1, 0)
	} else {
		g.evaluateChain(e, base, count)
	}
	g.setFree(base + max(count, 0))
}

// pushList pushes every value of a list, and reports whether their number is
// known only at run time.
func (g *generator) pushList(list []ast.Expr) (open bool) {
	for i, e := range list {
		if i == len(list)-1 && isMultiple(e) {
			g.pushValues(e, all)
			return true
		}
		g.push(e)
	}
	return false
}

// pushExactly evaluates a list and leaves count values. Missing ones are nils
// of the given line.
func (g *generator) pushExactly(list []ast.Expr, count, line int) {
	end := g.free + count
	for i, e := range list {
		if i == len(list)-1 && isMultiple(e) {
			g.pushValues(e, max(end-g.free, 0))
		} else {
			g.push(e)
		}
	}
	next := g.free
	g.line = line
	g.setFree(end)
	if next < end {
		g.loadNil(next, end-1)
	}
}
