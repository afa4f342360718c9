// Package resolve finds what an expression stands for without evaluating it.
package resolve

import lua "github.com/yuin/gopher-lua"

// Locals are the variables that hide globals.
type Locals interface {
	Lookup(name string) (lua.LValue, bool)
	Names() []string
}

// A Scope is where names are looked up.
type Scope struct {
	L       *lua.LState
	Locals  Locals      // may be nil
	Globals *lua.LTable // nil means the state's
	NoFiles bool        // never read a file or list a folder
}
