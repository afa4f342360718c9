// Package strbuf makes the strings that libraries return, cheaply and within
// the state's memory limit.
package strbuf

import (
	"reflect"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	maxSpare  = 64 << 10 // the largest buffer kept between calls
	maxShared = 256      // the longest string that any of its parts may keep alive
)

// A Pool holds what one state's calls can reuse. Its zero value is ready.
type Pool struct {
	chars [256]lua.LValue
	spare []byte
}

// Character returns the string of one byte.
func (p *Pool) Character(c byte) lua.LValue {
	if p.chars[c] == nil {
		p.chars[c] = lua.LString([]byte{c})
	}
	return p.chars[c]
}

// Substring returns s[start:end]. A small part of a long string is copied, or
// a word kept from a file would keep the whole file in memory.
func (p *Pool) Substring(s string, start, end int) lua.LValue {
	switch part := s[start:end]; {
	case len(part) == 1:
		return p.Character(part[0])
	case len(s) > maxShared && len(part) < len(s)/2:
		return lua.LString(strings.Clone(part))
	default:
		return lua.LString(part)
	}
}

// Buffer lends an empty buffer until Finish. A nested call gets another.
func (p *Pool) Buffer() []byte {
	buf := p.spare
	p.spare = nil
	return buf
}

// Finish takes a buffer back and returns its contents.
func (p *Pool) Finish(L *lua.LState, buf []byte) lua.LValue {
	if cap(buf) <= maxSpare {
		p.spare = buf[:0]
	} else {
		vm.Reserve(L, len(buf))
	}
	if len(buf) == 1 {
		return p.Character(buf[0])
	}
	return lua.LString(buf)
}

// Append is append, with a Lua error if memory does not allow it.
func Append(L *lua.LState, buf []byte, text string) []byte {
	if text == "" {
		return buf
	}
	if len(text) > cap(buf)-len(buf) {
		buf = Grow(L, buf, len(text))
	}
	return append(buf, text...)
}

// Grow makes room for n more items, and at least doubles the room.
func Grow[T any](L *lua.LState, buf []T, n int) []T {
	n = max(n, len(buf))
	vm.Reserve(L, (len(buf)+n)*int(reflect.TypeFor[T]().Size()))
	return slices.Grow(buf, n)
}
