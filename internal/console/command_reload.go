package console

import (
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/reload"
)

// moduleIn returns the name of the loaded module that a file holds, or "".
func (t *turn) moduleIn(path string) string {
	loaded := loadedModules(t.L)
	templates, _ := rawField(t.L.G.Global.RawGetString("package"), "path").(lua.LString)
	for template := range strings.SplitSeq(string(templates), ";") {
		before, after, _ := strings.Cut(template, "?")
		name, starts := strings.CutPrefix(path, before)
		name, ends := strings.CutSuffix(name, after)
		name = strings.ReplaceAll(filepath.ToSlash(name), "/", ".")
		if starts && ends && loaded != nil && loaded.RawGetString(name) != lua.LNil {
			return name
		}
	}
	return ""
}

func (t *turn) reloadCommand(argument string) error {
	name, loaded := unquoted(argument), loadedModules(t.L)
	switch {
	case !t.powers.modules || loaded == nil:
		return errNoModules
	case name == "":
		return errUsage
	}
	old := loaded.RawGetString(name)
	loaded.RawSetString(name, lua.LNil)
	values, failure := t.call(t.L.G.Global.RawGetString("require"), lua.LString(name))
	if failure != nil || len(values) == 0 {
		loaded.RawSetString(name, old)
		return nil
	}
	oldTable, wasTable := old.(*lua.LTable)
	freshTable, isTable := values[0].(*lua.LTable)
	switch {
	case wasTable && isTable:
		reload.Merge(oldTable, freshTable)
		loaded.RawSetString(name, old)
		t.note("reloaded module '%s'", name)
	case old == lua.LNil:
		t.note("loaded module '%s'", name)
	case old == values[0]:
		t.note("reloaded module '%s'", name)
	default:
		t.note("reloaded module '%s'; it is not a table, so require it again for the new value", name)
	}
	return nil
}
