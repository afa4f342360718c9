// Package preview shows a Lua value on one short, safe line, and runs no Lua.
package preview

import (
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/layout"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// Function shows a function's parameters and where it was defined.
func Function(fn *lua.LFunction) string {
	if fn.IsG {
		return "<function: builtin>"
	}
	names, vararg := bytecode.Parameters(fn.Proto)
	if vararg {
		names = append(names, "...")
	}
	place := fn.Proto.SourceName
	if fn.Proto.LineDefined > 0 {
		place += ":" + strconv.Itoa(fn.Proto.LineDefined)
	}
	return display.Line("<function(" + strings.Join(names, ", ") + ") " + place + ">")
}

// Value returns a glimpse of value on one line of at most width columns. Its
// cost does not depend on the value's size.
func Value(value lua.LValue, width int) string {
	if t, ok := value.(*lua.LTable); ok {
		return display.Truncate(previewTable(layout.TableOf(t), width), width)
	}
	return display.Truncate(glimpse(value, width), width)
}

func glimpse(value lua.LValue, width int) string {
	switch value := value.(type) {
	case lua.LString:
		// Enough bytes to overflow the width, whatever the characters.
		shown := display.Prefix(string(value), 4*max(width, 0))
		if len(shown) < len(value) {
			return display.Quote(shown) + "..."
		}
		return display.Quote(shown)
	case lua.LNumber:
		return number.Format(float64(value))
	case *lua.LFunction:
		return Function(value)
	case *lua.LTable:
		return "{...}"
	case lua.LBool, *lua.LNilType:
		return value.String()
	}
	return "<" + display.Line(value.String()) + ">"
}

func previewTable(t *layout.Table, width int) string {
	var parts []string
	used, items, fields := 0, 0, 0
	add := func(part string) {
		parts = append(parts, part)
		used += display.Width(part) + len(", ")
	}
	for ; items < len(t.Array) && t.Array[items] != lua.LNil && used < width; items++ {
		add(glimpse(t.Array[items], width))
	}
	// Keys may be mostly deleted ones, so look at the first few only.
	for _, key := range t.Keys[:min(len(t.Keys), max(width, 0))] {
		name, isString := key.(lua.LString)
		value := t.Dict[key]
		if isString {
			value = t.Strings[string(name)]
		}
		if value == nil || used >= width {
			continue
		}
		if len(name) > width || !syntax.IsName(string(name)) {
			name = lua.LString("[" + glimpse(key, width) + "]")
		}
		add(string(name) + " = " + glimpse(value, width))
		fields++
	}
	more := fields < len(t.Strings)+len(t.Dict)
	for i := items; i < len(t.Array) && !more; i++ {
		more = t.Array[i] != lua.LNil || i > items+width
	}
	if more {
		add("...")
	}
	if parts == nil {
		return "{}"
	}
	return "{ " + strings.Join(parts, ", ") + " }"
}
