package help_test

import (
	"os"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
)

const shapes = `#!/usr/bin/env lua
--- Shapes on a plane.
-- @module shapes
local M = {sides = 4}

------------
-- Scales a shape. See @{grow|growing}
-- too.
--
--     scale(s, 2)
-- @tparam Shape shape what to scale
-- @param factor how much,
--   in each direction
-- @int[opt=1] times
-- @treturn Shape the same shape
-- @return a count
-- @usage s = scale(s, 2)
--   print(s)
-- @see grow
function M.scale(shape, factor, times)
  if shape then return shape end
end

---Visits each corner.
---@param visit fun(x: number, y: number): boolean # stops on false
---@param start? integer
---@return string|nil name
---@deprecated
M.each = function(visit, start) end

-- M.old = nil
function M.plain() end

return M
`

func TestDocComments(t *testing.T) {
	c := newConsole(t, newState(), "")
	for name, saved := range map[string]string{"shapes": shapes, "saved": "\ufeff" + strings.ReplaceAll(shapes, "\n", "\r\n")} {
		path := c.module(name, saved)
		c.run("m = " + name)
		c.documents("m.scale", `
m.scale(shape, factor, times)
  Scales a shape. See growing too.

      scale(s, 2)

  Parameters:
    shape: Shape    what to scale
    factor          how much, in each direction
    times: integer  (default 1)

  Returns:
    Shape  the same shape
    a count

  Usage:
    s = scale(s, 2)
    print(s)

  See also: grow

  Defined at `+path+":20")
		c.documents("m.each", `
m.each(visit, start)
  Visits each corner.

  Parameters:
    visit: fun(x: number, y: number): boolean
        stops on false
    start: integer  (optional)

  Returns:
    string|nil  name

  Deprecated.

  Defined at `+path+":29")
		c.documents("m", `
m: table
  Shapes on a plane.

  Members:
    each(visit, start)           Visits each corner.
    plain()
    scale(shape, factor, times)  Scales a shape.
    sides                        4

  Defined in `+path)
	}
}

func TestWhichCommentBelongsToAFunction(t *testing.T) {
	c := newConsole(t, newState(), "")
	for source, want := range map[string]string{
		"--- Yes.\nfunction f() end":                               "Yes.",
		"--- Yes.\nlocal function g() end f = g":                   "Yes.",
		"f = ({\n--- Yes.\n['k'] = function() end}).k":             "Yes.",
		"--[[-- Yes.\n]]\nfunction f() end":                        "Yes.",
		"-- No.\n--- Yes.\nfunction f() end":                       "Yes.",
		"-- Yes.\n-- @return x\nfunction f() end":                  "Yes.",
		"--- Yes.\n-- @return x\n\nfunction f() end":               "Yes.",
		"--- Yes\x1b caf\xe9.\nfunction f() end":                   `Yes\27 café.`,
		"--- No.\n\nfunction f() end":                              "",
		"x = 1 --- No.\nfunction f() end":                          "",
		"--- No.\nx = 1\nfunction f() end":                         "",
		"--- No.\n-- @section s\nfunction f() end":                 "",
		"--- No.\nfunction g(a) f = function() end end g()":        "",
		"--- No.\nfunction g() end function f() end":               "",
		"x = [[\n--- No.]]\nfunction f() end":                      "",
		"f = loadstring('--- Yes.\\nreturn function() end')()":     "Yes.",
		"f = loadstring('--- No.\\nreturn function() end', 'n')()": "",
	} {
		c.run(source)
		if got := strings.TrimSpace(strings.Split(c.doc("f"), "\n")[1]); got != want {
			t.Errorf("%q is described as %q, want %q", source, got, want)
		}
	}
}

func TestLibraryPages(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		c.documents("string.rep", `
string.rep(s, n) -> string
  Repeats s n times, with nothing between the copies.

  Built in.`)
		c.mentions("string.rep(", "Repeats s")
		c.mentions("math.pi", "math.pi: number = 3.14159", "Half a turn")
		c.mentions("table", "Functions on lists", "    maxn(table)  ")
		c.mentions("io.stdout", "standard output", "Inherited:", "seek(")
		c.mentions("file:read", `"*a"`)
		c.mentions(`("x"):upper`, "string:upper()")
		c.mentions("io.open(f)", "An open file", "setvbuf(")
		c.mentions("lfs.dir", "lfs.dir(path)", "not loaded")
		c.documents("strnig.rep", "error: strnig is nil; did you mean 'string'?")
		c.documents("string.fromat", "error: string.fromat is nil; did you mean 'format'?")
		c.documents("1 +", "error: '1 +' is not an expression")
	})
}

func TestMembers(t *testing.T) {
	c := newConsole(t, newState(), `
		Base = {kind = "base", ["a b"] = true} Base.__index = Base
		--- Greets. Politely.
		function Base:greet(name) end
		object = setmetatable({10, kind = "own"}, Base)
		big = {} for i = 1, 1000 do big["k" .. i] = i end`)
	c.documents("object", `
object: table

  Its length is 1.

  Members:
    kind  "own"

  Inherited:
    ["a b"]            true
    greet(self, name)  Greets.`)
	c.mentions("big", "... and 700 more")
}

func TestDocAt(t *testing.T) {
	c := newConsole(t, newState(), "")
	for typed, want := range map[string]string{
		"x = string.r‸ep(s)": "string.rep(s, n) -> string",
		"x = ‸string.rep(s)": "string: table",
		"x = string.‸":       "string: table",
		"string.rep(s‸, 2)":  "string.rep(s, n) -> string",
		"string.rep(type‸":   "type(value) -> string",
		`string.rep("type‸`:  "string.rep(s, n) -> string",
		"-- print‸":          "",
		"nothing‸":           "",
	} {
		before, after, _ := strings.Cut(typed, "‸")
		if got, _, _ := strings.Cut(help.DocAt(c.Scope, before+after, len(before), 80), "\n"); got != want {
			t.Errorf("F1 in %s gave %q, want %q", typed, got, want)
		}
	}
}

func TestSource(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		const text = "--- Doubles.\nlocal function double(n)\n  for _ = 1, 1 do end\n  return 2 * n\nend"
		path := c.module("double", "\n"+text+"\nreturn double\n")
		fn := c.L.GetGlobal("double").(*lua.LFunction)
		got, err := help.Source(c.Scope, fn)
		if want := (help.Definition{Path: path, Line: 3, FirstLine: 2, Text: text}); got != want || err != nil {
			c.Errorf("got %+v, %v", got, err)
		}
		if lines := help.SourceLines(c.Scope, fn.Proto); len(lines) != 7 {
			c.Errorf("got the lines %q", lines)
		}
		if _, err := help.Source(help.Scope{L: c.L, NoFiles: true}, fn); err == nil {
			c.Error("a sandbox read a file")
		}

		if err := os.WriteFile(path, []byte("\n--- Other.\nfunction other() end"), 0o600); err != nil {
			c.Fatal(err)
		}
		if _, err := help.Source(c.Scope, fn); err == nil || !strings.Contains(err.Error(), "has changed") {
			c.Errorf("an edited file gave %v", err)
		}
		c.documents("double", "double(n)\n\n  Defined at "+path+":3")
	})
}

func TestFunction(t *testing.T) {
	c := newConsole(t, newState(), "f = function() end  a = {b = {c = f}}  functor = setmetatable({}, {__call = f})")
	for _, expression := range []string{"f", " a.b:c ", `a["b"].c`, "functor"} {
		if fn, err := help.Function(c.Scope, expression); lua.LValue(fn) != c.L.GetGlobal("f") {
			t.Errorf("%s gave %v, %v", expression, fn, err)
		}
	}
	for expression, want := range map[string]string{
		"a.b": "a.b is a table, not a function", "a.x.y": "a.x is nil", "f()": "cannot tell what f() is", "": "name something",
	} {
		if _, err := help.Function(c.Scope, expression); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gave %v, want %s", expression, err, want)
		}
	}
}

func TestTypesInTags(t *testing.T) {
	c := newConsole(t, newState(), "")
	for tag, want := range map[string]string{
		"---@param n Point where":        "n: Point  where",
		"---@param n the count":          "n  the count",
		"--- @param n number|nil a size": "n: number|nil  a size",
		"--- @param n how many":          "n  how many",
		"-- @param n number of items":    "n  number of items",
	} {
		c.run("--- Does.\n" + tag + "\nfunction f(n) end")
		c.mentions("f", "    "+want+"\n")
	}
}
