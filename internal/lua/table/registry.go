package table

import lua "github.com/yuin/gopher-lua"

// Register keeps a Go value in the registry of L's state.
func Register[T any](L *lua.LState, key string, value *T) {
	SetString(L, L.G.Registry, key, &lua.LUserData{Value: value, Env: L.G.Global, Metatable: lua.LNil})
}

// Registered returns the value that Register has kept under key, or nil.
func Registered[T any](L *lua.LState, key string) *T {
	if holder, ok := GetString(L.G.Registry, key).(*lua.LUserData); ok {
		value, _ := holder.Value.(*T)
		return value
	}
	return nil
}
