package arg

import (
	"path"
	"reflect"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// IsStandard tells a library's function, gopher-lua's or ours, from a host's
// stand-in for it, which may well be there to refuse things.
func IsStandard(value lua.LValue) bool {
	internal := path.Join(reflect.TypeFor[Funcs]().PkgPath(), "../../..")
	return IsStock(value) || strings.HasPrefix(GoName(value), internal+"/")
}

// IsStock reports whether value is a function of gopher-lua's own libraries.
func IsStock(value lua.LValue) bool {
	return strings.HasPrefix(GoName(value), reflect.TypeFor[lua.LState]().PkgPath()+".")
}

// GoName returns the full name of a function that is written in Go, or else "".
func GoName(value lua.LValue) string {
	if fn, ok := value.(*lua.LFunction); ok && fn.IsG {
		return runtime.FuncForPC(reflect.ValueOf(fn.GFunction).Pointer()).Name()
	}
	return ""
}
