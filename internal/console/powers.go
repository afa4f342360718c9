package console

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/redirect"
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
	has := func(library, function string) bool { return redirect.IsStandard(rawField(global(library), function)) }
	return powers{
		files:    has("io", "open"),
		programs: has("os", "execute") || has("io", "popen"),
		modules:  global("require") != lua.LNil && global("package") != lua.LNil,
		debugger: has("debug", "getlocal"),
	}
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
