package help

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/assist/source"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// maxMembers is how many members of each sort a page lists. A table with more
// is data, which printing shows better.
const maxMembers = 300

// value documents anything but a function.
func (d documenter) value(name string, v resolve.Value) {
	described := cmp.Or(d.r.Description(v), &api.Type{})
	members := d.r.Members(v)
	own, inherited := memberNames(members)
	kind := kindOf(v)
	if described.Name != "" && described.Name != name && described != api.Entry(described.Name) {
		kind = described.Name
	} else if object, ok := d.r.GoValue(v); ok {
		kind = object.TypeName()
		if text, ok := object.Text(); ok {
			kind += " = " + display.Truncate(display.Line(text), d.width/2)
		}
	}
	if v.Exists() && kind != "table" && v.Live.Type() != lua.LTUserData && v.Live.Type() != lua.LTTable {
		kind += " = " + d.r.Preview(v, d.width/2)
	}
	d.line(strings.TrimSuffix(name+": "+kind, ": "+string(api.Unknown)))
	lists, _ := argumentLists(d.r, v, false)
	for _, list := range lists {
		d.line(name + "(" + list + ")")
	}
	path, header := d.module(members.Own, own)
	d.prose(cmp.Or(described.Description, header.Description))
	d.comment(doccomment.Comment{Usage: header.Usage, Notes: header.Notes})
	if members.Own != nil && table.Len(members.Own) > 0 {
		d.heading(fmt.Sprintf("Its length is %d.", table.Len(members.Own)))
	}
	d.list("Members:", v, members, own)
	d.list("Inherited:", v, members, inherited)
	d.link(described)
	if path != "" {
		d.heading("Defined in " + path)
	}
}

func kindOf(v resolve.Value) string {
	switch {
	case v.Exists():
		return v.Live.Type().String()
	case v.Type != nil:
		return string(v.Type.Kind)
	}
	return "table"
}

// memberNames returns the sorted string keys that can be known without running Lua code.
func memberNames(members resolve.Members) (own, inherited []string) {
	own, inherited = members.Described()
	own = append(own, members.Answered("", func(string) bool { return true })...)
	if members.Own != nil {
		own = slices.AppendSeq(own, resolve.Names(members.Own))
	}
	for _, tbl := range members.Inherited {
		inherited = slices.AppendSeq(inherited, resolve.Names(tbl))
	}
	slices.Sort(own)
	slices.Sort(inherited)
	own = slices.Compact(own)
	return own, slices.DeleteFunc(slices.Compact(inherited), func(name string) bool {
		_, overridden := slices.BinarySearch(own, name)
		return overridden || strings.HasPrefix(name, "__")
	})
}

func (d documenter) list(heading string, object resolve.Value, members resolve.Members, names []string) {
	if len(names) == 0 {
		return
	}
	var rows []row
	resolve.PrivateLast(names)
	for _, name := range names[:min(len(names), maxMembers)] {
		v := members.Peek(lua.LString(name))
		v.Type = cmp.Or(v.Type, d.libraryField(object, name, v))
		if !syntax.IsName(name) {
			name = "[" + display.Quote(display.Prefix(name, d.width)) + "]"
		}
		rows = append(rows, d.member(name, v))
	}
	d.heading(heading)
	d.rows(rows, true)
	if len(names) > maxMembers {
		d.line(fmt.Sprintf("    ... and %d more", len(names)-maxMembers))
	}
}

func (d documenter) member(name string, v resolve.Value) row {
	text := d.r.Comment(v).Description
	if described := d.r.Description(v); described != nil {
		text = cmp.Or(text, described.Description)
	}
	fn, indirect := d.r.Callee(v)
	switch signatures := d.r.Signatures(fn); {
	case fn.Known() && !indirect && len(signatures) > 0:
		return row{term: name + "(" + signatures[0].Arguments + ")" + signatures[0].Suffix(), text: summary(cmp.Or(text, signatures[0].Description))}
	case text == "" && v.Exists():
		return row{term: name, text: d.r.Preview(v, d.width/2)}
	case text == "" && v.Known():
		return row{term: name, text: kindOf(v)}
	}
	return row{term: name, text: summary(text)}
}

// module returns the file of a table that is a loaded module, found through its
// functions, and the comment at the top of that file.
func (d documenter) module(tbl *lua.LTable, keys []string) (path string, header doccomment.Comment) {
	if tbl == nil {
		return "", header
	}
	name := d.r.Modules.NameOf(tbl)
	stem := "/" + strings.ReplaceAll(name, ".", "/")
	for _, key := range keys {
		fn, ok := table.GetString(tbl, key).(*lua.LFunction)
		if !ok || fn.IsG || name == "" {
			continue
		}
		path = source.Path(fn.Proto)
		if file := "/" + filepath.ToSlash(path); strings.HasSuffix(file, stem+".lua") || strings.HasSuffix(file, stem+"/init.lua") {
			if chunk, err := source.Of(d.r.L, fn.Proto, d.r.NoFiles); err == nil {
				header = chunk.Header()
			}
			return path, header
		}
	}
	return "", header
}
