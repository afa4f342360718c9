package debugger

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// NextCodeLine returns the first line from line on where chunk has code, or 0.
func NextCodeLine(chunk *lua.FunctionProto, line int) int {
	next := 0
	consider := func(candidate int) {
		if candidate >= line && (next == 0 || candidate < next) {
			next = candidate
		}
	}
	for _, candidate := range chunk.DbgSourcePositions {
		consider(candidate)
	}
	for _, inner := range chunk.FunctionPrototypes {
		consider(NextCodeLine(inner, line))
	}
	return next
}

// Defined finds the function that source, the text of outer's chunk, defines
// under name inside outer. It serves for functions that do not exist yet.
func Defined(outer *lua.FunctionProto, source, name string) *lua.FunctionProto {
	wanted := strings.ReplaceAll(name, ":", ".")
	tokens := slices.DeleteFunc(syntax.Tokens(source), func(token syntax.Token) bool { return token.Kind == syntax.Comment })
	for i, token := range tokens {
		if token.Kind != syntax.Function {
			continue
		}
		start, end := i+1, i+1 // of the name, in tokens
		for end < len(tokens) && tokens[end].Kind != syntax.LeftParen {
			end++
		}
		if start == end && i >= 2 && tokens[i-1].Kind == syntax.Assign {
			start, end = i-2, i-1
			for start >= 2 && tokens[start-1].Kind == syntax.Dot {
				start -= 2
			}
		}
		if start < end && strings.ReplaceAll(source[tokens[start].Start:tokens[end-1].End], ":", ".") == wanted {
			if proto := definedAt(outer, token.Line); proto != nil {
				return proto
			}
		}
	}
	return nil
}

func definedAt(outer *lua.FunctionProto, line int) *lua.FunctionProto {
	for _, inner := range outer.FunctionPrototypes {
		if inner.LineDefined == line {
			return inner
		}
		if found := definedAt(inner, line); found != nil {
			return found
		}
	}
	return nil
}

func hasLine(proto *lua.FunctionProto, line int) bool {
	for pc := range proto.DbgSourcePositions {
		if bytecode.StepLine(proto, pc) == line {
			return true
		}
	}
	return false
}
