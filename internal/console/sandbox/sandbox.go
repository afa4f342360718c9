// Package sandbox finds out what a state's own code is allowed to do. A console
// offers no more than that.
package sandbox

import (
	"cmp"
	"errors"

	lua "github.com/yuin/gopher-lua"
)

// Permissions are what a console may do beyond running Lua. Each is nil, or else
// the error to refuse it with.
type Permissions struct{ Files, Programs, Modules, Debugger error }

// The refusals.
var (
	ErrNoFiles    = errors.New("this console has no access to files")
	ErrNoPrograms = errors.New("this console cannot start programs")
	ErrNoModules  = errors.New("this console cannot load modules")
	ErrNoDebugger = errors.New("this console has no debugger")
)

// Of returns the permissions that the state's own code has.
func Of(L *lua.LState) Permissions {
	has := func(library, function string) bool { return IsStandard(Field(Global(L, library), function)) }
	return Permissions{
		Files:    unless(has("io", "open"), ErrNoFiles),
		Programs: unless(has("os", "execute") || has("io", "popen"), ErrNoPrograms),
		Modules:  unless(Global(L, "require") != lua.LNil && Global(L, "package") != lua.LNil, ErrNoModules),
		Debugger: unless(has("debug", "getlocal"), ErrNoDebugger),
	}
}

// A Policy is what the host's options say.
type Policy struct{ NoFiles, NoPrograms, NoModules, NoDebugger bool }

// Under returns the permissions that a policy leaves.
func (p Permissions) Under(policy Policy) Permissions {
	return Permissions{
		Files:    cmp.Or(p.Files, unless(!policy.NoFiles, ErrNoFiles)),
		Programs: cmp.Or(p.Programs, unless(!policy.NoPrograms && !policy.NoFiles, ErrNoPrograms)),
		Modules:  cmp.Or(p.Modules, unless(!policy.NoModules, ErrNoModules)),
		Debugger: cmp.Or(p.Debugger, unless(!policy.NoDebugger, ErrNoDebugger)),
	}
}

func unless(allowed bool, refusal error) error {
	if allowed {
		return nil
	}
	return refusal
}
