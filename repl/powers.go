package repl

import (
	"errors"
	"path"
	"reflect"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// powers are what a console may do beyond running Lua.
type powers struct{ files, programs, modules, debugger bool }

var (
	errNoFiles    = errors.New("this console has no access to files")
	errNoPrograms = errors.New("this console cannot start programs")
	errNoModules  = errors.New("this console cannot load modules")
	errNoDebugger = errors.New("this console has no debugger")
)

// powersOf returns the powers that the state's own code has.
func powersOf(L *lua.LState) powers {
	global := L.G.Global.RawGetString
	has := func(library, function string) bool { return isStandard(rawField(global(library), function)) }
	return powers{
		files:    has("io", "open"),
		programs: has("os", "execute") || has("io", "popen"),
		modules:  global("require") != lua.LNil && global("package") != lua.LNil,
		debugger: has("debug", "getlocal"),
	}
}

// isStandard tells a library's function from a host's stand-in for it, which may
// well be there to refuse things.
func isStandard(value lua.LValue) bool {
	fn, ok := value.(*lua.LFunction)
	if !ok || !fn.IsG {
		return false
	}
	name := runtime.FuncForPC(reflect.ValueOf(fn.GFunction).Pointer()).Name()
	stock, ours := reflect.TypeFor[lua.LState]().PkgPath(), path.Dir(reflect.TypeFor[powers]().PkgPath())
	return strings.HasPrefix(name, stock+".") || strings.HasPrefix(name, ours+"/internal/")
}

// less returns the powers that options leave.
func (p powers) less(options Options) powers {
	return powers{
		files:    p.files && !options.NoFiles,
		programs: p.programs && !options.NoPrograms && !options.NoFiles,
		modules:  p.modules && !options.NoModules,
		debugger: p.debugger && !options.NoDebugger,
	}
}
