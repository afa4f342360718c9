// Package sandbox finds out what a state's own code is allowed to do. A console
// offers no more than that.
package sandbox

import (
	"cmp"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
)

// Permissions are what a console may do beyond running Lua. Each is nil, or else
// the error to refuse it with.
type Permissions struct{ Files, Programs, Modules, Debugger error }

// The refusals, to which a reason is added.
var (
	ErrNoFiles    = errors.New("this console has no access to files")
	errNoPrograms = errors.New("this console cannot start programs")
	ErrNoModules  = errors.New("this console cannot load modules")
	errNoDebugger = errors.New("this console has no debugger")
)

// Of returns the permissions that the state's own code has.
func Of(L *lua.LState) Permissions {
	has := func(library, function string) bool { return arg.IsStandard(Field(Global(L, library), function)) }
	return Permissions{
		Files:    unless(has("io", "open"), ErrNoFiles, "the state lacks the standard io.open"),
		Programs: unless(has("os", "execute") || has("io", "popen"), errNoPrograms, "the state lacks the standard os.execute and io.popen"),
		Modules:  unless(Global(L, "require") != lua.LNil && Global(L, "package") != lua.LNil, ErrNoModules, "the state lacks require or package"),
		Debugger: unless(has("debug", "getlocal"), errNoDebugger, "the state lacks the standard debug library, and the host has not set Options.AllowDebugger"),
	}
}

// A Policy is what the host's options say.
type Policy struct{ NoFiles, NoPrograms, NoModules, NoDebugger, AllowDebugger bool }

// Under returns the permissions that a policy leaves.
func (p Permissions) Under(policy Policy) Permissions {
	if policy.AllowDebugger {
		p.Debugger = nil
	}
	option := func(set bool, refusal error, name string) error {
		return unless(!set, refusal, "the host has set Options."+name)
	}
	return Permissions{
		Files:    cmp.Or(option(policy.NoFiles, ErrNoFiles, "NoFiles"), p.Files),
		Programs: cmp.Or(option(policy.NoPrograms, errNoPrograms, "NoPrograms"), option(policy.NoFiles, errNoPrograms, "NoFiles"), p.Programs),
		Modules:  cmp.Or(option(policy.NoModules, ErrNoModules, "NoModules"), p.Modules),
		Debugger: cmp.Or(option(policy.NoDebugger, errNoDebugger, "NoDebugger"), p.Debugger),
	}
}

// Or returns what either allows.
func (p Permissions) Or(other Permissions) Permissions {
	either := func(a, b error) error {
		if b == nil {
			return nil
		}
		return a
	}
	return Permissions{
		either(p.Files, other.Files), either(p.Programs, other.Programs),
		either(p.Modules, other.Modules), either(p.Debugger, other.Debugger),
	}
}

func unless(allowed bool, refusal error, reason string) error {
	if allowed {
		return nil
	}
	return fmt.Errorf("%w: %s", refusal, reason)
}
