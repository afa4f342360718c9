package mirror

import lua "github.com/yuin/gopher-lua"

// Metatable returns the true metatable of a value, which no __metatable field
// hides, or nil.
func Metatable(L *lua.LState, value lua.LValue) *lua.LTable {
	var found lua.LValue
	switch value := value.(type) {
	case *lua.LTable:
		found = value.Metatable
	case *lua.LUserData:
		found = value.Metatable
	default:
		found = GlobalOf(L).TypeMetatables[int(value.Type())]
	}
	metatable, _ := found.(*lua.LTable)
	return metatable
}
