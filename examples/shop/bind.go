package main

import (
	"reflect"

	lua "github.com/yuin/gopher-lua"
)

// wrap gives Lua a Go value, whose exported fields and methods it can then use.
// This is a small version of what gopher-luar does. The console needs to know
// nothing about it.
func wrap(L *lua.LState, value reflect.Value) lua.LValue {
	switch {
	case value.Kind() == reflect.String:
		return lua.LString(value.String())
	case value.CanInt():
		return lua.LNumber(value.Int())
	}
	metatable := L.NewTypeMetatable("shop.value")
	if metatable.RawGetString("__index") == lua.LNil {
		metatable.RawSetString("__index", L.NewFunction(index))
	}
	holder := L.NewUserData()
	holder.Value, holder.Metatable = value.Interface(), metatable
	return holder
}

func index(L *lua.LState) int {
	value, name := reflect.ValueOf(L.CheckUserData(1).Value), L.CheckString(2)
	if method := value.MethodByName(name); method.IsValid() {
		L.Push(L.NewFunction(func(L *lua.LState) int { return call(L, method) }))
		return 1
	}
	if record := reflect.Indirect(value); record.Kind() == reflect.Struct {
		if field := record.FieldByName(name); field.IsValid() && field.CanInterface() {
			L.Push(wrap(L, field))
			return 1
		}
	}
	return 0
}

// call calls a method whose parameters are strings. Lua's first argument is self.
func call(L *lua.LState, method reflect.Value) int {
	arguments := make([]reflect.Value, method.Type().NumIn())
	for i := range arguments {
		arguments[i] = reflect.ValueOf(L.CheckString(i + 2))
	}
	results := method.Call(arguments)
	for _, result := range results {
		L.Push(wrap(L, result))
	}
	return len(results)
}
