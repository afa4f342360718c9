package collector

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// marker finds the objects that Lua code can reach.
type marker struct {
	marked     map[uintptr]struct{} // by address
	queue      []lua.LValue         // marked, but not yet looked into
	weakTables []*lua.LTable
	untidy     []*lua.LTable // those that remember deleted keys
}

func newMarker() *marker {
	return &marker{marked: make(map[uintptr]struct{}, 512)}
}

func isObject(value lua.LValue) bool {
	switch value.(type) {
	case *lua.LTable, *lua.LFunction, *lua.LUserData, *lua.LState:
		return true
	}
	return false
}

// unreached reports whether value is an object without a mark.
func (m *marker) unreached(value lua.LValue) bool {
	if !isObject(value) {
		return false
	}
	_, marked := m.marked[mirror.Address(&value)]
	return !marked
}

func (m *marker) markRoots(L *lua.LState) {
	global := mirror.GlobalOf(L)
	m.mark(global.Registry)
	m.mark(global.Globals)
	for _, metatable := range global.TypeMetatables {
		m.mark(metatable)
	}
	m.mark(global.MainThread)
	m.mark(L)
}

// mark marks root and all that it leads to.
func (m *marker) mark(root lua.LValue) {
	reach := func(value lua.LValue) {
		if m.unreached(value) {
			m.marked[mirror.Address(&value)] = struct{}{}
			m.queue = append(m.queue, value)
		}
	}
	for reach(root); len(m.queue) > 0; {
		last := len(m.queue) - 1
		object := m.queue[last]
		m.queue = m.queue[:last]
		eachStrongReference(object, reach)
		switch object := object.(type) {
		case *lua.LTable:
			if keys, values := weakness(object); keys || values {
				m.weakTables = append(m.weakTables, object)
			}
			if table.HasDeletedKeys(object) {
				m.untidy = append(m.untidy, object)
			}
		case *lua.LFunction:
			unlinkClosedUpvalues(object)
		case *lua.LState:
			vm.DropStale(object)
		}
	}
}

// unlinkClosedUpvalues cuts the links that gopher-lua leaves from a closed
// upvalue to its thread and its old neighbours.
func unlinkClosedUpvalues(fn *lua.LFunction) {
	for _, cell := range fn.Upvalues {
		if u := mirror.UpvalueOf(cell); u != nil && u.Closed && u.Registers != nil {
			u.Next, u.Registers = nil, nil
		}
	}
}

func (m *marker) forgetDeletedKeys() {
	for _, t := range m.untidy {
		table.Forget(t, m.unreached)
	}
}

func weakness(t *lua.LTable) (keys, values bool) {
	metatable, ok := t.Metatable.(*lua.LTable)
	if !ok {
		return false, false
	}
	mode, _ := table.GetString(metatable, "__mode").(lua.LString)
	return strings.Contains(string(mode), "k"), strings.Contains(string(mode), "v")
}

// eachStrongReference calls visit with the values that object keeps alive, some
// of which may be Go's nil.
func eachStrongReference(object lua.LValue, visit func(lua.LValue)) {
	visitEnvironment := func(env *lua.LTable) {
		if env != nil {
			visit(env)
		}
	}
	switch object := object.(type) {
	case *lua.LTable:
		visit(object.Metatable)
		eachStrongEntry(object, visit)
	case *lua.LUserData:
		visit(object.Metatable)
		visitEnvironment(object.Env)
	case *lua.LFunction:
		visitEnvironment(object.Env)
		for _, cell := range object.Upvalues {
			if cell != nil {
				visit(cell.Value())
			}
		}
	case *lua.LState:
		visitEnvironment(object.Env)
		if object.Parent != nil {
			visit(object.Parent)
		}
		visit(vm.HookOf(object).Function)
		thread := mirror.ThreadOf(object)
		for _, value := range thread.Registers.Values[:thread.Registers.Top] {
			visit(value)
		}
		for frame := thread.Frame; frame != nil; frame = frame.Caller {
			visit(frame.Function)
		}
	}
}

func eachStrongEntry(t *lua.LTable, visit func(lua.LValue)) {
	weakKeys, weakValues := weakness(t)
	for key, value := range table.Hashed(t) {
		if !weakKeys {
			visit(key)
		}
		if !weakValues {
			visit(value)
		}
	}
	if !weakValues {
		for _, value := range table.Array(t) {
			visit(value)
		}
	}
}
