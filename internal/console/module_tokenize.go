package console

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// tokenize is prompt.tokenize.
func tokenize(L *lua.LState) int {
	source, list := arg.String(L, 1), table.New(L, 0, 0)
	for _, token := range compile.DialectOf(L).Tokens(source) {
		if token.Kind == syntax.EOF {
			break
		}
		vm.Poll(L)
		item := table.New(L, 0, 5)
		table.SetString(L, item, "kind", lua.LString(tokenKind(token.Kind)))
		table.SetString(L, item, "text", lua.LString(token.Text(source)))
		table.SetString(L, item, "start", lua.LNumber(token.Start+1))
		table.SetString(L, item, "end", lua.LNumber(token.End))
		table.SetString(L, item, "stop", lua.LNumber(token.End)) // token.end is not valid Lua
		table.Append(L, list, item)
	}
	return arg.Return(L, list)
}

func tokenKind(kind syntax.Kind) string {
	switch {
	case kind.IsKeyword():
		return "keyword"
	case kind.IsOperator():
		return "operator"
	case kind == syntax.Name:
		return "name"
	case kind == syntax.Number:
		return "number"
	case kind == syntax.String:
		return "string"
	case kind == syntax.Comment:
		return "comment"
	case kind == syntax.Illegal:
		return "illegal"
	}
	return "punctuation"
}
