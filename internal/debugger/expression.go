package debugger

import (
	"context"
	"errors"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/compile"
	"github.com/gluap-lua/gluap/internal/scope"
	"github.com/gluap-lua/gluap/internal/vm"
)

// budget keeps a looping expression from hanging a program that nobody can
// interrupt, such as a host's own loop.
const budget = time.Second

var errTooSlow = errors.New("it ran for over a second")

// An Expression is compiled once and evaluated in many frames.
type Expression struct {
	fn *lua.LFunction
	in scope.Scope // of the evaluation in progress
}

// compileExpression gives the code an environment that looks names up in
// whichever scope it is evaluated in.
func compileExpression(L *lua.LState, source string) (*Expression, error) {
	fn, err := compile.Load(L, "return ("+source+"\n)", "=expression")
	if err != nil {
		return nil, err
	}
	e := &Expression{fn: fn}
	metatable := L.CreateTable(0, 1)
	metatable.RawSetString("__index", L.NewFunction(func(L *lua.LState) int {
		name := L.CheckString(2)
		value, found := e.in.Lookup(name)
		if !found {
			value = L.GetField(e.in.Globals, name)
		}
		L.Push(value)
		return 1
	}))
	fn.Env = L.CreateTable(0, 0)
	fn.Env.Metatable = metatable
	return e, nil
}

// Evaluate returns the expression's first value in a scope.
func (e *Expression) Evaluate(L *lua.LState, in scope.Scope) (lua.LValue, error) {
	ctx, cancel := context.WithTimeoutCause(context.Background(), budget, errTooSlow)
	defer cancel()
	e.in = in
	values, err := vm.Call(ctx, L, e.fn)
	if err != nil {
		return lua.LNil, err
	}
	return values[0], nil
}
