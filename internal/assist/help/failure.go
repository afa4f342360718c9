package help

import (
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/assist/source"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A failedLine is the line that a Lua function had reached when an error arose.
type failedLine struct {
	r     *resolve.Resolver // sees the function's variables
	uses  []*cursor.Expr    // the names, indexings and calls on the line
	text  string            // of the function; the uses are parts of it
	above string            // the chunk up to the line
}

// lineOf returns the line of a Lua function's frame. Without its source there are no uses.
func lineOf(scope Scope, frame vm.Frame) failedLine {
	proto := frame.Function.Proto
	variables := frameVariables{values: map[string]lua.LValue{}}
	if _, typed := bytecode.SourceText(proto); typed {
		variables.outer = scope.Locals
	}
	if frame.Thread() != nil {
		for _, variable := range frame.Variables() {
			variables.set(variable.Name, variable.Cell)
		}
	} else {
		for i, name := range proto.DbgUpvalues[:min(len(proto.DbgUpvalues), len(frame.Function.Upvalues))] {
			variables.set(name, frame.Function.Upvalues[i])
		}
	}
	scope.Locals, scope.Globals = variables, frame.Function.Env
	line := failedLine{r: resolve.New(scope)}
	line.r.Executed = frame.Thread() != nil

	chunk, err := source.Of(scope.L, proto, scope.NoFiles)
	if err != nil {
		return line
	}
	definition, err := chunk.Find(proto)
	if err != nil {
		return line
	}
	start, end := lineRange(chunk.Text, frame.Line)
	line.text, line.above = chunk.Text[definition.Start:definition.End], chunk.Text[:start]
	line.uses = slices.DeleteFunc(cursor.Uses(line.text), func(e *cursor.Expr) bool {
		return definition.Start+e.End <= start || definition.Start+e.Start >= end
	})
	return line
}

// lineRange returns the offsets of line n, counted from 1.
func lineRange(text string, n int) (start, end int) {
	for line := range strings.Lines(text) {
		start, end = end, end+len(line)
		if n--; n == 0 {
			return start, end
		}
	}
	return 0, 0
}

// enclosingLocals returns the locals declared above the line. Those that the
// function never spells right are not among its upvalues.
func (l failedLine) enclosingLocals() []string {
	var names []string
	for name, variable := range cursor.At(l.above, len(l.above)).Variables {
		if variable.Local {
			names = append(names, name)
		}
	}
	return names
}

// frameVariables are a frame's variables, over those of the prompt.
type frameVariables struct {
	values map[string]lua.LValue
	outer  resolve.Locals
}

func (v frameVariables) set(name string, cell *lua.Upvalue) {
	if cell != nil && cell.Value() != nil {
		v.values[name] = cell.Value()
	}
}

func (v frameVariables) Lookup(name string) (lua.LValue, bool) {
	value, ok := v.values[name]
	if !ok && v.outer != nil {
		return v.outer.Lookup(name)
	}
	return value, ok
}

func (v frameVariables) Names() []string {
	names := slices.Collect(maps.Keys(v.values))
	if v.outer != nil {
		names = append(names, v.outer.Names()...)
	}
	return names
}
