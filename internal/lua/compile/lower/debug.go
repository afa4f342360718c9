package lower

import (
	"cmp"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

// locals lists the scopes of the variables in the new code.
func (l *lowering) locals() {
	entries := make([]lua.DbgLocalInfo, len(l.from.Locals))
	l.to.DbgLocals = make([]*lua.DbgLocalInfo, len(entries))
	l.newPC[0] = 0 // parameters are in scope from the very start
	for i, local := range l.from.Locals {
		// gopher-lua takes a local's scope to begin after StartPc.
		entries[i] = lua.DbgLocalInfo{Name: local.Name, StartPc: int(l.newPC[local.Start]) - 1, EndPc: int(l.newPC[local.End])}
		l.to.DbgLocals[i] = &entries[i]
	}
}

// calls lists the names of called functions, which gopher-lua puts in its own
// tracebacks and in the argument errors of a host's functions.
func (l *lowering) calls() {
	f := l.from
	var names [bytecode.MaxRegisters]string // of what each register was last loaded from
	var active []bytecode.Local
	later := f.Locals
	for pc := 0; pc < len(f.Code); pc += f.Width(pc) {
		for len(active) > 0 && active[len(active)-1].End <= pc {
			active = active[:len(active)-1]
		}
		for ; len(later) > 0 && later[0].Start <= pc; later = later[1:] {
			if later[0].End > pc {
				active = append(active, later[0])
			}
		}
		switch i := f.Code[pc]; i.Op() {
		case lua.OP_MOVE:
			if names[i.A()] = ""; i.B() < len(active) {
				names[i.A()] = active[i.B()].Name
			}
		case lua.OP_GETUPVAL:
			names[i.A()] = l.to.DbgUpvalues[i.B()]
		case lua.OP_GETGLOBAL:
			names[i.A()] = f.Constants[i.Bx()].String()
		case lua.OP_GETTABLE, lua.OP_SELF:
			key, _ := l.stringOperand(i.C())
			names[i.A()] = string(key)
		case lua.OP_CLOSURE:
			names[i.A()] = ""
		case lua.OP_CALL, lua.OP_TAILCALL:
			l.to.DbgCalls = append(l.to.DbgCalls, lua.DbgCall{Name: cmp.Or(names[i.A()], "?"), Pc: int(l.newPC[pc])})
			names[i.A()] = ""
		}
	}
}
