package strlib

import (
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/pattern"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func (lib *library) gsub(L *lua.LState) int {
	s, text, replacement := arg.String(L, 1), arg.String(L, 2), L.Get(3)
	limit := arg.OptInt(L, 4, len(s)+1)
	template, isTemplate := arg.ToString(replacement)
	if kind := replacement.Type(); !isTemplate && kind != lua.LTFunction && kind != lua.LTTable {
		vm.ArgError(L, 3, "string/function/table expected")
	}
	isConstant := isTemplate && strings.IndexByte(template, '%') < 0
	p := lib.compile(L, text)
	if p.Anchored {
		limit = min(limit, 1)
	}

	buf := lib.Buffer()
	count, copied := 0, 0 // s[:copied] has been dealt with
	for from := 0; count < limit && lib.search(L, p, s, from); count++ {
		start, end := lib.matcher.Start, lib.matcher.End
		buf = strbuf.Append(L, buf, s[copied:start])
		switch {
		case isConstant:
			buf = strbuf.Append(L, buf, template)
		case isTemplate:
			buf = lib.appendTemplate(L, buf, p, s, template)
		default:
			buf = strbuf.Append(L, buf, lib.lookUp(L, p, s, replacement))
		}
		copied, from = end, max(end, start+1)
	}
	if count == 0 {
		lib.Finish(L, buf)
		return arg.Return(L, lua.LString(s), integer(L, 0))
	}
	return arg.Return(L, lib.Finish(L, strbuf.Append(L, buf, s[copied:])), integer(L, count))
}

// appendTemplate appends a replacement string, with "%1" and the like filled in
// from the last match.
func (lib *library) appendTemplate(L *lua.LState, buf []byte, p *pattern.Pattern, s, template string) []byte {
	copied := 0
	for i := 0; i < len(template); i++ {
		if template[i] != '%' {
			continue
		}
		buf = strbuf.Append(L, buf, template[copied:i])
		i++
		copied = i + 1
		switch {
		case i == len(template):
			return append(buf, 0) // lua5.1 escapes the string's terminator
		case template[i] == '0':
			buf = strbuf.Append(L, buf, s[lib.matcher.Start:lib.matcher.End])
		case '1' <= template[i] && template[i] <= '9':
			if start, end := lib.captureBounds(L, p, int(template[i]-'1')); end < 0 {
				buf = strbuf.Append(L, buf, strconv.Itoa(start+1))
			} else {
				buf = strbuf.Append(L, buf, s[start:end])
			}
		default:
			copied = i
		}
	}
	return strbuf.Append(L, buf, template[copied:])
}

// lookUp asks a function or a table what should stand for the last match.
func (lib *library) lookUp(L *lua.LState, p *pattern.Pattern, s string, replacement lua.LValue) string {
	whole := s[lib.matcher.Start:lib.matcher.End]
	var value lua.LValue
	if _, isTable := replacement.(*lua.LTable); isTable {
		value = vm.Index(L, replacement, lib.capture(L, p, s, 0))
	} else {
		L.Push(replacement)
		vm.Invoke(L, lib.pushCaptures(L, p, s), 1)
		value = L.Get(-1)
		L.Pop(1)
	}
	if text, ok := arg.ToString(value); ok {
		return text
	}
	if lua.LVAsBool(value) {
		vm.Raise(L, "invalid replacement value (a %s)", value.Type())
	}
	return whole
}
