package lower

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/operator"
)

// A helper is named by the opcode that it stands in for, or by one of these.
const (
	farJump = lua.OP_NOP + 1 + iota
	newRecord
	sealList
	helperCount
)

// Each function has its own newRecord, made once its records are known.
var helperFunctions = [helperCount]lua.LGFunction{
	lua.OP_ADD: operator.Add, lua.OP_SUB: operator.Subtract, lua.OP_MUL: operator.Multiply,
	lua.OP_DIV: operator.Divide, lua.OP_MOD: operator.Modulo, lua.OP_POW: operator.Power,
	lua.OP_UNM: operator.Negate, lua.OP_LEN: operator.Measure, lua.OP_CONCAT: operator.Concat,
	lua.OP_FORPREP: operator.CheckLoop, farJump: operator.Jump, sealList: operator.SealList,
}

func goFunction(function lua.LGFunction) *lua.LFunction {
	return &lua.LFunction{IsG: true, GFunction: function}
}

// callHelper emits the three words of a call. The helper gets the operands of i.
func (l *lowering) callHelper(helper int, i bytecode.Instruction) {
	if l.constants[helper] == 0 {
		if l.helpers[helper] == nil {
			l.helpers[helper] = goFunction(helperFunctions[helper])
		}
		l.to.Constants = append(l.to.Constants, l.helpers[helper])
		l.constants[helper] = len(l.to.Constants)
	}
	l.emit(bytecode.ABx(lua.OP_NOP, i.A(), i.Bx()))
	l.emit(bytecode.ABx(lua.OP_LOADK, l.spare, l.constants[helper]-1))
	l.emit(bytecode.ABC(lua.OP_CALL, l.spare, 1, 1))
}
