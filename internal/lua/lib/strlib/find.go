package strlib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/pattern"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Bounds on the cache of compiled patterns.
const (
	maxPatterns      = 256
	maxPatternLength = 256
)

func (lib *library) compile(L *lua.LState, text string) *pattern.Pattern {
	if len(text) > maxPatternLength {
		vm.Reserve(L, len(text)*pattern.BytesPerChar)
		return lib.classes.Compile(text)
	}
	p := lib.patterns[text]
	if p == nil {
		if len(lib.patterns) == maxPatterns {
			clear(lib.patterns)
		}
		p = lib.classes.Compile(text)
		lib.patterns[text] = p
	}
	return p
}

// search leaves what it finds in lib.matcher, which is good until Lua code runs.
func (lib *library) search(L *lua.LState, p *pattern.Pattern, s string, from int) bool {
	found, err := lib.matcher.Find(p, s, from, func() { vm.Poll(L) })
	if err != nil {
		vm.Raise(L, "%s", err)
	}
	return found
}

// captureBounds locates a capture of the last match, counted from 0. Without
// any, the whole match stands for the first. A position has a negative end.
func (lib *library) captureBounds(L *lua.LState, p *pattern.Pattern, index int) (start, end int) {
	if index >= len(p.Captures) {
		if index > 0 {
			vm.Raise(L, "invalid capture index")
		}
		return lib.matcher.Start, lib.matcher.End
	}
	start, end = lib.matcher.Capture(index)
	switch p.Captures[index] {
	case pattern.Unfinished:
		vm.Raise(L, "unfinished capture")
	case pattern.Position:
		end = -1
	}
	return start, end
}

func (lib *library) capture(L *lua.LState, p *pattern.Pattern, s string, index int) lua.LValue {
	start, end := lib.captureBounds(L, p, index)
	if end < 0 {
		return integer(L, start+1)
	}
	return lib.Substring(s, start, end)
}

// pushCaptures pushes the captures of the last match, or else the whole of it.
func (lib *library) pushCaptures(L *lua.LState, p *pattern.Pattern, s string) int {
	count := max(len(p.Captures), 1)
	for index := range count {
		L.Push(lib.capture(L, p, s, index))
	}
	return count
}

// searchArguments returns the arguments that find and match share.
func searchArguments(L *lua.LState) (s, text string, from int) {
	s, text = arg.String(L, 1), arg.String(L, 2)
	from = position(arg.OptLong(L, 3, 1), len(s)) - 1
	return s, text, min(max(from, 0), len(s))
}

// isPlain reports whether a pattern has no special byte before any zero byte.
func isPlain(text string) bool {
	for i := range len(text) {
		switch text[i] {
		case '^', '$', '*', '+', '?', '.', '(', '[', '%', '-':
			return false
		case 0:
			return true
		}
	}
	return true
}

func (lib *library) find(L *lua.LState) int {
	s, text, from := searchArguments(L)
	if lua.LVAsBool(L.Get(4)) || isPlain(text) {
		offset := strings.Index(s[from:], text)
		if offset < 0 {
			return arg.Return(L, lua.LNil)
		}
		return arg.Return(L, integer(L, from+offset+1), integer(L, from+offset+len(text)))
	}
	p := lib.compile(L, text)
	if !lib.search(L, p, s, from) {
		return arg.Return(L, lua.LNil)
	}
	count := arg.Return(L, integer(L, lib.matcher.Start+1), integer(L, lib.matcher.End))
	if len(p.Captures) > 0 {
		count += lib.pushCaptures(L, p, s)
	}
	return count
}

func (lib *library) match(L *lua.LState) int {
	s, text, from := searchArguments(L)
	p := lib.compile(L, text)
	if !lib.search(L, p, s, from) {
		return arg.Return(L, lua.LNil)
	}
	return lib.pushCaptures(L, p, s)
}

func (lib *library) gmatch(L *lua.LState) int {
	s, text := arg.String(L, 1), arg.String(L, 2)
	if strings.HasPrefix(text, "^") {
		text = "%" + text // an anchor would stop the iteration, so here it is none
	}
	p, from := lib.compile(L, text), 0
	return arg.Return(L, L.NewFunction(func(L *lua.LState) int {
		if !lib.search(L, p, s, from) {
			return 0
		}
		from = max(lib.matcher.End, lib.matcher.Start+1)
		return lib.pushCaptures(L, p, s)
	}))
}
