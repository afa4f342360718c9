package help_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/assist/help"
)

func TestAFolderOfDefinitionFiles(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		if warnings, err := help.DefineFile(c.L, "testdata/library"); err != nil || warnings != nil {
			c.Fatal(warnings, err)
		}
		c.documents("game.spawn", `
game.spawn(kind, count) -> Monster, string
game.spawn(x, y, kind) -> Monster, string
  Adds a monster.

  Parameters:
    kind: string    what it is
    count: integer  (optional)

  Returns:
    Monster?  monster
    string?   err

  Overloads:
    fun(x: number, y: number, kind: string): Monster

  Declared at `+filepath.FromSlash("testdata/library/game.lua:23"))
		c.documents("Monster", `
Monster: table

  Members:
    attack(self, target)
    hp                    How strong it is.
    on_hit(self, by)      called first

  Inherited:
    at                  table
    move(self, dx, dy)  Moves it.
    name                string
    roar(self, volume)`)
		c.mentions("game", "The engine.", "the release", "The map.", "Which way.")
		c.documents("index", "error: index is nil")
		c.documents("second", "error: second is nil")
		c.mentions("game.Flags", "Nothing.", "Towards the sky.")
		c.mentions("Mode", "How a file is opened.", `"r": read`, `"w": write`)
		c.mentions("player", "player: Entity", "A thing in the world.")
		c.mentions("player.at.x", "number")
		c.hints("game.spawn(1, 2, ", "game.spawn(x, y, <kind>)")
		c.hints("game.spawn():attack():move(1, ", "move(dx, <dy>)")
		c.hints("game.all()[1]:roar(", "roar(<volume>)")
		c.hints("game.named().boss:move(", "move(<dx>, dy)")
		c.hints("game.world.load(1, 2, 3", "game.world.load(path, <...>)")
		c.hints("player(", "player(<name>)")
		c.hints("player.name:rep(", "string:rep(<n>)")
		c.hints(`require("world.noise").perlin(`, "perlin(<x>, y)")
		c.run(`package.loaded["world.noise"] = {perlin = function(...) end}  noise = require "world.noise"`)
		c.mentions("noise.perlin", "noise.perlin(x, y) -> number", "Smooth noise.")

		if err := help.Define(c.L, []byte("---@meta\n---Ends it.\nfunction game.quit(code) end")); err != nil {
			c.Fatal(err)
		}
		c.mentions("game", "quit(code)", "spawn(kind, count)")
	})
}

func TestAFunctionThatIsDeclaredSeveralTimes(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		if err := help.Define(c.L, []byte(`---@meta
---@param name string which
---@return boolean
function find(name) end
---Looks at a place.
---@param x number across
---@return string
function find(x, y) end
---@param name integer its number
function find(name) end
---@class Box
---@field open fun(self, how)
local Box = {}
---Opens it.
function Box:open(how) end`)); err != nil {
			c.Fatal(err)
		}
		c.documents("find", `
find(name) -> boolean

  Parameters:
    name: string  which

  Returns:
    boolean

find(x, y) -> string
  Looks at a place.

  Parameters:
    x: number  across

  Returns:
    string

find(name)

  Parameters:
    name: integer  its number`)
		c.hints("find(1, ", "find(x, <y>)")
		c.documents("Box.open", "\nBox.open(self, how)\n  Opens it.")
	})
}

func TestWhatIsSaidOfADescriptionsFile(t *testing.T) {
	for _, file := range []struct{ name, text, want string }{
		{".luacompleterc", `{"luaVersion": "5.1", "packagePath": "./?.lua"}`, ""},
		{".luacompleterc", `{}`, ""},
		{".luacompleterc", "{\n\"global\": {\"description\": \"caf\xe9\"}}", "line 2 is not UTF-8"},
		{"a.lua", "---caf\xe9\nfunction f() end", "line 1 is not UTF-8"},
		{"a.lua", "local unused", "nothing is declared there"},
		{"a.lua", "function f() end\nfunction g()", "a.lua: line 2: 'function' is never closed"},
		{"a.lua", "function f() end\nt = {)", "a.lua: line 2: unexpected ')'"},
		{"a.lua", "function f() end\r--[[", "a.lua: line 2: unfinished string or comment"},
		{"a.lua", "\x1bLuaQ", "precompiled"},
		{"a.lua", "#!/usr/bin/lua\n\x1bLuaQ", "precompiled"},
	} {
		c, path := newConsole(t, newState(), ""), filepath.Join(t.TempDir(), file.name)
		if err := os.WriteFile(path, []byte(file.text), 0o600); err != nil {
			t.Fatal(err)
		}
		warnings, err := help.DefineFile(c.L, path)
		said := strings.Join(warnings, "\n")
		if err != nil {
			said = err.Error()
			c.documents("f", "error: f is nil")
		}
		if !strings.Contains(said, file.want) || file.want == "" && said != "" {
			t.Errorf("%q: got %q, want %q", file.text, said, file.want)
		}
	}
	c := newConsole(t, newState(), "")
	if _, err := help.DefineFile(c.L, t.TempDir()); !strings.Contains(fmt.Sprint(err), "holds no .lua file") {
		t.Errorf("an empty folder gave %v", err)
	}
}

func FuzzDefinitionFiles(f *testing.F) {
	for _, name := range []string{"game", "world/entities"} {
		data, _ := os.ReadFile("testdata/library/" + name + ".lua")
		f.Add(string(data))
	}
	f.Add("local a = {} local b = {} a.b = b b.a = a game = a\n---@alias A B\n---@alias B A\n---@class Entity: A\nplayer = a")
	f.Add("-- @param[type={a,b},opt=','] x y\n-- @return[1] z\n--[[-- - a\n--]]\nfunction game(x) end")
	f.Fuzz(func(t *testing.T, text string) {
		c := newConsole(t, newState(), "")
		for range 2 {
			help.Define(c.L, []byte("--\n"+text))
		}
		for _, name := range []string{"game", "game.spawn", "game.spawn()", "player", "Entity", "Mode"} {
			if page := c.doc(name); strings.Contains(page, "\x1b") {
				t.Errorf("?%s is unsafe: %q", name, page)
			}
		}
	})
}

func TestAModuleThatIsItsOwnDescription(t *testing.T) {
	c := newConsole(t, newState(), "")
	path := c.module("v", `---@class V
---@field mode ("a")
local M = {}
---@overload fun(a: number, b: number): number
function M.add(...) end
return M`)
	if _, err := help.DefineFile(c.L, path); err != nil {
		t.Fatal(err)
	}
	c.hints("v.add(", "v.add(<...>) or (a, b)")
	c.documents("V", `
V: table

  Members:
    add(...)
    mode      string`)
}
