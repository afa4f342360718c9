// Package preview shows a Lua value on one short, safe line, and runs no Lua.
package preview

import (
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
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

// AppendNumber appends what tostring gives, but all the digits of a whole number
// that is small enough to be exact.
func AppendNumber(out []byte, n float64) []byte {
	if n != 0 && n == math.Trunc(n) && math.Abs(n) <= 1<<53 {
		return strconv.AppendInt(out, int64(n), 10)
	}
	return number.Append(out, n)
}

// Value returns a glimpse of value on one line of at most width columns. It
// reads only the entries that it shows.
func Value(value lua.LValue, width int) string {
	if t, ok := value.(*lua.LTable); ok {
		return display.Truncate(previewTable(t, width), width)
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
		return string(AppendNumber(nil, float64(value)))
	case *lua.LFunction:
		return Function(value)
	case *lua.LTable:
		return "{...}"
	case lua.LBool, *lua.LNilType:
		return value.String()
	}
	return "<" + display.Line(value.String()) + ">"
}

func previewTable(t *lua.LTable, width int) string {
	var parts []string
	used, items := 0, 0
	add := func(part string) {
		parts = append(parts, part)
		used += display.Width(part) + len(", ")
	}
	for ; used < width && table.GetInt(t, items+1) != lua.LNil; items++ {
		add(glimpse(table.GetInt(t, items+1), width))
	}
	more := false
	for key, value := range table.Hashed(t) {
		if n, ok := key.(lua.LNumber); ok && 1 <= n && n <= lua.LNumber(items) && n == lua.LNumber(int(n)) {
			continue
		}
		if more = used >= width; more {
			break
		}
		name, _ := key.(lua.LString)
		if len(name) > width || !syntax.IsName(string(name)) {
			name = lua.LString("[" + glimpse(key, width) + "]")
		}
		add(string(name) + " = " + glimpse(value, width))
	}
	array := table.Array(t)
	for i := items; i < len(array) && !more; i++ {
		more = array[i] != lua.LNil || i > items+width
	}
	if more {
		add("...")
	}
	if parts == nil {
		return "{}"
	}
	return "{ " + strings.Join(parts, ", ") + " }"
}
