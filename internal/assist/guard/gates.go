package guard

import (
	"os"
	"path/filepath"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/modules"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A gate is a library function through which a file can come to run. Its Go code
// is exchanged for the length of a call, since a program may hold the function
// in a local, where a change of the global would not reach it.
type gate struct {
	function          *lua.LFunction
	original, checked lua.LGFunction
}

// A check lets a call of a gate through to next, or refuses it.
type check func(L *lua.LState, next lua.LGFunction) int

func (g *Guard) findGates() {
	add := func(functions []*lua.LFunction, check check) {
		for _, fn := range functions {
			if slices.ContainsFunc(g.gates, func(other gate) bool { return other.function == fn }) {
				continue
			}
			original := fn.GFunction
			g.gates = append(g.gates, gate{fn, original, func(L *lua.LState) int {
				if L.G != g.L.G {
					return original(L) // the host has given the function to another state too
				}
				return check(L, original)
			}})
		}
	}
	named := func(names ...string) []*lua.LFunction { return api.Of(g.L).Builtins(g.L, names...) }
	g.gates = []gate{}
	add(named("require"), g.checkRequire)
	add(modules.Of(g.L).Loaders(), g.checkLoader) // in case a program had hidden require before we met it
	add(named("dofile", "loadfile"), g.checkFile)
	add(named("io.open", "io.lines", "io.input"), g.noteFile)
	add(named("load", "loadstring"), g.checkText)
	add(named("os.execute", "io.popen"), g.checkProgram)
}

func (g *Guard) closeGates() {
	if g.gates == nil {
		g.findGates()
	}
	for _, gate := range g.gates {
		gate.function.GFunction = gate.checked
	}
}

func (g *Guard) openGates() {
	for _, gate := range g.gates {
		gate.function.GFunction = gate.original
	}
}

func (g *Guard) checkRequire(L *lua.LState, next lua.LGFunction) int {
	name, finder := lua.LVAsString(L.Get(1)), modules.Of(L)
	if lua.LVAsBool(finder.Loaded(name)) {
		return next(L)
	}
	agreed := g.admit(L, name)
	if g.loading == 0 {
		defer g.pauseClock()()
	}
	trusted, finished := g.trusted, false
	g.loading, g.trusted = g.loading+1, trusted || agreed
	defer func() {
		g.loading, g.trusted = g.loading-1, trusted
		if loaded, ok := table.GetString(L.G.Registry, "_LOADED").(*lua.LTable); ok && !finished {
			// Otherwise the user's own require would meet a "previous error".
			table.SetString(L, loaded, name, lua.LNil)
		}
	}()
	results := next(L)
	finished = true
	return results
}

func (g *Guard) checkLoader(L *lua.LState, next lua.LGFunction) int {
	g.admit(L, lua.LVAsString(L.Get(1)))
	return next(L)
}

// admit refuses a module that may not be loaded, and reports whether its file
// was agreed to.
func (g *Guard) admit(L *lua.LState, name string) (agreed bool) {
	if !g.rules.Installed {
		g.refuse(L, "")
	}
	file := modules.Of(L).LocalFile(name)
	if file != "" && !g.mayRun(file) {
		g.refuse(L, file)
	}
	return file != ""
}

// mayRun takes an absolute path to be a part of the installed module that names it.
func (g *Guard) mayRun(path string) bool {
	return g.trusted || slices.Contains(g.rules.Agreed, path) || g.loading > 0 && filepath.IsAbs(path)
}

// forbidden returns the first argument if it names a file that may not be run.
func (g *Guard) forbidden(L *lua.LState) string {
	path := lua.LVAsString(L.Get(1))
	if _, err := os.Stat(path); err != nil || g.mayRun(path) {
		return ""
	}
	return path
}

func (g *Guard) checkFile(L *lua.LState, next lua.LGFunction) int {
	if path, fromStdin := g.forbidden(L), L.Get(1) == lua.LNil; path != "" || fromStdin && !g.trusted {
		g.refuse(L, path)
	}
	return next(L)
}

// noteFile lets a file be read. Whatever is compiled afterwards may be its text.
func (g *Guard) noteFile(L *lua.LState, next lua.LGFunction) int {
	if path := g.forbidden(L); path != "" {
		g.opened = path
	}
	return next(L)
}

func (g *Guard) checkText(L *lua.LState, next lua.LGFunction) int {
	if g.opened != "" && !g.trusted {
		g.refuse(L, g.opened)
	}
	return next(L)
}

func (g *Guard) checkProgram(L *lua.LState, next lua.LGFunction) int {
	if g.loading == 0 {
		g.refuse(L, "")
	}
	return next(L)
}
