// Package strlib is Lua 5.1's string library.
package strlib

import (
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/pattern"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// maxResults is how many values lua5.1 lets a library function hold at once.
const maxResults = 8000

// A library holds what the functions of one state reuse from call to call.
type library struct {
	patterns map[string]*pattern.Pattern
	matcher  pattern.Matcher
	strbuf.Pool

	classes pattern.Classes
	luaJIT  bool // format follows LuaJIT
}

// Open installs the string table and the metatable of strings.
func Open(L *lua.LState) {
	lib := &library{patterns: map[string]*pattern.Pattern{}}
	module := arg.Register(L, "string", arg.Funcs{
		"byte":    bytesOf,
		"char":    lib.char,
		"dump":    dump,
		"find":    lib.find,
		"format":  lib.format,
		"gmatch":  lib.gmatch,
		"gsub":    lib.gsub,
		"len":     length,
		"lower":   func(L *lua.LState) int { return lib.switchCase(L, 'A', 'Z') },
		"match":   lib.match,
		"rep":     rep,
		"reverse": lib.reverse,
		"sub":     lib.sub,
		"upper":   func(L *lua.LState) int { return lib.switchCase(L, 'a', 'z') },
	})
	table.SetString(L, module, "gfind", table.GetString(module, "gmatch"))
	metatable := table.New(L, 0, 1)
	table.SetString(L, metatable, "__index", module)
	L.SetMetatable(lua.LString(""), metatable)
}

func integer(L *lua.LState, n int) lua.LValue { return vm.Number(L, float64(n)) }

// position turns a position that may count from the end into one that counts
// from 1, or 0 if it lies before the start.
func position(pos, size int) int {
	if pos < 0 {
		return max(pos+size+1, 0)
	}
	return pos
}

// span returns the offsets of the bytes from first to last that a string has.
func span(first, last, size int) (start, end int) {
	start = max(position(first, size), 1) - 1
	end = min(position(last, size), size)
	return min(start, end), end
}

func length(L *lua.LState) int {
	return arg.Return(L, integer(L, len(arg.String(L, 1))))
}

func (lib *library) sub(L *lua.LState) int {
	s := arg.String(L, 1)
	start, end := span(arg.Long(L, 2), arg.OptLong(L, 3, -1), len(s))
	return arg.Return(L, lib.Substring(s, start, end))
}

func bytesOf(L *lua.LState) int {
	s := arg.String(L, 1)
	first := position(arg.OptLong(L, 2, 1), len(s))
	start, end := span(first, arg.OptLong(L, 3, first), len(s))
	if end-start+L.GetTop() > maxResults {
		vm.Raise(L, "stack overflow (string slice too long)")
	}
	for i := start; i < end; i++ {
		L.Push(integer(L, int(s[i])))
	}
	return end - start
}

func (lib *library) char(L *lua.LState) int {
	buf := lib.Buffer()
	for n := 1; n <= L.GetTop(); n++ {
		code := arg.Int(L, n)
		if code < 0 || code > math.MaxUint8 {
			vm.ArgError(L, n, "invalid value")
		}
		buf = append(buf, byte(code))
	}
	return arg.Return(L, lib.Finish(L, buf))
}

// switchCase switches the case of the letters from first to last.
func (lib *library) switchCase(L *lua.LState, first, last byte) int {
	buf := strbuf.Append(L, lib.Buffer(), arg.String(L, 1))
	for i, c := range buf {
		if first <= c && c <= last {
			buf[i] = c ^ ('a' - 'A')
		}
	}
	return arg.Return(L, lib.Finish(L, buf))
}

func (lib *library) reverse(L *lua.LState) int {
	buf := strbuf.Append(L, lib.Buffer(), arg.String(L, 1))
	slices.Reverse(buf)
	return arg.Return(L, lib.Finish(L, buf))
}

func rep(L *lua.LState) int {
	return arg.Return(L, lua.LString(repeat(L, arg.String(L, 1), arg.Number(L, 2))))
}

// repeat takes its count whole. lua5.1 keeps 32 bits of it, and so answers "" to
// a count of 2^40.
func repeat(L *lua.LState, s string, count float64) string {
	if count = math.Trunc(count); s == "" || !(count >= 1) {
		return ""
	}
	vm.Reserve(L, int(min(count*float64(len(s)), math.MaxInt/2)))
	return strings.Repeat(s, int(count))
}
