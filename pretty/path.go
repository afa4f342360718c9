package pretty

import (
	"slices"
	"strconv"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A place is where a value was found. The zero place is the root.
type place struct {
	holder *node
	depth  int
	step   step
	index  int        // of an itemStep
	key    lua.LValue // of a fieldStep or keyStep
}

// A step leads from a table to something in it.
type step uint8

const (
	itemStep step = iota
	fieldStep
	keyStep
	metatableStep
)

// Paths are cut to these sizes, or a long list whose nodes point back would
// take space that grows with the square of its length.
const (
	maxPathSteps = 32
	maxPathKey   = 80
)

// path returns the way from root to the place, as Lua where Lua can say it.
func (at place) path(root string) string {
	var steps []place
	for ; at.holder != nil && len(steps) < maxPathSteps; at = at.holder.place {
		steps = append(steps, at)
	}
	path := display.Line(root)
	if at.holder != nil {
		path += "[... " + display.Count(at.depth, "step") + "]"
	}
	for _, at := range slices.Backward(steps) {
		switch at.step {
		case itemStep:
			path += "[" + strconv.Itoa(at.index) + "]"
		case fieldStep:
			path += index(at.key)
		case keyStep:
			path += index(at.key) + "<key>"
		case metatableStep:
			path = "getmetatable(" + path + ")"
		}
	}
	return path
}

// index returns ".name" or "[key]".
func index(key lua.LValue) string {
	switch key := key.(type) {
	case lua.LString:
		if len(key) > maxPathKey {
			return "[" + display.Quote(display.Prefix(string(key), maxPathKey)) + "...]"
		}
		if isField(string(key)) {
			return "." + string(key)
		}
		return "[" + display.Quote(string(key)) + "]"
	case lua.LNumber:
		return "[" + string(appendLuaNumber(nil, float64(key), appendExact)) + "]"
	case lua.LBool:
		return "[" + key.String() + "]"
	}
	return "[<" + key.Type().String() + ">]"
}

// isField reports whether a key can be written without brackets. Stock
// gopher-lua and later versions of Lua reserve goto.
func isField(key string) bool { return syntax.IsName(key) && key != "goto" }
