package help

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// Suggest returns the likely mend for an error with one of Lua 5.1's messages,
// such as "did you mean 'string'?", or "". The frames are innermost first. While
// they are live, as in vm.Options.OnError, it also sees their locals.
func Suggest(scope Scope, message string, frames []vm.Frame) string {
	if hint := foreignHabit(scope, message, frames); hint != "" {
		return hint
	}
	message, _, _ = strings.Cut(message, "\n")
	if name, ok := between(message, "module ", " not found"); ok {
		return nearestModule(resolve.New(scope), strings.Trim(name, "'"))
	}
	frames = slices.DeleteFunc(slices.Clone(frames), func(frame vm.Frame) bool { return frame.Function == nil })
	if len(frames) == 0 {
		return ""
	}
	if suggestion := misspelling(scope, message, frames); suggestion != "" {
		return suggestion
	}
	return wrongAccessor(scope, message, frames)
}

func between(text, before, after string) (string, bool) {
	_, rest, found := strings.Cut(text, before)
	inside, _, closed := strings.Cut(rest, after)
	return inside, found && closed
}

func didYouMean(text string) string {
	if text == "" {
		return ""
	}
	return "did you mean '" + display.Line(text) + "'?"
}

func nearestModule(r *resolve.Resolver, name string) string {
	names := r.Modules.Names("", true)
	if i := strings.LastIndex(name, "."); i >= 0 {
		names = append(r.Modules.Names(name[:i+1], false), names...)
	}
	if slices.Contains(names, name) {
		return ""
	}
	if dotted := strings.ReplaceAll(strings.TrimSuffix(name, ".lua"), "/", "."); slices.Contains(names, dotted) {
		return didYouMean(dotted)
	}
	if near := Nearest(name, names); near != "" {
		return didYouMean(near)
	}
	// The name may lack its package.
	if names = slices.DeleteFunc(names, func(other string) bool { return !strings.HasSuffix(other, "."+name) }); len(names) == 1 {
		return didYouMean(names[0])
	}
	return ""
}

// misspelling explains a nil that was used, or passed to a library function.
func misspelling(scope Scope, message string, frames []vm.Frame) string {
	if what, ok := between(message, "attempt to ", "' (a nil value)"); ok && !frames[0].Function.IsG {
		what, name, _ := strings.Cut(what, " '")
		i := strings.LastIndex(what, " ")
		return lineOf(scope, frames[0]).nearestNamed(what[i+1:], name, what[:max(i, 0)])
	}
	if len(frames) < 2 || !frames[0].Function.IsG {
		return ""
	}
	// Strict modes raise this from the __index of the globals.
	if name, ok := between(message, "variable '", "' is not declared"); ok && len(frames) > 2 && !frames[2].Function.IsG {
		return lineOf(scope, frames[2]).nearestNamed("global", name, "")
	}
	position, _ := between(message, "bad argument #", " to ")
	wanted, isNil := between(message[strings.LastIndex(message, "(")+1:], "", " expected, got nil)")
	n, err := strconv.Atoi(position)
	if err != nil || n < 1 || !isNil || frames[1].Function.IsG {
		return ""
	}
	line := lineOf(scope, frames[1])
	for _, call := range line.callsOf(frames[0].Function) {
		if n <= len(call.Arguments) && line.r.Resolve(call.Arguments[n-1]).Live == lua.LNil {
			return nearestUse(line.r, call.Arguments[n-1], wanted, line.enclosingLocals())
		}
	}
	return ""
}

// nearestNamed finds the "global", "field" or "method" that a message names.
func (l failedLine) nearestNamed(kind, name, purpose string) string {
	if kind == "global" {
		return nearestVariable(l.r, name, purpose, l.enclosingLocals())
	}
	for _, e := range l.uses {
		if e.Kind == cursor.Index && e.Key.Kind == cursor.String && e.Key.Text == name &&
			(kind == "method" && e.Method || kind == "field" && !e.Method) && !l.r.Resolve(e).Exists() {
			return nearestUse(l.r, e, purpose, nil)
		}
	}
	return ""
}

// nearestUse suggests what a nil variable or field was meant to be.
func nearestUse(r *resolve.Resolver, e *cursor.Expr, purpose string, enclosing []string) string {
	switch {
	case e.Kind == cursor.Name:
		if r.Locals != nil {
			if _, isLocal := r.Locals.Lookup(e.Text); isLocal {
				return ""
			}
		}
		return nearestVariable(r, e.Text, purpose, enclosing)
	case e.Kind == cursor.Index && e.Key.Kind == cursor.String:
		members := r.Members(r.Resolve(e.Object))
		return didYouMean(nearestSuited(r, e.Key.Text, spellings(members), purpose, func(name string) resolve.Value {
			return members.Peek(lua.LString(name))
		}))
	}
	return ""
}

func nearestVariable(r *resolve.Resolver, name, purpose string, enclosing []string) string {
	value := func(name string) resolve.Value { return r.Resolve(&cursor.Expr{Kind: cursor.Name, Text: name}) }
	if (purpose == "index" || purpose == "") && value("require").Exists() && slices.Contains(r.Modules.Names(name, false), name) {
		return fmt.Sprintf("did you forget %s = require %s?", name, display.Quote(name))
	}
	var locals []string
	if r.Locals != nil {
		locals = r.Locals.Names()
	}
	enclosing = slices.DeleteFunc(enclosing, func(name string) bool { return slices.Contains(locals, name) })
	names := slices.Concat(slices.Sorted(slices.Values(slices.Concat(locals, enclosing))), spellings(r.GlobalMembers()))
	names = slices.DeleteFunc(names, func(name string) bool { return !syntax.IsName(name) })
	return didYouMean(nearestSuited(r, name, names, purpose, func(name string) resolve.Value {
		if slices.Contains(enclosing, name) {
			return resolve.Value{}
		}
		return value(name)
	}))
}

// spellings returns the names of members. Those of a huge table are data, among
// which something is near any word.
func spellings(members resolve.Members) []string {
	const maxNames = 20_000
	if members.Own != nil && table.HashedCount(members.Own) > maxNames {
		return nil
	}
	return slices.Concat(memberNames(members))
}

// nearestSuited is Nearest among the names whose values would not fail as well.
func nearestSuited(r *resolve.Resolver, word string, names []string, purpose string, value func(name string) resolve.Value) string {
	const maxTries = 20
	for range maxTries {
		near := Nearest(word, names)
		if near == "" || suits(r, value(near), purpose) {
			return near
		}
		names = slices.DeleteFunc(names, func(name string) bool { return name == near })
	}
	return ""
}

// suits reports whether v might serve a purpose: what a message says was
// attempted, or the type that it says was expected.
func suits(r *resolve.Resolver, v resolve.Value, purpose string) bool {
	if !v.Exists() {
		return v.Live == nil && v.Type == nil || purpose == "" && v.Known()
	}
	kind := v.Live.Type()
	has := func(metamethod string) bool { return r.Metamethod(v, metamethod) != lua.LNil }
	switch purpose {
	case "call":
		return r.Callable(v)
	case "index":
		return kind == lua.LTTable || has("__index")
	case "get length of":
		return kind == lua.LTTable || kind == lua.LTString || has("__len")
	case "concatenate":
		return kind == lua.LTString || kind == lua.LTNumber || has("__concat")
	case "perform arithmetic on":
		return kind == lua.LTNumber || has("__add") || has("__mul")
	case "string":
		return kind == lua.LTString || kind == lua.LTNumber
	case "table", "number", "function":
		return kind.String() == purpose
	}
	return true
}
