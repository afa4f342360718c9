package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// maxChain is 5.1's limit on the tables that __index and __newindex lead through.
const maxChain = 100

// The events that are looked up too often to be hashed each time.
var indexEvent, newIndexEvent, callEvent = table.NewName("__index"), table.NewName("__newindex"), table.NewName("__call")

// Index returns object[key] as Lua code would, with metamethods and errors.
func Index(L *lua.LState, object, key lua.LValue) lua.LValue {
	value, owner, handler := lookUp(L, object, key, bytecode.ConstantBit)
	if handler == nil {
		return value
	}
	return Apply(L, handler, owner, key)
}

// SetIndex does object[key] = value as Lua code would.
func SetIndex(L *lua.LState, object, key, value lua.LValue) {
	if owner, handler := store(L, object, key, value, bytecode.ConstantBit); handler != nil {
		Apply(L, handler, owner, key, value)
	}
}

// lookUp follows __index until it has the value, or a function to call with an
// owner. The operand is the register of object, which an error names.
func lookUp(L *lua.LState, object, key lua.LValue, operand int) (value, owner lua.LValue, handler *lua.LFunction) {
	for range maxChain {
		t, isTable := object.(*lua.LTable)
		if isTable {
			if value := table.Get(t, key); !isNil(value) {
				return value, nil, nil
			}
		}
		next := table.Metafield(L, object, "__index")
		if handler, ok := next.(*lua.LFunction); ok {
			return nil, object, handler
		}
		if isNil(next) && isTable {
			return lua.LNil, nil, nil
		} else if isNil(next) {
			rejectIndexing(L, object, operand)
		}
		object, operand = next, bytecode.ConstantBit
	}
	runtimeError(L, "loop in gettable")
	return nil, nil, nil
}

// store is lookUp for an assignment, which it makes unless it finds a handler.
func store(L *lua.LState, object, key, value lua.LValue, operand int) (owner lua.LValue, handler *lua.LFunction) {
	for range maxChain {
		t, isTable := object.(*lua.LTable)
		if isTable {
			CheckKey(L, key)
		}
		next := table.Metafield(L, object, "__newindex")
		if isTable && (isNil(next) || !isNil(table.Get(t, key))) {
			RawSet(L, t, key, value)
			return nil, nil
		}
		if handler, ok := next.(*lua.LFunction); ok {
			return object, handler
		}
		if isNil(next) {
			rejectIndexing(L, object, operand)
		}
		object, operand = next, bytecode.ConstantBit
	}
	runtimeError(L, "loop in settable")
	return nil, nil
}

// RawSet is table.Set, which first makes sure of the memory that t may grow by.
func RawSet(L *lua.LState, t *lua.LTable, key, value lua.LValue) {
	thread := threadOf(L)
	if thread == nil {
		table.Set(L, t, key, value)
		return
	}
	if bytes := table.Growth(t, key); bytes > 0 && isNil(table.Get(t, key)) {
		thread.checkMemory(int64(bytes))
	}
	thread.setEntry(t, key, value)
}

// setEntry is table.Set for Lua code, which is charged with what the table grows by.
func (t *thread) setEntry(object *lua.LTable, key, value lua.LValue) {
	if isNumber(key) && numberOf(key) > float64(len(table.Array(object))+1) {
		key = t.keep(key)
	} else if t.isReused(key) {
		key = mirror.Number(t.L, numberOf(key))
	}
	before := table.Capacity(object)
	table.Set(t.L, object, key, t.keep(value))
	if grown := table.Capacity(object) - before; grown > 0 {
		t.state.charge(valueBytes * grown)
	}
}

// CheckKey raises an error for the two values that cannot be keys.
func CheckKey(L *lua.LState, key lua.LValue) {
	switch {
	case isNil(key):
		runtimeError(L, "table index is nil")
	case isNaN(key):
		runtimeError(L, "table index is NaN")
	}
}

func isNaN(value lua.LValue) bool {
	n, ok := value.(lua.LNumber)
	return ok && math.IsNaN(float64(n))
}

func rejectIndexing(L *lua.LState, object lua.LValue, operand int) {
	runtimeError(L, "attempt to index "+culprit(L, operand, object))
}

func (s *site) index(object, key lua.LValue, operand int) outcome {
	value, owner, handler := lookUp(s.L, object, key, operand)
	if handler != nil {
		return s.callHandler(handler, owner, key)
	}
	return s.set(s.A(), value)
}

func (s *site) assign(object, key, value lua.LValue, operand int) outcome {
	if owner, handler := store(s.L, object, key, value, operand); handler != nil {
		if s.callAbove(s.frame.LocalBase+s.program.size, handler, owner, key, value) {
			return suspended
		}
	}
	return continued
}

// The quick forms serve the loop. They give up, with Go's nil or false, where a
// function would be called or an error raised.

func (t *thread) quickField(object lua.LValue, in *instruction) lua.LValue {
	holder, ok := object.(*lua.LTable)
	if !ok {
		if holder = t.parentOf(table.Metatable(t.L, object)); holder == nil {
			return nil
		}
	}
	for range maxChain - 1 {
		if value := in.kc.Get(holder, in.hint()); !isNil(value) {
			return value
		}
		metatable, ok := holder.Metatable.(*lua.LTable)
		if !ok {
			return lua.LNil
		}
		next := indexEvent.Get(metatable, &t.state.indexHint)
		if holder, ok = next.(*lua.LTable); !ok {
			return nilIfNil(next)
		}
	}
	return nil
}

func (t *thread) quickIndex(holder *lua.LTable, key lua.LValue) lua.LValue {
	for range maxChain {
		if value := table.Get(holder, key); !isNil(value) {
			return value
		}
		metatable, ok := holder.Metatable.(*lua.LTable)
		if !ok {
			return lua.LNil
		}
		next := indexEvent.Get(metatable, &t.state.indexHint)
		if holder, ok = next.(*lua.LTable); !ok {
			return nilIfNil(next)
		}
	}
	return nil
}

// parentOf returns the __index of a metatable if that is a table, or else nil.
func (t *thread) parentOf(metatable *lua.LTable) (parent *lua.LTable) {
	if metatable != nil {
		parent, _ = indexEvent.Get(metatable, &t.state.indexHint).(*lua.LTable)
	}
	return parent
}

// nilIfNil passes Lua's nil on, and gives up on anything else.
func nilIfNil(handler lua.LValue) lua.LValue {
	if isNil(handler) {
		return handler
	}
	return nil
}

func (t *thread) quickSetField(object *lua.LTable, in *instruction, value lua.LValue) bool {
	if t.guardsKeys(object) && isNil(in.kb.Get(object, in.hint())) {
		return false
	}
	in.kb.Set(t.L, object, in.hint(), t.keep(value))
	return true
}

func (t *thread) quickSetIndex(object *lua.LTable, key, value lua.LValue) bool {
	if table.HasSpare(object, key) && !isNil(value) && isNil(object.Metatable) {
		table.AddSpare(object, t.keep(value))
		return true
	}
	if isNil(key) || isNaN(key) || (t.guardsKeys(object) || table.Growth(object, key) > 0) && isNil(table.Get(object, key)) {
		return false
	}
	t.setEntry(object, key, value)
	return true
}

// guardsKeys reports whether object has a __newindex.
func (t *thread) guardsKeys(object *lua.LTable) bool {
	metatable, ok := object.Metatable.(*lua.LTable)
	return ok && !isNil(newIndexEvent.Get(metatable, &t.state.newIndexHint))
}
