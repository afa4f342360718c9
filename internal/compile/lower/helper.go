package lower

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/operator"
)

// A helper is named by the opcode that it stands in for, or by one of these.
const (
	farJump = lua.OP_NOP + 1 + iota
	newRecord
	sealList
	reinstall
	helperCount
)

func helperFunction(helper int) lua.LGFunction {
	switch helper {
	case lua.OP_MOD:
		return operator.Modulo
	case lua.OP_LEN:
		return operator.Measure
	case lua.OP_CONCAT:
		return operator.Concat
	case lua.OP_FORPREP:
		return operator.CheckLoop
	case farJump:
		return operator.Jump
	case newRecord:
		return nil // each function has its own, made once its records are known
	case sealList:
		return operator.SealList
	case reinstall:
		return operator.Reinstall
	}
	return operator.Arithmetic(helper)
}

func goFunction(function lua.LGFunction) *lua.LFunction {
	return &lua.LFunction{IsG: true, GFunction: function}
}

// callHelper emits the three words of a call. The helper gets the operands of i.
func (l *lowering) callHelper(helper int, i bytecode.Instruction) {
	if l.constants[helper] == 0 {
		if l.helpers[helper] == nil {
			l.helpers[helper] = goFunction(helperFunction(helper))
		}
		l.to.Constants = append(l.to.Constants, l.helpers[helper])
		l.constants[helper] = len(l.to.Constants)
	}
	l.emit(bytecode.ABx(lua.OP_NOP, i.A(), i.Bx()))
	l.emit(bytecode.ABx(lua.OP_LOADK, l.spare, l.constants[helper]-1))
	l.emit(bytecode.ABC(lua.OP_CALL, l.spare, 1, 1))
}
