package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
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
	if problem, ok := errors.AsType[*syntax.Error](err); ok {
		// Read by itself, the text has an error that names none of our wrapping.
		problem = cmp.Or(compile.DialectOf(L).CheckInput("="+source), problem)
		return nil, fmt.Errorf("bad expression: %s", problem.Message)
	} else if err != nil {
		return nil, err
	}
	e := &Expression{fn: fn}
	metatable := table.New(L, 0, 1)
	table.SetString(L, metatable, "__index", L.NewFunction(func(L *lua.LState) int {
		name := L.CheckString(2)
		value, found := e.in.Lookup(name)
		if !found {
			value = vm.Index(L, e.in.Globals, lua.LString(name))
		}
		L.Push(value)
		return 1
	}))
	fn.Env = table.New(L, 0, 0)
	fn.Env.Metatable = metatable
	return e, nil
}

// Evaluate returns the expression's first value in a scope.
func (e *Expression) Evaluate(L *lua.LState, in scope.Scope) (lua.LValue, error) {
	ctx, cancel := context.WithTimeoutCause(context.Background(), budget, errTooSlow)
	defer cancel()
	e.in = in
	values, err := vm.Call(ctx, L, e.fn, in.Varargs...)
	switch {
	case err == nil:
		return values[0], nil
	case errors.Is(err, errTooSlow):
		return lua.LNil, errTooSlow
	}
	message := err.Error()
	if rest, ours := strings.CutPrefix(message, "expression:"); ours {
		// Every name looks global to this code, whatever it is.
		_, message, _ = strings.Cut(strings.Replace(rest, " global '", " '", 1), ": ")
	}
	return lua.LNil, errors.New(message)
}
