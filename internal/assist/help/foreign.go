package help

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/foreign"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/assist/source"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/lazy"
)

// This file finds, in a live state, the habits that package foreign has words for.

func inDialect(scope Scope, hint foreign.Hint) string {
	return display.Line(hint.For(compile.DialectOf(scope.L) == syntax.LuaJIT))
}

// SuggestSyntax returns the likely mend for an error in compiling text, or "".
func SuggestSyntax(scope Scope, text string, err error) string {
	if problem, ok := errors.AsType[*syntax.Error](err); ok {
		return inDialect(scope, foreign.Syntax(text, problem.Offset))
	}
	return ""
}

// SuggestInFile is SuggestSyntax for a file whose error ends message.
func SuggestInFile(scope Scope, path, message string) string {
	if scope.NoFiles {
		return ""
	}
	file, err := source.File(scope.L, path)
	if err != nil {
		return ""
	}
	text, _ := compile.Decode([]byte(file.Text))
	if _, err = compile.Load(scope.L, text, "@"+path); err == nil || !strings.HasSuffix(message, err.Error()) {
		return ""
	}
	return SuggestSyntax(scope, text, err)
}

// Remark returns a note on an input that Lua 5.1 takes without an error, but not
// as it was meant, or "".
func Remark(scope Scope, input string) string {
	if note := inDialect(scope, foreign.Escapes(input)); note != "" {
		return note
	}
	scope.NoGoValues = true // the input has asked the host's binding once already
	r := resolve.New(scope)
	if e := cursor.Parse(strings.TrimPrefix(input, "=")); e != nil && r.Resolve(e).Live == lua.LNil {
		return inDialect(scope, missing(r, e, false))
	}
	if !strings.Contains(input, ",") {
		return "" // no call has a second argument
	}
	for _, e := range cursor.Uses(input) {
		if e.Kind != cursor.Call || len(e.Arguments) < 2 {
			continue
		}
		count := len(e.Arguments)
		if e.Object.Method {
			count++
		}
		if note := inDialect(scope, foreign.ExtraArguments(r.LibraryName(r.Resolve(e.Object)), count)); note != "" {
			return note
		}
	}
	return ""
}

var (
	nilValue = lazy.Regexp(`attempt to (.+) (global|field|method|local|upvalue) '(\w+)' \(a nil value\)|variable '(\w+)' is not declared`)
	// moduleError and fileError match the syntax errors of require and of dofile.
	moduleError = lazy.Regexp(`error loading module '.*' from file '(.*)':\n`)
	fileError   = lazy.Regexp(`^(?:.*?:\d+: )?(.+?):\d+: .* near '`)
)

// foreignHabit explains an error that code for another Lua or language has met.
func foreignHabit(scope Scope, message string, frames []vm.Frame) string {
	for _, pattern := range []*regexp.Regexp{moduleError(), fileError()} {
		if match := pattern.FindStringSubmatch(message); match != nil {
			return SuggestInFile(scope, match[1], message)
		}
	}
	i := slices.IndexFunc(frames, func(frame vm.Frame) bool { return frame.Function != nil && !frame.Function.IsG })
	text := ""
	if i >= 0 {
		if lines, n := SourceLines(scope, frames[i].Function.Proto), frames[i].Line; n > 0 && n <= len(lines) {
			text = lines[n-1]
		}
	}
	match := nilValue().FindStringSubmatch(message)
	if hint := inDialect(scope, foreign.Message(message, text)); hint != "" || match == nil || i < 0 {
		return hint
	}
	line := lineOf(scope, frames[i])
	called, kind, name := match[1] == "call", match[2], match[3]+match[4]
	switch kind {
	case "global", "":
		return inDialect(scope, missingGlobal(line.r, name, called))
	case "local", "upvalue":
		// As after "local unpack = table.unpack".
		uses := slices.DeleteFunc(line.uses, func(e *cursor.Expr) bool { return e.Kind != cursor.Name || e.Text != name })
		variable := cursor.At(line.above+"\n;", len(line.above)+2).Variables[name]
		if len(uses) > 0 && uses[0].Variable != nil {
			variable = uses[0].Variable
		}
		if variable != nil && variable.Value != nil {
			return inDialect(scope, missing(line.r, variable.Value, false))
		}
		return ""
	}
	for _, e := range line.uses {
		if e.Kind == cursor.Index && e.Key.Text == name {
			if hint := inDialect(scope, missing(line.r, e, called)); hint != "" {
				return hint
			}
		}
	}
	return ""
}

// missing explains a global, or a field of a standard library or a list, that is nil.
func missing(r *resolve.Resolver, e *cursor.Expr, called bool) foreign.Hint {
	switch {
	case r.Resolve(e).Exists():
	case e.Kind == cursor.Name && e.Variable == nil:
		if r.Locals != nil {
			if _, isLocal := r.Locals.Lookup(e.Text); isLocal {
				break
			}
		}
		return missingGlobal(r, e.Text, called)
	case e.Kind == cursor.Index:
		object, ok := r.Resolve(e.Object).Live.(*lua.LTable)
		key := r.Resolve(e.Key)
		isList := ok && table.HashedCount(object) == 0 && table.Metatable(r.L, object) == nil
		switch {
		case !ok || !key.Exists():
		case isList && called:
			return foreign.ListMethod(e.Key.Text)
		case isList && table.Len(object) > 0:
			return foreign.ListKey(key.Live.String())
		case e.Object.Kind == cursor.Name && r.GlobalMembers().Peek(lua.LString(e.Object.Text)).Live == lua.LValue(object):
			return foreign.Name(e.Object.Text+"."+e.Key.Text, called)
		}
	}
	return foreign.Hint{}
}

// missingGlobal leaves an installed module of that name to be suggested.
func missingGlobal(r *resolve.Resolver, name string, called bool) foreign.Hint {
	hint := foreign.Name(name, called)
	if hint != (foreign.Hint{}) && !called && slices.Contains(r.Modules.Names(name, false), name) {
		return foreign.Hint{}
	}
	return hint
}
