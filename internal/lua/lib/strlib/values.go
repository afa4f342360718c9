package strlib

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	maxSpare  = 64 << 10 // the largest buffer kept between calls
	maxShared = 256      // the longest string that any of its parts may keep alive
)

func integer(L *lua.LState, n int) lua.LValue { return vm.Number(L, float64(n)) }

func (lib *library) character(c byte) lua.LValue {
	if lib.chars[c] == nil {
		lib.chars[c] = lua.LString([]byte{c})
	}
	return lib.chars[c]
}

// substring returns s[start:end]. A small part of a long string is copied, or
// a word kept from a file would keep the whole file in memory.
func (lib *library) substring(s string, start, end int) lua.LValue {
	switch part := s[start:end]; {
	case len(part) == 1:
		return lib.character(part[0])
	case len(s) > maxShared && len(part) < len(s)/2:
		return lua.LString(strings.Clone(part))
	default:
		return lua.LString(part)
	}
}

// buffer lends an empty buffer until finish. A nested call gets another.
func (lib *library) buffer() []byte {
	buf := lib.spare
	lib.spare = nil
	return buf
}

// finish takes a buffer back and returns its contents.
func (lib *library) finish(L *lua.LState, buf []byte) lua.LValue {
	if cap(buf) <= maxSpare {
		lib.spare = buf[:0]
	} else {
		vm.Reserve(L, len(buf))
	}
	if len(buf) == 1 {
		return lib.character(buf[0])
	}
	return lua.LString(buf)
}

// appendText is append, with a Lua error if memory does not allow it.
func appendText(L *lua.LState, buf []byte, text string) []byte {
	if text == "" {
		return buf
	}
	if len(text) > cap(buf)-len(buf) {
		buf = grow(L, buf, len(text))
	}
	return append(buf, text...)
}

// grow makes room for n more bytes.
func grow(L *lua.LState, buf []byte, n int) []byte {
	n = max(n, len(buf))
	vm.Reserve(L, len(buf)+n)
	return slices.Grow(buf, n)
}
