package help_test

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/repl"
)

// libraries lists each function of a state's libraries under the name of its entry.
const libraries = `
	functions = {}
	local function list(prefix, library)
		for key, value in pairs(library) do
			if type(value) == "function" and not key:find("^__") then functions[prefix .. key] = value end
		end
	end
	require "prompt"
	for name, library in pairs(package.loaded) do list(name == "_G" and "" or name:match("%w+") .. ".", library) end
	list("file:", getmetatable(io.stdout).__index)`

func TestEveryLibraryFunctionHasItsEntry(t *testing.T) {
	c := newConsole(t, newState(), "")
	repl.New(c.L, repl.Options{}).Preload()
	for module := range builtin.All() {
		c.run("require '" + module.Name + "'")
	}
	c.run(libraries)
	functions := c.L.GetGlobal("functions").(*lua.LTable)
	count := 0
	functions.ForEach(func(name, fn lua.LValue) {
		count++
		entry := api.Entry(name.String())
		if entry == nil || entry.Description == "" || len(entry.Signatures) == 0 {
			t.Errorf("%s has no entry", name)
			return
		}
		// A deprecated name may be the very function that replaced it.
		found := api.Of(c.L).Library(c.L, fn)
		if found == nil || functions.RawGetString(found.Name) != fn || found != entry && strings.HasPrefix(found.Description, "Deprecated") {
			t.Errorf("%s is taken for %v", name, found)
		}
	})
	if count < 150 {
		t.Errorf("found only %d functions", count)
	}
}

func TestBuiltInModules(t *testing.T) {
	c := newConsole(t, newState(), "")
	c.mentions("lpeg.Ct", "lpeg.Ct(pattern)", "not loaded")
	c.mentions("cjson.safe", "return nil and a message", "not loaded")
	c.mentions("system.core.sleep", "system.sleep(seconds)", "not loaded")
	c.run(`json, digit = require "cjson.safe", require("lpeg").R "09"`)
	c.hints("json.decode(", "cjson.decode(<text>)")
	c.mentions("json.null", "JSON's null")
	c.hints("digit:match(", "lpeg:match(<subject> [, start, ...])")
}

func TestPenlight(t *testing.T) {
	c := newConsole(t, newState(), `found, tablex = pcall(require, "pl.tablex")`)
	if c.L.GetGlobal("found") != lua.LTrue {
		testenv.Missing(t, "lua-penlight")
	}
	c.hints("tablex.update(a, ", "tablex.update(t1, <t2>)")
	c.mentions("tablex.update", "in-place", "t1: table", "Returns:", "tablex.lua:")
	c.mentions("tablex", "operations on Lua tables", "deepcopy(t)")
	c.run(`list = require "pl.List"()`)
	c.hints("list:append(", "list:append(<i>)")
	c.mentions("list", "Inherited:", "append(self, i)")
}

func TestSettingsOfThePromptModule(t *testing.T) {
	c := newConsole(t, newState(), "")
	repl.New(c.L, repl.Options{}).Preload()
	help.DescribeSettings(c.L, func() map[string]string { return map[string]string{"style": "the layout"} })
	c.run(`p = require "prompt"`)
	c.documents("p.style", "p.style\n  the layout")
	c.mentions("p", "the layout", "describe(value [, options])")
}
