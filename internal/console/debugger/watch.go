package debugger

import (
	"errors"
	"math"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A watch follows an expression through every function that runs. Its names keep
// the meaning they have in its home function, so that another function's "x" is
// not taken for a change.
type watch struct {
	expression *Expression
	names      []string // the variables that it reads

	home    *lua.FunctionProto // nil until one of the names turns out to be a local
	locals  scope.Layer        // the home's variables among names
	globals *lua.LTable
	hidden  bool // one of locals is out of scope just now

	value lua.LValue
	stale atomic.Bool // value is from before the watch was switched off
	slow  bool        // it overran its budget, and is no longer evaluated
}

// NewWatch returns a point that stops when an expression's value changes.
// frame is where its names are read, and may be the zero Frame.
func (d *Debugger) NewWatch(L *lua.LState, source string, frame vm.Frame, globals *lua.LTable) (*Point, error) {
	expression, err := compileExpression(L, source)
	if err != nil {
		return nil, err
	}
	w := &watch{expression: expression, names: variablesIn(source), locals: scope.Layer{}, globals: globals}
	if frame.Function != nil {
		w.bind(frame, func(string) bool { return true })
	}
	if w.value = w.evaluate(L, d.outer); w.slow {
		return nil, errTooSlow
	}
	return &Point{Kind: Watch, Text: source, watch: w}, nil
}

// update reports whether the value has changed since the last line.
func (w *watch) update(thread *lua.LState, fn *lua.LFunction, outer scope.Layer) bool {
	if w.home == nil || w.home == fn.Proto {
		frame, _ := vm.Level(thread, 0)
		// A name that meant nothing when the watch was set waits for a local.
		w.bind(frame, func(name string) bool {
			return w.home != nil || outer[name] == nil && table.GetString(w.globals, name) == lua.LNil
		})
	}
	if w.hidden || w.slow {
		return false
	}
	old, stale := w.value, w.stale.Swap(false)
	w.value = w.evaluate(thread, outer)
	return !stale && !same(old, w.value)
}

func (w *watch) bind(frame vm.Frame, wanted func(name string) bool) {
	visible := scope.OfFrame(frame)
	w.hidden = false
	for _, name := range w.names {
		switch cell := visible[name]; {
		case cell != nil && wanted(name):
			w.home, w.locals[name] = frame.Function.Proto, cell
		case w.locals[name] != nil:
			w.hidden = true
		}
	}
}

// evaluate counts an error as nil: "t.x" has no value while t has none.
func (w *watch) evaluate(L *lua.LState, outer scope.Layer) lua.LValue {
	value, err := w.expression.Evaluate(L, scope.Scope{Layers: []scope.Layer{w.locals, outer}, Globals: w.globals})
	w.slow = errors.Is(err, errTooSlow)
	return value
}

func same(a, b lua.LValue) bool {
	isNaN := func(value lua.LValue) bool {
		number, ok := value.(lua.LNumber)
		return ok && math.IsNaN(float64(number))
	}
	return a == b || isNaN(a) && isNaN(b)
}

func variablesIn(source string) []string {
	var names []string
	previous := syntax.EOF
	for _, token := range syntax.Tokens(source) {
		if token.Kind == syntax.Name && previous != syntax.Dot && previous != syntax.Colon {
			names = append(names, token.Text(source))
		}
		previous = token.Kind
	}
	return names
}
