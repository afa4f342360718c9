package resolve

import (
	"cmp"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/assist/source"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Callee returns the function that a call of v runs, and whether that is a
// __call metamethod, which is passed v first. It is the zero Value if v cannot
// be called.
func (r *Resolver) Callee(v Value) (fn Value, indirect bool) {
	switch {
	case v.Exists() && v.Live.Type() == lua.LTFunction,
		v.Literal != nil && v.Literal.Kind == cursor.Function,
		v.Type != nil && v.Type.Kind == api.Function:
		return v, false
	}
	if call, ok := r.Metamethod(v, "__call").(*lua.LFunction); ok {
		fn.Live = call
	}
	if fn.Exists() || !v.Exists() {
		fn.Type = r.Catalog.Metamethod(v.Type, "__call")
	}
	return fn, fn.Known()
}

// Callable reports whether v is known to be a function or to have __call.
func (r *Resolver) Callable(v Value) bool {
	fn, _ := r.Callee(v)
	return fn.Known()
}

// Description returns what the host, or else the reference, says of v, or nil.
func (r *Resolver) Description(v Value) *api.Type {
	if t := r.HostType(v); t != nil {
		return t
	}
	return r.Catalog.Library(r.L, v.Live)
}

// LibraryName returns the name of a library function, such as "io.open", or "".
func (r *Resolver) LibraryName(v Value) string {
	if entry := r.Catalog.Library(r.L, v.Live); entry != nil {
		return entry.Name
	}
	return ""
}

// Signatures returns the ways to call a function, or nil if none is known.
func (r *Resolver) Signatures(fn Value) []api.Signature {
	parameters, written := parametersOf(fn)
	// Real names win, unless there are none: "(...)" says less than a description.
	if !written || slices.Equal(parameters, []string{"..."}) {
		for _, t := range [...]*api.Type{r.HostType(fn), r.Catalog.Library(r.L, fn.Live)} {
			if t != nil && len(t.Signatures) > 0 {
				return t.Signatures
			}
		}
	}
	if !written {
		return nil
	}
	return []api.Signature{api.SignatureOf(parameters)}
}

// AllSignatures adds the overloads that a function's comment names, for which a
// file may have to be read.
func (r *Resolver) AllSignatures(fn Value) []api.Signature {
	signatures := slices.Clip(r.Signatures(fn))
	declared := len(signatures)
	parameters, _ := parametersOf(fn)
	for _, overload := range r.Comment(fn).Overloads {
		signature := api.Overload(overload, slices.Index(parameters, "self") == 0)
		// A description of the function may come from this very comment.
		if !slices.Contains(signatures[:declared], signature) {
			signatures = append(signatures, signature)
		}
	}
	return signatures
}

// parametersOf reports whether fn is written in Lua, and then its parameters.
func parametersOf(fn Value) (names []string, written bool) {
	if fn.Literal != nil {
		return fn.Literal.Parameters, true
	}
	live, ok := fn.Live.(*lua.LFunction)
	if !ok || live.IsG {
		return nil, false
	}
	names, variadic := bytecode.Parameters(live.Proto)
	if variadic {
		names = append(slices.Clip(names), "...")
	}
	return names, true
}

// Comment returns the documentation above a live Lua function, if it can be found.
func (r *Resolver) Comment(v Value) doccomment.Comment {
	fn, ok := v.Live.(*lua.LFunction)
	if !ok || fn.IsG {
		return doccomment.Comment{}
	}
	chunk, err := source.Of(r.L, fn.Proto, r.NoFiles)
	if err != nil {
		return doccomment.Comment{}
	}
	definition, _ := chunk.Find(fn.Proto)
	return definition.Comment
}

// result returns what is known of the first value that a call returns.
func (r *Resolver) result(callee Value, arguments []*cursor.Expr) Value {
	fn, _ := r.Callee(callee)
	if v, ok := r.resultFromArguments(r.LibraryName(fn), arguments); ok {
		return v
	}
	if returns := r.Comment(fn).Returns; len(returns) > 0 && returns[0].Type != "" {
		return r.instanceNamed(returns[0].Type)
	}
	for _, t := range [...]*api.Type{r.HostType(fn), r.Catalog.Library(r.L, fn.Live)} {
		if t != nil && len(t.Returns) > 0 {
			return r.instance(t.Returns[0])
		}
	}
	return Value{}
}

// resultFromArguments knows the library functions whose result depends on them.
func (r *Resolver) resultFromArguments(function string, arguments []*cursor.Expr) (Value, bool) {
	argument := func(i int) Value {
		if i < len(arguments) {
			return r.Resolve(arguments[i])
		}
		return Value{}
	}
	switch function {
	case "assert":
		return argument(0), true
	case "require":
		name, _ := argument(0).Live.(lua.LString)
		if module := r.Modules.Loaded(string(name)); module != lua.LNil {
			return Value{Live: module}, true
		}
		return Value{Type: r.Catalog.Follow(r.Catalog.Modules()[string(name)])}, true
	case "setmetatable":
		v := argument(0)
		if metatable, ok := argument(1).Live.(*lua.LTable); ok && !v.Exists() {
			v.Metatable = metatable
		}
		return v, true
	case "getmetatable":
		v := argument(0)
		if stated := r.Metamethod(v, "__metatable"); stated != lua.LNil {
			return Value{Live: stated}, true
		}
		if v.Exists() && table.Metatable(r.L, v.Live) != nil {
			return Value{Live: table.Metatable(r.L, v.Live)}, true
		}
	case "os.date":
		if format, _ := argument(0).Live.(lua.LString); format == "*t" || format == "!*t" {
			return Value{Type: api.Entry("date")}, true
		}
	}
	return Value{}, false
}

// instanceNamed returns a value of a type as a comment names it: "string",
// "?Point" or "file*|nil".
func (r *Resolver) instanceNamed(union string) Value {
	names := slices.DeleteFunc(strings.FieldsFunc(union, func(c rune) bool { return strings.ContainsRune("|? ,", c) }),
		func(name string) bool { return name == "nil" })
	switch {
	case len(names) != 1:
		return Value{}
	case names[0] == "string":
		return r.instance(&api.Type{Kind: api.String})
	case names[0] == "file", names[0] == "file*":
		return r.instance(api.Entry("file"))
	}
	v := r.instance(&api.Type{Kind: api.Ref, Name: names[0]})
	if class, ok := r.Modules.Loaded(names[0]).(*lua.LTable); ok && table.GetString(class, "__index") != lua.LNil {
		v.Metatable = cmp.Or(v.Metatable, class)
	}
	return v
}
