// Package inputlog turns the inputs of a session into a script that does the
// same when it is run by itself.
package inputlog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// The oldest inputs go past these, so that a long session stays small.
const (
	maxInputs = 10_000
	maxBytes  = 16 << 20
)

// An Input is code that ran without an error.
type Input struct {
	Source string
	// ValueStart is the offset of a final expression list or "return", or -1.
	ValueStart int
	// Silent says that the final expression had no values, as only a call or "..." can.
	Silent bool
	// FirstResult is the number that its first value got, or 0.
	FirstResult int
	// DeclaresLocals says that later inputs may use its variables.
	DeclaresLocals bool
}

// A Log holds inputs in order. The zero value is empty.
type Log struct {
	inputs  []Input
	bytes   int
	dropped int
}

// Add appends an input.
func (l *Log) Add(input Input) {
	l.inputs = append(l.inputs, input)
	l.bytes += len(input.Source)
	for len(l.inputs) > maxInputs || l.bytes > maxBytes && len(l.inputs) > 1 {
		l.bytes -= len(l.inputs[0].Source)
		l.inputs[0] = Input{}
		l.inputs = l.inputs[1:]
		l.dropped++
	}
}

// Counts returns how many inputs the log holds, and how many it has let go.
func (l *Log) Counts() (kept, dropped int) { return len(l.inputs), l.dropped }

// keeper stands in for the results table in scripts that use it.
const keeper = `local __results, __latest = {}, 0
setmetatable(__results, {__index = function(t, i)
  if type(i) == "number" and i < 0 then return rawget(t, __latest + 1 + i) end
end})
local function __show(number, ...)
  for i = 1, select("#", ...) do
    __latest = number + i - 1
    __results[__latest] = select(i, ...)
  end
  print(...)
end
`

// Script returns the inputs as one chunk that prints the values that the prompt
// showed. resultsName is what the inputs call the results table.
func (l *Log) Script(resultsName string) string {
	var script strings.Builder
	usesResults := func(input Input) bool { return reads(input.Source, resultsName) }
	keepResults := slices.ContainsFunc(l.inputs, usesResults)
	if keepResults {
		script.WriteString(keeper)
	}
	if slices.ContainsFunc(l.inputs, func(input Input) bool { return reads(input.Source, "prompt") }) {
		script.WriteString("pcall(require, \"prompt\") -- sets the global that the prompt had\n")
	}
	for _, input := range l.inputs {
		if usesResults(input) {
			fmt.Fprintf(&script, "%s = __results\n", resultsName)
		}
		show := "print("
		if keepResults && input.FirstResult > 0 {
			show = fmt.Sprintf("__show(%d, ", input.FirstResult)
		}
		script.WriteString(statements(input, show) + "\n")
	}
	return script.String()
}

// statements rewrites one input so that it can stand between others.
func statements(input Input, show string) string {
	source := input.Source
	if input.ValueStart >= 0 {
		source = source[:input.ValueStart] + showing(source[input.ValueStart:], show, input.Silent)
	}
	tokens := code(source)
	if returns(tokens) && !input.DeclaresLocals {
		// Its return must end the input, not the script.
		return "do (function(...)\n" + source + "\nend)() end"
	}
	if len(tokens) > 0 && tokens[0].Kind == syntax.LeftParen {
		return "do end " + source // or it would call the end of the line above
	}
	return source
}

// showing turns a final expression list into a statement.
func showing(tail, show string, silent bool) string {
	tokens := code(tail)
	afterReturn := len(tokens) > 0 && (tokens[0].Kind == syntax.Return || tokens[0].Kind == syntax.Assign)
	if afterReturn {
		tokens = tokens[1:]
	}
	for len(tokens) > 0 && tokens[len(tokens)-1].Kind == syntax.Semicolon {
		tokens = tokens[:len(tokens)-1]
	}
	if len(tokens) == 0 || silent && tokens[0].Kind == syntax.Ellipsis {
		return ""
	}
	start, end := tokens[0].Start, tokens[len(tokens)-1].End
	switch {
	case silent && afterReturn:
		return "do " + tail[start:end] + " end" + tail[end:]
	case silent:
		return tail
	}
	return show + tail[start:end] + ")" + tail[end:]
}

// returns reports whether a return stands outside every function.
func returns(tokens []syntax.Token) bool {
	var open []syntax.Kind
	for _, token := range tokens {
		switch token.Kind {
		case syntax.Function, syntax.Do, syntax.If:
			open = append(open, token.Kind)
		case syntax.End:
			open = open[:max(0, len(open)-1)]
		case syntax.Return:
			if !slices.Contains(open, syntax.Function) {
				return true
			}
		}
	}
	return false
}

// reads reports whether source seems to use the table called name. It leaves out
// the places where "_" is a throwaway, which would only clutter the script.
func reads(source, name string) bool {
	tokens := code(source)
	kind := func(i int) syntax.Kind {
		if i < 0 || i >= len(tokens) {
			return syntax.EOF
		}
		return tokens[i].Kind
	}
	for i, token := range tokens {
		if token.Text(source) != name {
			continue
		}
		switch before, after := kind(i-1), kind(i+1); {
		case before == syntax.Dot, before == syntax.Colon:
		case after == syntax.LeftBracket, after == syntax.Dot, len(tokens) == 1,
			before == syntax.Hash, before == syntax.Assign, before == syntax.Return,
			before == syntax.LeftParen && kind(i-2) == syntax.Name && kind(i-3) != syntax.Function:
			return true
		}
	}
	return false
}

func code(source string) []syntax.Token {
	return slices.DeleteFunc(syntax.Tokens(source), func(token syntax.Token) bool {
		return token.Kind == syntax.Comment || token.Kind == syntax.EOF
	})
}
