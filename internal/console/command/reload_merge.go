package command

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// merge gives old the fields and metatable of fresh, so that everything which
// already holds a module sees its new code. Whatever fresh can reach that refers
// to fresh, such as its functions' "local M", then refers to old: otherwise the
// module would keep its state in one table and show another.
func merge(L *lua.LState, old, fresh *lua.LTable) {
	if old == fresh {
		return
	}
	var stale []lua.LValue
	for key := range table.All(old) {
		if table.Get(fresh, key) == lua.LNil {
			stale = append(stale, key)
		}
	}
	for _, key := range stale {
		table.Set(L, old, key, lua.LNil)
	}
	for key, value := range table.All(fresh) {
		table.Set(L, old, key, value)
	}
	old.Metatable = fresh.Metatable

	r := redirection{L: L, from: fresh, to: old, seen: map[lua.LValue]bool{}}
	r.follow(old)
	for len(r.queue) > 0 {
		next := r.queue[len(r.queue)-1]
		r.queue = r.queue[:len(r.queue)-1]
		r.visit(next)
	}
}

type redirection struct {
	L        *lua.LState
	from, to *lua.LTable
	seen     map[lua.LValue]bool
	queue    []lua.LValue
}

// follow returns what should stand in place of value, and queues it for a visit.
func (r *redirection) follow(value lua.LValue) lua.LValue {
	if value == r.from {
		value = r.to
	}
	switch value.(type) {
	case *lua.LTable, *lua.LFunction:
		if !r.seen[value] {
			r.seen[value] = true
			r.queue = append(r.queue, value)
		}
	}
	return value
}

func (r *redirection) visit(value lua.LValue) {
	switch value := value.(type) {
	case *lua.LTable:
		value.Metatable = r.follow(value.Metatable)
		for key, field := range table.All(value) {
			if r.follow(field); field == r.from {
				table.Set(r.L, value, key, r.to)
			}
		}
	case *lua.LFunction:
		if value.Env != nil {
			value.Env = r.follow(value.Env).(*lua.LTable)
		}
		for _, cell := range value.Upvalues {
			if cell == nil {
				continue
			}
			if r.follow(cell.Value()); cell.Value() == r.from {
				cell.SetValue(r.to)
			}
		}
	}
}
