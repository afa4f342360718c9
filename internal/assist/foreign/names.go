package foreign

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/text/lazy"
)

// A replacement is what to use for a name that Lua 5.1 lacks.
type replacement struct {
	advice   string
	inLuaJIT bool
}

// otherLuas are the library names of Lua 5.2 to 5.4 and of LuaJIT.
var otherLuas = map[string]replacement{
	"table.unpack":          {"use unpack", true},
	"table.pack":            {`use {n = select("#", ...), ...}`, true},
	"table.move":            {"use a loop", true},
	"package.searchpath":    {"use a loop over package.path", true},
	"coroutine.isyieldable": {"use coroutine.running()", true},
	"coroutine.close":       {advice: "let go of the coroutine"},
	"package.searchers":     {advice: "use package.loaders"},
	"math.type":             {advice: "every number is a float, and x % 1 == 0 finds a whole one"},
	"math.tointeger":        {advice: "use math.floor"},
	"math.maxinteger":       {advice: "whole numbers are exact up to 2^53"},
	"math.mininteger":       {advice: "whole numbers are exact down to -2^53"},
	"math.ult":              {advice: "every number is a float"},
	"string.pack":           {advice: "use string.char"},
	"string.unpack":         {advice: "use string.byte"},
	"string.packsize":       {advice: "use string.char and string.byte"},
	"debug.getuservalue":    {advice: "use debug.getfenv"},
	"debug.setuservalue":    {advice: "use debug.setfenv"},
	"utf8":                  {advice: `the pattern "[^\128-\191][\128-\191]*" matches a character`},
	"bit32":                 {advice: "use bit" + fromBit},
	"rawlen":                {advice: "use #, which ignores a table's __len"},
	"warn":                  {advice: "use io.stderr:write"},
	"_ENV":                  {advice: "use getfenv and setfenv"},
}

// constants are other languages' words for values.
var constants = map[string]string{
	"True": "true", "False": "false", "None": "nil", "null": "nil", "NULL": "nil", "undefined": "nil",
}

// functions are other languages' functions, which people also use as variables.
var functions = map[string]string{
	"len": "#x", "str": "tostring(x)", "int": "math.floor(x) or tonumber(x)", "float": "tonumber(x)",
	"range": "for i = first, last do ... end", "enumerate": "ipairs(t)", "input": "io.read()", "open": "io.open",
	"dir": "help(x), or Tab after a dot", "puts": "print", "typeof": "type", "exit": "os.exit()", "quit": "os.exit()",
}

// Name explains a global, or a field such as "table.unpack", that is nil.
func Name(name string, called bool) Hint {
	switch other, known := otherLuas[name]; {
	case known:
		hint := lacks(name, other.advice)
		hint.inLuaJIT = other.inLuaJIT
		return hint
	case name == "jit", name == "ffi":
		return say("gluap has no " + name + " in any dialect; it needs LuaJIT itself")
	case constants[name] != "":
		return lacks(name, "use "+constants[name])
	case called && functions[name] != "":
		return lacks(name+"()", "use "+functions[name])
	}
	return Hint{}
}

// listMethods are what other languages' lists can do.
var listMethods = map[string]string{
	"append": "insert(t, x)", "push": "insert(t, x)", "insert": "insert(t, x)", "pop": "remove(t)", "remove": "remove(t, i)",
	"sort": "sort(t)", "join": `concat(t, ", ")`, "concat": `concat(t, ", ")`,
}

// ListMethod explains a method that was called on a plain list.
func ListMethod(name string) Hint {
	if function := listMethods[name]; function != "" {
		return say("a list has no methods; use table." + function)
	}
	return Hint{}
}

// ListKey explains a key of a plain list that has no value.
func ListKey(key string) Hint {
	switch key {
	case "0":
		return say("a list starts at 1")
	case "-1":
		return say("the last item of a list is t[#t]")
	case "length", "len", "size", "count":
		return say("the length of a list is #t")
	}
	return Hint{}
}

var loopOverTable = lazy.Regexp(`\bfor\b.*\bin\s*([\w.]+\s+do\b|\{)`)

// Message explains an error by its text and its line of source.
func Message(message, line string) Hint {
	has := func(part string) bool { return strings.Contains(message, part) }
	switch {
	case has("#1 to 'load' (function expected, got string)"):
		return lacks("load of a string", "use loadstring").butLuaJITHas()
	case has("attempt to yield across"):
		return lacks("yield through pcall or a metamethod", "use a plain call").butLuaJITHas()
	case has("to 'read' (invalid option)"):
		return lacks("format without a star", `use "*l", "*n" or "*a"`).butLuaJITHas()
	case has("to 'format' (string expected, got ") && (!has("#1 ") || strings.Contains(line, ":format")) && !has("got no value"):
		return lacks("%s for every type", "use tostring(x)").butLuaJITHas()
	case has("attempt to call a table value") && loopOverTable().MatchString(line):
		return say("a loop needs an iterator: for i, v in ipairs(t), or for k, v in pairs(t)")
	case has("attempt to perform arithmetic on") && has("a string value") && strings.Contains(line, "+"):
		return say("'+' adds numbers; use .. to join strings")
	case has("attempt to get length of global") && strings.Contains(line, "# "):
		return say(useDashes)
	case has("#1 to 'exit' (number expected, got boolean)"):
		return lacks("os.exit of a boolean", "use 0 or 1").butLuaJITHas()
	}
	return Hint{}
}

// ExtraArguments explains a call whose last arguments Lua 5.1 silently drops.
func ExtraArguments(function string, count int) Hint {
	switch {
	case function == "math.log" && count > 1:
		return lacks("log base", "use math.log(x) / math.log(base)").butLuaJITHas()
	case function == "string.rep" && count > 2:
		return lacks("separator in string.rep", "use table.concat").butLuaJITHas()
	case function == "xpcall" && count > 2:
		return lacks("arguments in xpcall", "use a closure").butLuaJITHas()
	}
	return Hint{}
}
