package operator

import lua "github.com/yuin/gopher-lua"

// Install does nothing: compiled code needs nothing from its state.
func Install(*lua.LState) {}
