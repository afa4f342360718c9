package baselib

import (
	"errors"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// AddLuaJIT gives the open library LuaJIT's extensions.
func AddLuaJIT(L *lua.LState) {
	text := newPrinter(L)
	text.tostring, text.keepsZeros = L.NewFunction(tostringLuaJIT), true
	globals := arg.Extend(L, "_G", arg.Funcs{
		"assert":         assertLuaJIT,
		"collectgarbage": newGarbage(L).collectgarbageLuaJIT,
		"load":           loadLuaJIT,
		"loadfile":       loadfileLuaJIT,
		"loadstring":     loadLuaJIT,
		"print":          text.print,
		"tonumber":       tonumberLuaJIT,
		"xpcall":         xpcallLuaJIT,
	})
	table.SetString(L, globals, "tostring", text.tostring)
}

// assertLuaJIT raises a value of any type.
func assertLuaJIT(L *lua.LState) int {
	if !lua.LVIsFalse(arg.Any(L, 1)) {
		return L.GetTop()
	}
	if _, isText := arg.ToString(L.Get(2)); !isText && L.GetTop() >= 2 {
		return vm.Fail(L, assertLuaJIT, L.Get(2))
	}
	return vm.Fail(L, assertLuaJIT, failedAssertion(L))
}

// collectgarbageLuaJIT has the option "isrunning".
func (g *garbage) collectgarbageLuaJIT(L *lua.LState) int {
	if L.Get(1) == lua.LString("isrunning") {
		return arg.Return(L, lua.LBool(!g.collector.Stopped))
	}
	return g.collectgarbage(L)
}

// tostringLuaJIT lets a __tostring yield, and returns all its results.
func tostringLuaJIT(L *lua.LState) int {
	method := table.Metafield(L, arg.Any(L, 1), "__tostring")
	if method == lua.LNil {
		return tostring(L)
	}
	L.SetTop(1)
	L.Insert(method, 1)
	return vm.Relay(L)
}

// xpcallLuaJIT passes arguments.
func xpcallLuaJIT(L *lua.LState) int {
	arg.Function(L, 2)
	return vm.ProtectedCall(L, true)
}

func tonumberLuaJIT(L *lua.LState) int {
	base := arg.OptInt(L, 2, 10)
	if base == 10 {
		text, isString := L.Get(1).(lua.LString)
		if !isString {
			return tonumber(L)
		}
		if n, ok := number.ParseLuaJIT(string(text)); ok {
			return arg.ReturnNumber(L, n)
		}
		return arg.Return(L, lua.LNil)
	}
	text, _ := arg.ToString(L.Get(1))
	tonumber(L)
	// A negative numeral in another base does not wrap around.
	if unsigned := strings.Replace(text, "-", "", 1); len(unsigned) < len(text) && L.Get(-1) != lua.LNil {
		n, _ := parseUnsigned(unsigned, base)
		return arg.ReturnNumber(L, -n)
	}
	return 1
}

// A loadMode has "t" if it allows text, and "b" if it allows precompiled chunks.
type loadMode string

var errWrongMode = errors.New("attempt to load chunk with wrong mode")

func (m loadMode) allows(source string) bool {
	if chunk.IsBinary(source) {
		return strings.Contains(string(m), "b")
	}
	return strings.Contains(string(m), "t")
}

func (m loadMode) load(L *lua.LState, source, chunkName string) (*lua.LFunction, error) {
	if !m.allows(source) {
		return nil, errWrongMode
	}
	return compile.Load(L, source, chunkName)
}

// loadLuaJIT takes a string or a reader, a name, a mode and an environment.
func loadLuaJIT(L *lua.LState) int {
	mode, env := loadMode(arg.OptString(L, 3, "bt")), L.Get(4)
	if source, ok := arg.ToString(L.Get(1)); ok {
		fn, err := mode.load(L, source, untilZero(arg.OptString(L, 2, source)))
		return loaded(L, within(env, fn), err)
	}
	r := newReader(L)
	first := r.next()
	if r.failure == nil && !mode.allows(first) {
		return loaded(L, nil, errWrongMode)
	}
	fn, err := compile.LoadPieces(L, first, r.next, r.chunkName)
	return r.loaded(within(env, fn), err)
}

// loadfileLuaJIT takes a path, a mode and an environment.
func loadfileLuaJIT(L *lua.LState) int {
	mode, env := loadMode(arg.OptString(L, 2, "bt")), L.Get(3)
	data, chunkName, err := readNamedFile(L)
	if err != nil {
		return loaded(L, nil, err)
	}
	if source, err := compile.Decode(data); err == nil && !mode.allows(source) {
		return loaded(L, nil, errWrongMode)
	}
	fn, err := compile.LoadSaved(L, data, chunkName)
	return loaded(L, within(env, fn), err)
}

// within gives fn its globals. LuaJIT ignores an env that is no table.
func within(env lua.LValue, fn *lua.LFunction) *lua.LFunction {
	if globals, ok := env.(*lua.LTable); ok && fn != nil {
		fn.Env = globals
	}
	return fn
}
