// Package scope says which variable a name means at a prompt. Evaluation,
// completion, help and the debugger all ask it, so they cannot disagree.
package scope

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Layer holds variables by name. Each cell is the variable itself, shared
// with the functions that use it.
type Layer map[string]*lua.Upvalue

// NewCell returns a new variable.
func NewCell(value lua.LValue) *lua.Upvalue {
	cell := &lua.Upvalue{}
	cell.SetValue(value)
	return cell
}

// OfFrame returns the locals and upvalues that a live frame can see.
func OfFrame(frame vm.Frame) Layer {
	layer := Layer{}
	for _, variable := range frame.Variables() {
		layer[variable.Name] = variable.Cell
	}
	return layer
}

// A Scope is layers of variables, the innermost first, and then the globals.
type Scope struct {
	Layers  []Layer
	Globals *lua.LTable
	Varargs []lua.LValue // what "..." means
}

// Cell returns the variable called name, or nil if that is a global.
func (s Scope) Cell(name string) *lua.Upvalue {
	for _, layer := range s.Layers {
		if cell := layer[name]; cell != nil {
			return cell
		}
	}
	return nil
}

// Lookup returns the value of a variable that is not a global.
func (s Scope) Lookup(name string) (lua.LValue, bool) {
	cell := s.Cell(name)
	if cell == nil {
		return lua.LNil, false
	}
	if value := cell.Value(); value != nil {
		return value, true
	}
	return lua.LNil, true
}

// Names lists the variables that are not globals.
func (s Scope) Names() []string {
	all := Layer{}
	for _, layer := range s.Layers {
		maps.Copy(all, layer)
	}
	return slices.Collect(maps.Keys(all))
}
