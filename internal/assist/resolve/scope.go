// Package resolve finds what an expression stands for without evaluating it:
// a live value, a described type, or a table or function that is being typed.
// It calls no function in the expression, and Lua metamethods only if it is told how.
package resolve

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/guard"
	"github.com/gluap-lua/gluap/internal/assist/modules"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// maxSteps bounds the work on one line, whose variables may refer to each other
// in a cycle, or exponentially often.
const maxSteps = 20_000

// Locals are the variables that hide globals.
type Locals interface {
	Lookup(name string) (lua.LValue, bool)
	Names() []string
}

// A Scope is where names are looked up.
type Scope struct {
	L          *lua.LState
	Locals     Locals      // may be nil
	Globals    *lua.LTable // nil means the state's
	NoFiles    bool        // never read a file or list a folder
	NoGoValues bool        // take no notice of the Go value in a userdata

	// Proxy, unless nil, answers in place of the __index function of a table that
	// is the console's own, such as "_". For other tables it returns Go's nil.
	Proxy func(tbl *lua.LTable, key lua.LValue) lua.LValue
}

// A Value is what is known of an expression; the zero Value is nothing.
type Value struct {
	Live      lua.LValue   // nil unless the value itself is known, which may be lua.LNil
	Type      *api.Type    // from the host's description, or a function's result type
	Literal   *cursor.Expr // the table constructor or function that would make it
	Metatable *lua.LTable  // that it would have, if it is not Live
}

// Exists reports whether v is a live value other than nil.
func (v Value) Exists() bool { return v.Live != nil && v.Live != lua.LNil }

// Known reports whether anything is known of v, apart from its being nil.
func (v Value) Known() bool {
	return v.Exists() || v.Type != nil || v.Literal != nil || v.Metatable != nil
}

// A Resolver answers questions about one state at one moment.
type Resolver struct {
	Scope
	// Run calls a metamethod and returns its first result, or nil if it fails.
	// Without it no Lua code runs.
	Run func(fn *lua.LFunction, arguments ...lua.LValue) lua.LValue
	// Executed says that the text has run and Locals holds its variables, so
	// that what it assigns to them need not be guessed.
	Executed bool

	Catalog *api.Catalog
	Modules modules.Finder

	steps     int
	described *identities // found on first use
	bindings  map[*lua.LUserData]*binding
	guard     *guard.Guard // calls bindings if there is no Run
}

// New returns a resolver that runs no Lua code.
func New(scope Scope) *Resolver {
	if scope.Globals == nil {
		scope.Globals = scope.L.G.Global
	}
	return &Resolver{Scope: scope, Catalog: api.Of(scope.L), Modules: modules.In(scope.L, scope.NoFiles)}
}

// Resolve returns what is known of e, which may be nil.
func (r *Resolver) Resolve(e *cursor.Expr) Value {
	if r.steps++; e == nil || r.steps > maxSteps {
		return Value{}
	}
	switch e.Kind {
	case cursor.Name:
		return r.variable(e)
	case cursor.Constant:
		return constant(e.Text)
	case cursor.String:
		return Value{Live: lua.LString(e.Text)}
	case cursor.Concat:
		return r.instance(&api.Type{Kind: api.String})
	case cursor.Table, cursor.Function:
		return Value{Literal: e}
	case cursor.Index:
		if object, key := r.Resolve(e.Object), r.Resolve(e.Key); key.Exists() {
			return r.Members(object).Fetch(key.Live)
		}
	case cursor.Call:
		return r.result(r.Resolve(e.Object), e.Arguments)
	case cursor.Negation:
		if n, ok := r.Resolve(e.Object).Live.(lua.LNumber); ok {
			return Value{Live: -n}
		}
	case cursor.Length:
		if tbl, ok := r.Resolve(e.Object).Live.(*lua.LTable); ok {
			return Value{Live: lua.LNumber(table.Len(tbl))}
		}
	}
	return Value{}
}

func constant(text string) Value {
	switch text {
	case "nil":
		return Value{Live: lua.LNil}
	case "true", "false":
		return Value{Live: lua.LBool(text == "true")}
	}
	if n, ok := number.Parse(text); ok {
		return Value{Live: lua.LNumber(n)}
	}
	return Value{}
}

func (r *Resolver) variable(name *cursor.Expr) Value {
	v := name.Variable
	if v != nil && !r.Executed {
		// After "t = t or {}" the present value is still the best guess.
		if value := r.Resolve(v.Value); v.Local || value.Known() {
			return value
		}
	}
	if r.Locals != nil {
		if value, ok := r.Locals.Lookup(name.Text); ok {
			return Value{Live: value}
		}
	}
	if v != nil && v.Local {
		return Value{}
	}
	return r.GlobalMembers().Fetch(lua.LString(name.Text))
}

// GlobalMembers returns the global variables.
func (r *Resolver) GlobalMembers() Members {
	return r.Members(Value{Live: r.Globals, Type: r.Catalog.Global()})
}

// Metamethod returns a field of the metatable of v, or lua.LNil.
func (r *Resolver) Metamethod(v Value, name string) lua.LValue {
	metatable := v.Metatable
	if v.Exists() {
		metatable = table.Metatable(r.L, v.Live)
	}
	if metatable == nil {
		return lua.LNil
	}
	return table.GetString(metatable, name)
}
