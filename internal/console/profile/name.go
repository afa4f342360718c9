package profile

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// maxSearched bounds the fields that globalName looks at, since the code waits meanwhile.
const maxSearched = 20_000

// globalName returns the name under which fn's globals, or a table among them,
// hold it, or "". A function that Go calls has no other.
func globalName(fn *lua.LFunction) string {
	searched := 0
	nameIn := func(holder *lua.LTable) string {
		for key, value := range table.Hashed(holder) {
			if searched++; searched > maxSearched {
				break
			}
			if name, ok := key.(lua.LString); ok && value == fn {
				return string(name)
			}
		}
		return ""
	}
	if fn.Env == nil {
		return ""
	}
	if name := nameIn(fn.Env); name != "" {
		return name
	}
	for key, value := range table.Hashed(fn.Env) {
		outer, named := key.(lua.LString)
		if holder, ok := value.(*lua.LTable); ok && named && holder != fn.Env {
			if name := nameIn(holder); name != "" {
				return string(outer) + "." + name
			}
		}
	}
	return ""
}
