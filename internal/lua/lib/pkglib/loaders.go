package pkglib

import (
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// noCModules says why a C library is of no use, and what there is instead.
func noCModules(L *lua.LState) string {
	const reason = "it is a C module, and gluap cannot load C modules"
	if names := builtin.Names(L); len(names) > 0 {
		return reason + " (built in: " + strings.Join(names, ", ") + ")"
	}
	return reason
}

// Each loader returns a function that loads the module, or where it has looked.

func (lib *library) findPreloaded(L *lua.LState) int {
	name := arg.String(L, 1)
	preload, ok := vm.Index(L, lib.table, lua.LString("preload")).(*lua.LTable)
	if !ok {
		vm.Raise(L, "'package.preload' must be a table")
	}
	if load := vm.Index(L, preload, lua.LString(name)); load != lua.LNil && !lib.givesWay(L, name, load) {
		return arg.Return(L, load)
	}
	return arg.Return(L, lua.LString("\n\tno field package.preload['"+name+"']"))
}

// givesWay reports whether a loader in package.preload is a built-in module's,
// and a Lua file has that name. The file wins, as it would over a C module.
func (lib *library) givesWay(L *lua.LState, name string, load lua.LValue) bool {
	if load != builtin.Loader(L, name) || !lua.LVCanConvToString(vm.Index(L, lib.table, lua.LString("path"))) {
		return false
	}
	file, _ := lib.findFile(L, "path", name)
	return file != ""
}

func (lib *library) findLua(L *lua.LState) int {
	file, tried := lib.findFile(L, "path", arg.String(L, 1))
	if file == "" {
		return arg.Return(L, lua.LString(tried))
	}
	load, err := compile.LoadFile(L, file)
	if err != nil {
		cannotLoad(L, file, err.Error())
	}
	return arg.Return(L, load)
}

func (lib *library) findC(L *lua.LState) int {
	name := arg.String(L, 1)
	if load := builtin.Loader(L, name); load != nil {
		return arg.Return(L, load)
	}
	file, tried := lib.findFile(L, "cpath", name)
	if file != "" {
		cannotLoad(L, file, noCModules(L))
	}
	return arg.Return(L, lua.LString(tried))
}

// findInCRoot looks for "a.b.c" in the C library of "a". It cannot look inside,
// and "a.b.c" may well be a Lua module that is missing, so it only remarks.
func (lib *library) findInCRoot(L *lua.LState) int {
	name := arg.String(L, 1)
	root, _, dotted := strings.Cut(name, ".")
	if !dotted {
		return 0
	}
	file, tried := lib.findFile(L, "cpath", root)
	if file != "" {
		tried = "\n\tno module '" + name + "' in file '" + file + "': " + noCModules(L)
	}
	return arg.Return(L, lua.LString(tried))
}

func cannotLoad(L *lua.LState, file, reason string) {
	vm.Raise(L, "error loading module '%s' from file '%s':\n\t%s", arg.String(L, 1), file, reason)
}

// findFile tries the templates in package.path or package.cpath. It returns the
// first file that can be read, or else a list of those that it tried.
func (lib *library) findFile(L *lua.LState, field, name string) (file, tried string) {
	path, ok := arg.ToString(vm.Index(L, lib.table, lua.LString(field)))
	if !ok {
		vm.Raise(L, "'package.%s' must be a string", field)
	}
	return findOnPath(L, path, strings.ReplaceAll(name, ".", string(os.PathSeparator)))
}

func findOnPath(L *lua.LState, path, name string) (file, tried string) {
	var list strings.Builder
	for template := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == ';' }) {
		file = strings.ReplaceAll(template, "?", name)
		if checkReadable(L, file) == nil {
			return file, ""
		}
		list.WriteString("\n\tno file '" + file + "'")
	}
	return "", list.String()
}

func checkReadable(L *lua.LState, path string) error {
	file, err := stdio.Open(L).OpenFile(path, "r")
	if err != nil {
		return err
	}
	return file.Close(L)
}

func loadlib(L *lua.LState) int {
	path := arg.String(L, 1)
	arg.String(L, 2)
	reason, step := noCModules(L), "absent"
	if err := checkReadable(L, path); err != nil {
		text, _ := stdio.Explain(err)
		reason, step = "cannot open shared object file: "+text, "open"
	}
	return arg.Return(L, lua.LNil, lua.LString(path+": "+reason), lua.LString(step))
}
