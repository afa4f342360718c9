package codegen

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax/ast"
)

// pushTable builds a table in a new temporary. List items gather in the
// registers above it and are stored a batch at a time.
func (g *generator) pushTable(t *ast.Table) {
	table, fields := g.free, t.Fields
	var rest ast.Expr // a final call or "..."
	if n := len(fields); n > 0 && fields[n-1].Key == nil && isMultiple(fields[n-1].Value) {
		fields, rest = fields[:n-1], fields[n-1].Value
	}
	keyed := 0
	for _, field := range fields {
		keyed += flag(field.Key != nil)
	}
	g.line = t.Line
	g.setFree(table + 1)
	g.emit(lua.OP_NEWTABLE, table, min(len(fields)-keyed, bytecode.MaxBC), min(keyed, bytecode.MaxBC))

	batch := 1
	for _, field := range fields {
		if field.Key != nil {
			g.storeField(table, field)
			continue
		}
		if g.push(field.Value) == table+bytecode.ItemsPerBatch {
			g.storeItems(table, bytecode.ItemsPerBatch, batch)
			batch++
		}
	}
	count := g.free - table - 1
	if rest != nil {
		g.pushValues(rest, all)
		count = all
	}
	if g.line = t.EndLine; count != 0 {
		g.storeItems(table, max(count, 0), batch)
	}
}

func (g *generator) storeField(table int, field ast.Field) {
	free := g.free
	key := g.operand(field.Key)
	value := g.operand(field.Value)
	g.line = field.Line
	g.emit(lua.OP_SETTABLE, table, key, value)
	g.free = free
}

func (g *generator) storeItems(table, count, batch int) {
	if batch <= bytecode.MaxBC {
		g.emit(lua.OP_SETLIST, table, count, batch)
	} else {
		g.emit(lua.OP_SETLIST, table, count, 0)
		g.append(bytecode.Instruction(batch))
	}
	g.free = table + 1
}
