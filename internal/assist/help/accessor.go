package help

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// wrongAccessor explains a failure of a function that was called with "." where
// it needs ":", or the other way round.
func wrongAccessor(scope Scope, message string, frames []vm.Frame) string {
	if !strings.Contains(message, "attempt to ") && !strings.Contains(message, "bad argument ") && !strings.Contains(message, "bad self") {
		return ""
	}
	// The misplaced argument may be passed on to a library function before it does harm.
	for i := 0; i+1 < len(frames) && (i == 0 || i == 1 && frames[0].Function.IsG); i++ {
		if frames[i+1].Function.IsG || frames[i].TailCalls > 0 {
			continue
		}
		line := lineOf(scope, frames[i+1])
		for _, call := range line.callsOf(frames[i].Function) {
			callee := call.Object
			if callee.Kind != cursor.Index || callee.Key.End != callee.End {
				continue
			}
			if !callee.Method && line.lacksSelf(call, frames[i].Function) {
				return line.respelt(callee, ":")
			}
			if callee.Method && line.takesNoSelf(call, frames[i].Function) {
				return line.respelt(callee, ".")
			}
		}
	}
	return ""
}

// callsOf returns the calls of fn on the line.
func (l failedLine) callsOf(fn *lua.LFunction) []*cursor.Expr {
	var calls []*cursor.Expr
	for _, e := range l.uses {
		if e.Kind == cursor.Call && l.r.Resolve(e.Object).Live == lua.LValue(fn) {
			calls = append(calls, e)
		}
	}
	return calls
}

func (l failedLine) respelt(callee *cursor.Expr, accessor string) string {
	const maxLength = 30
	object := l.text[callee.Object.Start:callee.Object.End]
	if len(object) > maxLength || strings.Contains(object, "\n") {
		object = ""
	}
	return didYouMean(object + accessor + callee.Key.Text)
}

// lacksSelf reports whether a method was given no object of its own.
func (l failedLine) lacksSelf(call *cursor.Expr, fn *lua.LFunction) bool {
	object := l.r.Resolve(call.Object.Object)
	if !isMethod(fn, object) {
		return false
	}
	if len(call.Arguments) == 0 {
		return true
	}
	first := l.r.Resolve(call.Arguments[0])
	if kindOf(object) == "string" {
		return first.Live == nil || first.Live != object.Live
	}
	// "Base.method(self)" is right, and an unknown argument may be.
	return first.Known() && l.r.Members(first).Peek(lua.LString(call.Object.Key.Text)).Live != lua.LValue(fn) &&
		(kindOf(first) != "table" || first.Literal != nil || !isClass(object))
}

// takesNoSelf reports whether a plain function of a module was given that module.
func (l failedLine) takesNoSelf(call *cursor.Expr, fn *lua.LFunction) bool {
	object := l.r.Resolve(call.Object.Object)
	tbl, ok := object.Live.(*lua.LTable)
	if !ok || table.GetString(tbl, call.Object.Key.Text) != lua.LValue(fn) {
		return false
	}
	if fn.IsG {
		return l.r.LibraryName(object) != ""
	}
	parameters, variadic := bytecode.Parameters(fn.Proto)
	return !isMethod(fn, object) && !variadic && len(parameters) > 0 && len(parameters) == len(call.Arguments)
}

// isMethod reports whether fn expects the object that it was found in.
func isMethod(fn *lua.LFunction, object resolve.Value) bool {
	if fn.IsG {
		return kindOf(object) == "string" || kindOf(object) == "userdata" || !object.Exists() && object.Metatable != nil
	}
	parameters, _ := bytecode.Parameters(fn.Proto)
	return len(parameters) > 0 && (parameters[0] == "self" || parameters[0] == "this" || kindOf(object) == "string")
}

// isClass reports whether v is a table of methods for other tables.
func isClass(v resolve.Value) bool {
	tbl, ok := v.Live.(*lua.LTable)
	return ok && table.GetString(tbl, "__index") != lua.LNil
}
