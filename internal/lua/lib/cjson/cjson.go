// Package cjson is the "cjson" and "cjson.safe" modules, with the interface of
// Lua CJSON 2.1 and OpenResty's ways to mark arrays.
package cjson

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	registryKey = "gluap.cjson"
	maxDepth    = 10_000  // whatever the settings allow
	pollEvery   = 1 << 14 // values between two looks for an interrupt
)

// shared is what all the copies of the module in one state have in common.
type shared struct {
	null, emptyArray                    *lua.LUserData
	arrayMetatable, emptyArrayMetatable *lua.LTable
	strings                             strbuf.Pool
	keys                                keyCache
}

// An instance is one copy of the module.
type instance struct {
	*shared
	settings
	safe bool // failures are returned, not raised
}

// Load returns the module cjson.
func Load(L *lua.LState) int { return arg.Return(L, newModule(L, false)) }

// LoadSafe returns the module cjson.safe.
func LoadSafe(L *lua.LState) int { return arg.Return(L, newModule(L, true)) }

func sharedOf(L *lua.LState) *shared {
	if s := table.Registered[shared](L, registryKey); s != nil {
		return s
	}
	s := &shared{
		null: L.NewUserData(), emptyArray: L.NewUserData(),
		arrayMetatable: table.New(L, 0, 0), emptyArrayMetatable: table.New(L, 0, 0),
	}
	// In C it is the null pointer, which programs know by this text.
	s.null.Metatable = arg.Funcs{
		"__tostring": func(L *lua.LState) int { return arg.Return(L, lua.LString("userdata: (nil)")) },
	}.NewTable(L)
	table.Register(L, registryKey, s)
	return s
}

func newModule(L *lua.LState, safe bool) *lua.LTable {
	c := &instance{shared: sharedOf(L), settings: defaultSettings(), safe: safe}
	funcs := c.settings.funcs()
	funcs["encode"], funcs["decode"] = c.encode, c.decode
	funcs["new"] = func(L *lua.LState) int { return arg.Return(L, newModule(L, safe)) }
	module := funcs.NewTable(L)
	table.SetString(L, module, "null", c.null)
	table.SetString(L, module, "empty_array", c.emptyArray)
	table.SetString(L, module, "array_mt", c.arrayMetatable)
	table.SetString(L, module, "empty_array_mt", c.emptyArrayMetatable)
	table.SetString(L, module, "_NAME", lua.LString("cjson"))
	table.SetString(L, module, "_VERSION", lua.LString("2.1.0"))
	return module
}

func onlyArgument(L *lua.LState) lua.LValue {
	if L.GetTop() != 1 {
		vm.ArgError(L, 1, "expected 1 argument")
	}
	return L.Get(1)
}

func (c *instance) encode(L *lua.LState) int {
	e := encoder{instance: c, L: L, buf: c.strings.Buffer()}
	if err := e.value(onlyArgument(L), 0); err != nil {
		return c.fail(L, err)
	}
	return arg.Return(L, c.strings.Finish(L, e.buf))
}

func (c *instance) decode(L *lua.LState) int {
	if argument := onlyArgument(L); c.safe && !lua.LVCanConvToString(argument) {
		return c.fail(L, refuse("bad argument #1 to '?' (string expected, got %s)", argument.Type()))
	}
	d := decoder{instance: c, L: L, text: arg.String(L, 1)}
	value, err := d.document()
	if err != nil {
		return c.fail(L, err)
	}
	return arg.Return(L, value)
}

// fail reports bad input. An interrupt or a lack of memory is no such thing,
// and is raised even by cjson.safe.
func (c *instance) fail(L *lua.LState, err error) int {
	if !c.safe {
		vm.Raise(L, "%s", err)
	}
	return arg.Return(L, lua.LNil, lua.LString(err.Error()))
}

// A refusal is an error in Lua CJSON's words, on which programs match.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }
