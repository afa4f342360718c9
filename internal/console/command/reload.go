package command

import (
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// reloadCommands is .reload.
type reloadCommands struct{ reloadConsole }

type reloadConsole interface {
	Output
	Evaluator
}

func (c reloadCommands) reload(argument string) error {
	name, loaded := unquoted(argument), sandbox.LoadedModules(c.State())
	switch {
	case c.Permissions().Modules != nil:
		return c.Permissions().Modules
	case loaded == nil:
		return sandbox.ErrNoModules
	case name == "":
		return errUsage
	}
	old := table.GetString(loaded, name)
	table.SetString(c.State(), loaded, name, lua.LNil)
	values, failure := c.Call(sandbox.Global(c.State(), "require"), lua.LString(name))
	if failure != nil || len(values) == 0 {
		table.SetString(c.State(), loaded, name, old)
		return nil
	}
	oldTable, wasTable := old.(*lua.LTable)
	freshTable, isTable := values[0].(*lua.LTable)
	switch {
	case wasTable && isTable:
		merge(c.State(), oldTable, freshTable)
		table.SetString(c.State(), loaded, name, old)
		c.Note("reloaded module '%s'", name)
	case old == lua.LNil:
		c.Note("loaded module '%s'", name)
	case old == values[0]:
		c.Note("reloaded module '%s'", name)
	default:
		c.Note("reloaded module '%s'; it is not a table, so require it again for the new value", name)
	}
	return nil
}

// moduleIn returns the name of the loaded module that a file holds, or "".
func moduleIn(L *lua.LState, path string) string {
	loaded := sandbox.LoadedModules(L)
	templates, _ := sandbox.Field(sandbox.Global(L, "package"), "path").(lua.LString)
	for template := range strings.SplitSeq(string(templates), ";") {
		before, after, _ := strings.Cut(template, "?")
		name, starts := strings.CutPrefix(path, before)
		name, ends := strings.CutSuffix(name, after)
		name = strings.ReplaceAll(filepath.ToSlash(name), "/", ".")
		if starts && ends && loaded != nil && table.GetString(loaded, name) != lua.LNil {
			return name
		}
	}
	return ""
}
