// Package luals reads the definition files of the Lua language server, in which
// a host publishes its API as annotated stubs. It never runs them.
package luals

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// Definitions gathers what a set of files declares. They may come in any order.
type Definitions struct {
	global      *api.Type
	named       map[string]*api.Type
	modules     map[string]*api.Type
	assignments []assignment
}

// An assignment waits until the tables on its path have been declared.
type assignment struct {
	root  *api.Type
	path  []string
	value *api.Type
}

// New returns an empty set of definitions.
func New() *Definitions {
	return &Definitions{global: newTable(), named: map[string]*api.Type{}, modules: map[string]*api.Type{}}
}

func newTable() *api.Type { return &api.Type{Kind: api.Table, Fields: map[string]*api.Type{}} }

// A File is a definition file.
type File struct {
	Path   string // for help to show; may be empty
	Module string // what require calls it, unless it says otherwise; may be empty
	Text   string
}

// Add reads a file, and reports whether it declares anything.
func (d *Definitions) Add(file File) (declares bool, err error) {
	if first, _, _ := strings.Cut(file.Text, "\n"); strings.HasPrefix(first, "#") {
		file.Text = file.Text[len(first):]
	}
	statements, err := readStatements(file.Text)
	if err != nil {
		return false, err
	}
	f := fileScope{Definitions: d, File: file, locals: map[string]*api.Type{}, classes: map[string]string{}}
	for _, s := range statements {
		f.Module = cmp.Or(s.comment.Module, f.Module)
		declares = declares || len(s.comment.Types) > 0 || s.path != nil && (!s.local || s.path[0] == returned)
		f.assign(s, f.typeOf(s))
	}
	if module := f.locals[returned]; module != nil && f.Module != "" && f.Module != "_" {
		d.modules[f.Module] = module
	}
	return declares, nil
}

// Description returns all that the files have declared.
func (d *Definitions) Description() api.Description {
	slices.SortStableFunc(d.assignments, func(a, b assignment) int { return len(a.path) - len(b.path) })
	for _, a := range d.assignments {
		holder, last := d.tableOf(a.root), len(a.path)-1
		for _, key := range a.path[:last] {
			if holder.Fields[key] == nil {
				holder.Fields[key] = newTable()
			}
			holder = d.tableOf(holder.Fields[key])
		}
		d.set(holder, a.path[last], a.value)
	}
	d.assignments = nil
	return api.Description{Global: d.global, Named: d.named, Modules: d.modules}
}

// tableOf returns the type that takes the fields that are assigned to a t.
func (d *Definitions) tableOf(t *api.Type) *api.Type {
	if t.Kind == api.Ref && d.named[t.Name] != nil && d.named[t.Name].Kind == api.Table {
		return d.named[t.Name]
	}
	if t.Kind == api.Ref {
		*t = api.Type{Kind: api.Table, Description: t.Description, Parents: []*api.Type{{Kind: api.Ref, Name: t.Name}}}
	}
	if t.Fields == nil {
		t.Fields = map[string]*api.Type{}
	}
	return t
}

// set adds a field. A function that is declared again has another signature, and
// a table keeps what it has.
func (d *Definitions) set(holder *api.Type, key string, t *api.Type) {
	switch earlier := holder.Fields[key]; {
	case earlier == nil || earlier == t:
		holder.Fields[key] = t
	case earlier.Kind == api.Function && t.Kind == api.Function:
		redeclare(earlier, t)
	case earlier.Kind == api.Table && t.Kind == api.Ref:
		holder.Fields[key] = t
		d.addFields(t, earlier)
	case t.Kind == api.Table && (earlier.Kind == api.Table || earlier.Kind == api.Ref):
		d.addFields(earlier, t)
	case t.Kind == api.Ref || earlier.Kind == api.Unknown && earlier.Name == "":
		t.Description = cmp.Or(t.Description, earlier.Description)
		holder.Fields[key] = t
	default: // a @field says more than the value of a stub
		earlier.Description = cmp.Or(earlier.Description, t.Description)
	}
}

// redeclare adds what a later declaration says of a function.
func redeclare(fn, later *api.Type) {
	added := slices.DeleteFunc(slices.Clone(later.Signatures), func(s api.Signature) bool { return slices.Contains(fn.Signatures, s) })
	if len(added) > 0 || fn.Comment.DescribesCall() && later.Comment.DescribesCall() {
		if fn.Forms == nil {
			first := *fn
			fn.Forms = []*api.Type{&first}
		}
		fn.Forms = append(fn.Forms, later)
	}
	fn.Signatures = append(fn.Signatures, added...)
	fn.Description = cmp.Or(fn.Description, later.Description)
	if fn.Comment == nil || !fn.Comment.DescribesCall() && later.Comment.DescribesCall() {
		fn.Comment = later.Comment
	}
}

func (d *Definitions) addFields(to, from *api.Type) {
	holder := d.tableOf(to)
	holder.Description = cmp.Or(holder.Description, from.Description)
	for key, field := range from.Fields {
		if holder.Fields[key] == nil {
			holder.Fields[key] = field
		}
	}
}

// A fileScope is the state of one file's reading.
type fileScope struct {
	*Definitions
	File
	locals  map[string]*api.Type
	classes map[string]string // by the dotted name of the variable that holds each
}

func (f *fileScope) assign(s statement, t *api.Type) {
	switch {
	case s.path == nil:
	case len(s.path) == 1 && (s.local || f.locals[s.path[0]] != nil):
		f.locals[s.path[0]] = t
	case f.locals[s.path[0]] != nil:
		f.assignments = append(f.assignments, assignment{f.locals[s.path[0]], s.path[1:], t})
	case s.path[0] == "_G" && len(s.path) > 1:
		f.assignments = append(f.assignments, assignment{f.global, s.path[1:], t})
	default:
		f.assignments = append(f.assignments, assignment{f.global, s.path, t})
	}
}

// typeOf declares the types in a statement's comment, and returns that of its value.
func (f *fileScope) typeOf(s statement) *api.Type {
	t, comment := f.valueType(s), s.comment
	for i, declaration := range comment.Types {
		f.declare(declaration)
		switch last := i == len(comment.Types)-1; {
		case declaration.Tag == "enum":
			t.Description = declaration.Description
		case declaration.Tag == "class" && last && t.Kind != api.Function && comment.Type == nil:
			class := &api.Type{Kind: api.Ref, Name: declaration.Name}
			f.addFields(class, &api.Type{Fields: t.Fields, Description: comment.Description})
			f.classes[strings.Join(s.path, ".")] = class.Name
			return class
		}
	}
	if comment.Type != nil {
		t = convert(comment.Type, "")
	}
	t.Description = cmp.Or(comment.Description, t.Description)
	return t
}

func (f *fileScope) valueType(s statement) *api.Type {
	switch s.value.first.Kind {
	case syntax.Function:
		return f.function(s)
	case syntax.LeftBrace:
		t := newTable()
		for _, field := range s.value.fields {
			if fieldType := f.typeOf(field); len(field.path) == 1 {
				t.Fields[field.path[0]] = fieldType
			}
		}
		return t
	case syntax.Number:
		return &api.Type{Kind: api.Number}
	case syntax.String:
		return &api.Type{Kind: api.String}
	case syntax.True, syntax.False:
		return &api.Type{Kind: api.Boolean}
	}
	if local := f.locals[s.value.name]; local != nil {
		return local
	}
	return &api.Type{Kind: api.Unknown}
}

func (f *fileScope) function(s statement) *api.Type {
	comment, self := s.comment.Comment, f.classes[strings.Join(s.path[:max(len(s.path)-1, 0)], ".")]
	t := &api.Type{Kind: api.Function, Comment: &comment, Signatures: []api.Signature{api.SignatureOf(s.value.parameters)}}
	if f.Path != "" {
		t.Link = fmt.Sprintf("Declared at %s:%d", f.Path, s.line)
	}
	for _, overload := range comment.Overloads {
		t.Signatures = append(t.Signatures, api.Overload(overload, slices.Index(s.value.parameters, "self") == 0))
	}
	for _, result := range comment.Returns {
		if parsed, _, ok := doccomment.ParseType(result.Type); ok {
			t.Returns = append(t.Returns, convert(parsed, self))
		} else {
			t.Returns = append(t.Returns, &api.Type{Kind: api.Unknown})
		}
	}
	return t
}

// declare adds a named type. A class may be declared in several parts.
func (d *Definitions) declare(declaration doccomment.Declaration) {
	name := declaration.Name
	if name == "" {
		return
	}
	if declaration.Tag != "class" {
		d.named[name] = alias(declaration)
		return
	}
	if d.named[name] == nil || d.named[name].Kind != api.Table {
		d.named[name] = newTable()
	}
	class := d.tableOf(d.named[name])
	class.Name, class.Description = name, cmp.Or(class.Description, declaration.Description)
	for _, parent := range declaration.Parents {
		class.Parents = append(class.Parents, convert(parent, name))
	}
	for _, field := range declaration.Fields {
		t := convert(field.Type, name)
		if t.Description = field.Description; field.Name == "" {
			class.Element = t
		} else {
			d.set(class, field.Name, t)
		}
	}
	for _, call := range declaration.Calls {
		if class.Metatable == nil {
			class.Metatable = newTable()
		}
		t := convert(call, name)
		t.Signatures = []api.Signature{api.Overload(call, true)}
		d.set(class.Metatable, "__call", t)
	}
}
