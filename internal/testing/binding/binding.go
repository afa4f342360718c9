// Package binding gives Go values to Lua through reflection, as hosts commonly
// do: a new userdata for each value read, and Go functions as its metamethods.
package binding

import (
	"fmt"
	"reflect"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A Binding says how values appear. A field tagged `lua:"-"` is always hidden.
type Binding struct {
	Capital, Small bool // which first letters a name answers to
	Strict         bool // an unknown key is an error
	// ToString is the __tostring of values that are no fmt.Stringer. If it is nil,
	// no value has one.
	ToString func(*lua.LUserData) string
	// Asked lists the keys that __index was called with.
	Asked []string

	metatable *lua.LTable
}

// Wrap returns the Lua value for a Go one.
func (b *Binding) Wrap(L *lua.LState, value any) lua.LValue {
	switch value := value.(type) {
	case nil:
		return lua.LNil
	case string:
		return lua.LString(value)
	case int:
		return lua.LNumber(value)
	case bool:
		return lua.LBool(value)
	}
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		return lua.LNil
	} else if v.Kind() == reflect.Func {
		return L.NewFunction(func(*lua.LState) int { panic("a bound function was called") })
	}
	return &lua.LUserData{Value: value, Env: L.Env, Metatable: b.metatableIn(L)}
}

func (b *Binding) metatableIn(L *lua.LState) *lua.LTable {
	if b.metatable != nil {
		return b.metatable
	}
	b.metatable = table.New(L, 0, 0)
	set := func(name string, answer func(L *lua.LState, data *lua.LUserData) any) {
		table.SetString(L, b.metatable, name, L.NewFunction(func(L *lua.LState) int {
			L.Push(b.Wrap(L, answer(L, L.CheckUserData(1))))
			return 1
		}))
	}
	table.SetString(L, b.metatable, "__metatable", lua.LString("bound"))
	table.SetString(L, b.metatable, "methods", table.New(L, 0, 0)) // the binding's own business
	set("__index", b.index)
	set("__len", func(_ *lua.LState, data *lua.LUserData) any {
		return reflect.Indirect(reflect.ValueOf(data.Value)).Len()
	})
	if b.ToString != nil {
		set("__tostring", func(_ *lua.LState, data *lua.LUserData) any {
			if stringer, ok := data.Value.(fmt.Stringer); ok {
				return stringer.String()
			}
			return b.ToString(data)
		})
	}
	return b.metatable
}

func (b *Binding) index(L *lua.LState, data *lua.LUserData) any {
	key, whole := L.Get(2).String(), reflect.ValueOf(data.Value)
	b.Asked = append(b.Asked, key)
	name, v := strings.ToUpper(key[:1])+key[1:], reflect.Indirect(whole)
	switch {
	case v.Kind() == reflect.Slice && L.Get(2).Type() == lua.LTNumber:
		return v.Index(L.CheckInt(2) - 1).Interface()
	case v.Kind() == reflect.Map && v.MapIndex(reflect.ValueOf(key)).IsValid():
		return v.MapIndex(reflect.ValueOf(key)).Interface()
	case name == key && !b.Capital, name != key && !b.Small:
	case whole.MethodByName(name).IsValid():
		return whole.MethodByName(name).Interface()
	case v.Kind() == reflect.Struct:
		if field, ok := v.Type().FieldByName(name); ok && field.Tag.Get("lua") != "-" {
			if v = v.FieldByIndex(field.Index); v.Kind() == reflect.Struct && v.CanAddr() {
				v = v.Addr()
			}
			return v.Interface()
		}
	}
	if b.Strict {
		L.RaiseError("no such field: %s", key)
	}
	return nil
}
