package results

import (
	"slices"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// MistakenForLatest reports whether code, which has run, uses the store's table
// as the latest result, which is what "_" is at other prompts.
func (s *Store) MistakenForLatest(code, name string, failed bool) bool {
	if !strings.Contains(code, name) {
		return false
	}
	isTable := func(e *cursor.Expr) bool { return e.Kind == cursor.Name && e.Text == name && e.Variable == nil }
	tokens := sync.OnceValue(func() []syntax.Token { return syntax.Tokens(code) })
	return slices.ContainsFunc(cursor.Uses(code), func(e *cursor.Expr) bool {
		switch e.Kind {
		case cursor.Index:
			return isTable(e.Object) && e.Key.Kind == cursor.String && table.GetString(s.Table, e.Key.Text) == lua.LNil
		case cursor.Call:
			return isTable(e.Object) || (failed || e.Object.Text == "print") && slices.ContainsFunc(e.Arguments, isTable)
		}
		return isTable(e) && isOperand(tokens(), e.Start)
	})
}

// isOperand reports whether the name at an offset is calculated with or compared.
func isOperand(tokens []syntax.Token, offset int) bool {
	i, _ := slices.BinarySearchFunc(tokens, offset, func(t syntax.Token, offset int) int { return t.Start - offset })
	var before, after syntax.Kind
	if i > 0 {
		before = tokens[i-1].Kind
	}
	if i+1 < len(tokens) {
		after = tokens[i+1].Kind
	}
	calculates := func(kind syntax.Kind) bool { return kind.IsOperator() && kind != syntax.Assign && kind != syntax.Hash }
	indexed := after == syntax.LeftBracket || after == syntax.Dot || after == syntax.Colon
	return before != syntax.Hash && !indexed && (calculates(before) || calculates(after))
}
