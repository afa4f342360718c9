package help

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/assist/source"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// Doc documents an expression in lines of the given width, without evaluating it.
func Doc(scope Scope, expression string, width int) (string, error) {
	e, err := parse(expression)
	if err != nil {
		return "", err
	}
	r := resolve.New(scope)
	d := documenter{r: r, page: newPage(width)}
	if d.document(e, expression) {
		return d.String(), nil
	}
	return "", whyUnknown(r, e, expression)
}

// DocAt documents the name at a byte offset or, if there is none, the function
// whose arguments are being typed. It returns "" if nothing is known.
func DocAt(scope Scope, line string, offset, width int) string {
	offset = min(max(offset, 0), len(line))
	for offset < len(line) && syntax.IsNameByte(line[offset]) {
		offset++
	}
	site := cursor.At(line, offset)
	d := documenter{r: resolve.New(scope), page: newPage(width)}
	if site.Place == cursor.Finished && d.document(site.Object, line) {
		return d.String()
	}
	if site.Place == cursor.Member && site.Word == "" && d.document(site.Object, line) {
		return d.String()
	}
	if syntax.IsName(site.Word) && site.Place != cursor.InString && site.Place != cursor.Nowhere {
		e := site.Expr(site.Word)
		if e.Start, e.End = site.Start, offset; e.Object != nil {
			e.Start = e.Object.Start
		}
		if d.document(e, line) {
			return d.String()
		}
	}
	if site.Call != nil {
		d.document(site.Call.Object, line)
	}
	return d.String()
}

// A documenter writes the page about one value.
type documenter struct {
	*page
	r *resolve.Resolver
}

// document reports whether anything is known of e, which is a part of text.
func (d documenter) document(e *cursor.Expr, text string) bool {
	v := d.r.Resolve(e)
	spelt := text[e.Start:e.End]
	absent := false
	if !v.Known() {
		if v, absent = d.byName(e, spelt); !v.Known() {
			return false
		}
	}
	if v.Type == nil && e.Kind == cursor.Name && e.Text == "_VERSION" {
		v.Type = libraryConstant(api.Entry(e.Text), v)
	} else if v.Type == nil && e.Kind == cursor.Index {
		v.Type = d.libraryField(d.r.Resolve(e.Object), e.Key.Text, v)
	}
	name := cmp.Or(title(d.r, v, e, text), "the value")
	if fn, indirect := d.r.Callee(v); fn.Known() && !indirect {
		d.function(name, v, e.Method)
	} else {
		d.value(name, v)
	}
	if absent {
		d.heading("It is not loaded here.")
	}
	return true
}

// byName finds what no variable holds: a loaded module, a named type or one of
// its members, or a part of the library. absent says that the last is missing.
func (d documenter) byName(e *cursor.Expr, spelt string) (v resolve.Value, absent bool) {
	named := func(name string) resolve.Value {
		if module := d.r.Modules.Loaded(name); module != lua.LNil {
			return resolve.Value{Live: module}
		}
		return resolve.Value{Type: d.r.Catalog.Follow(cmp.Or(d.r.Catalog.Named()[name], d.r.Catalog.Modules()[name]))}
	}
	if v = named(spelt); v.Known() {
		return v, false
	}
	if i := strings.LastIndexAny(spelt, ".:"); i >= 0 && e.Kind == cursor.Index {
		if d.r.Resolve(e.Object).Known() {
			return resolve.Value{}, false
		}
		if v = d.r.Members(named(spelt[:i])).Peek(lua.LString(spelt[i+1:])); v.Known() {
			return v, false
		}
	}
	if strings.HasPrefix(spelt, "file") {
		return resolve.Value{Type: d.r.Catalog.Entry(spelt)}, false
	}
	if library, _, _ := strings.Cut(spelt, "."); library == "prompt" {
		return resolve.Value{Type: api.Entry(spelt)}, true
	}
	return resolve.Value{Type: api.ModuleEntry(spelt)}, true
}

// libraryField returns the entry of a library's field that is not a function.
func (d documenter) libraryField(library resolve.Value, name string, field resolve.Value) *api.Type {
	if entry := d.r.Catalog.Library(d.r.L, library.Live); entry != nil {
		return libraryConstant(entry.Fields[name], field)
	}
	return nil
}

// libraryConstant returns what entry says, if it can be about v.
func libraryConstant(entry *api.Type, v resolve.Value) *api.Type {
	if entry == nil || entry.Kind == api.Function || !v.Exists() ||
		string(entry.Kind) != v.Live.Type().String() && v.Live.Type() != lua.LTUserData {
		return nil
	}
	return &api.Type{Kind: entry.Kind, Description: entry.Description}
}

func (d documenter) function(name string, v resolve.Value, method bool) {
	described := cmp.Or(d.r.Description(v), &api.Type{})
	if described.Forms == nil || !slices.Equal(d.r.Signatures(v), described.Signatures) {
		d.form(name, v, described, method)
	} else {
		for _, form := range described.Forms {
			d.gap()
			d.form(name, resolve.Value{Type: form}, form, method)
		}
	}
	fn, _ := v.Live.(*lua.LFunction)
	switch {
	case fn == nil:
	case !fn.IsG:
		d.heading("Defined at " + d.place(fn.Proto))
	case d.r.LibraryName(v) != "":
		d.heading("Built in.")
	default:
		d.heading("Defined by the host, in Go.")
	}
}

// form documents one declaration of a function.
func (d documenter) form(name string, v resolve.Value, described *api.Type, method bool) {
	comment := d.r.Comment(v)
	if described.Comment != nil && !comment.DescribesCall() {
		own := comment.Description
		comment = *described.Comment
		comment.Description = own
	}
	lists, signatures := argumentLists(d.r, v, method)
	if len(lists) == 0 {
		d.line(name + ": function")
	}
	for i, signature := range signatures {
		d.line(name + "(" + lists[i] + ")" + cmp.Or(signature.Suffix(), results(described)))
		if signature.Description != "" && signature.Description != described.Description {
			d.wrap("    ", signature.Description)
		}
	}
	d.prose(cmp.Or(comment.Description, described.Description))
	d.comment(comment)
	d.link(described)
}

// results returns " -> " and the types that a function returns, if any is known.
func results(fn *api.Type) string {
	var names []string
	known := false
	for _, t := range fn.Returns {
		name := cmp.Or(t.Name, string(t.Kind))
		if name == string(api.Unknown) {
			name = "any"
		}
		names, known = append(names, name), known || name != "any"
	}
	if !known {
		return ""
	}
	return " -> " + strings.Join(names, ", ")
}

// place has the whole path of a file, which a proto's own name may shorten.
func (d documenter) place(proto *lua.FunctionProto) string {
	return fmt.Sprintf("%s:%d", cmp.Or(source.Path(proto), proto.SourceName), max(proto.LineDefined, 1))
}

func (d documenter) link(t *api.Type) {
	if t.Link != "" {
		d.heading(t.Link)
	}
}

// comment adds all of a doc comment but its description.
func (d documenter) comment(comment doccomment.Comment) {
	d.items("Parameters:", comment.Parameters)
	d.items("Returns:", comment.Returns)
	if len(comment.Overloads) > 0 {
		d.heading("Overloads:")
	}
	for _, overload := range comment.Overloads {
		d.line("    " + overload.Text)
	}
	if len(comment.Usage) > 0 {
		d.heading("Usage:")
		for line := range strings.SplitSeq(strings.Join(comment.Usage, "\n"), "\n") {
			d.line("    " + line)
		}
	}
	if len(comment.Notes) > 0 {
		d.gap()
	}
	for _, note := range comment.Notes {
		d.wrap("  ", note)
	}
}

func (d documenter) items(heading string, items []doccomment.Item) {
	if len(items) == 0 {
		return
	}
	rows := make([]row, len(items))
	for i, item := range items {
		rows[i] = row{term: item.Name + item.Type, text: item.Text}
		if item.Name != "" && item.Type != "" {
			rows[i].term = item.Name + ": " + item.Type
		}
		if item.Default != "" {
			rows[i].text += " (default " + item.Default + ")"
		} else if item.Optional {
			rows[i].text += " (optional)"
		}
		for _, choice := range item.Choices {
			rows[i].below = append(rows[i].below, row{term: choice.Type, text: choice.Text})
		}
	}
	d.heading(heading)
	d.rows(rows, false)
}
