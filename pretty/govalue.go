package pretty

import (
	"errors"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/govalue"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// A binding is the part of a node that stands for a host's Go value.
type binding struct {
	govalue.Object
	hasLength bool   // it is a list or a map, and __len gave its size
	uncounted bool   // it has fields that were not asked for
	trouble   string // why some of it was not read
}

// addGoValue returns what stands for a Go value in the plan.
func (p *plan) addGoValue(object govalue.Object, at place) lua.LValue {
	if text, ok := object.Text(); ok {
		return described{object.Data, object.Label() + " " + text}
	}
	if object.IsNil() {
		return described{object.Data, object.Label() + " nil"}
	}
	if first := p.seenInGo[object.Identity()]; first != nil {
		return reference{object.Data, first}
	}
	b := &binding{Object: object, uncounted: len(p.describer.fieldsOf(object)) > 0}
	t := &node{LValue: object.Data, place: at, order: len(p.tables), binding: b}
	if object.IsList() || object.IsMap() {
		t.size, b.hasLength = p.describer.length(b)
	}
	if t.size > 0 || b.uncounted { // empty values may share an address by chance
		p.seenInGo[object.Identity()] = t
	}
	p.tables = append(p.tables, t)
	return t
}

// visitGoValue is visit for a Go value. A map shows only its size: a walk could
// meet the host's writes, which ends the process.
func (p *plan) visitGoValue(t *node) {
	b, d := t.binding, p.describer
	members := d.fieldsOf(b.Object)
	room, fits := p.room(t, max(t.size, len(members)))
	if !fits || b.IsMap() {
		return
	}
	for i := 1; b.IsList() && i <= room; i++ {
		item, ok := d.index(b, lua.LNumber(i))
		if !ok {
			break
		}
		t.items = append(t.items, item)
	}
	if !b.IsList() {
		t.fields = d.readFields(b, members)
		t.size, t.fields = len(t.fields), t.fields[:min(len(t.fields), room)]
	}
	t.open, b.uncounted = len(t.items)+len(t.fields) > 0, false
	p.addEntries(t)
}

// readFields returns the fields that the binding answers for. An embedded struct
// is left out if it is shown through the fields that it promotes.
func (d *describer) readFields(b *binding, members []govalue.Member) (found []field) {
	var shown []govalue.Member
	for _, member := range members {
		for _, name := range member.Spellings {
			value, ok := d.index(b, lua.LString(name))
			// A function in the place of plain data is a getter, or a catch-all.
			if !ok || value == lua.LNil || value.Type() == lua.LTFunction && !member.MayBeFunction() {
				continue
			}
			for last := len(shown) - 1; last >= 0 && shown[last].Promotes(member); last-- {
				shown, found = shown[:last], found[:last]
			}
			if !slices.ContainsFunc(found, func(f field) bool { return f.key == lua.LString(name) }) {
				shown, found = append(shown, member), append(found, field{lua.LString(name), value})
			}
			break
		}
	}
	return found
}

// fieldsOf returns the fields that are worth asking for.
func (d *describer) fieldsOf(object govalue.Object) []govalue.Member {
	if table.Metafield(d.L, object.Data, "__index") == lua.LNil {
		return nil
	}
	fields, known := d.fields[object.Type()]
	if !known {
		fields = object.Fields()
		d.fields[object.Type()] = fields
	}
	return fields
}

// index reports whether the binding gives Lua a value for a key, which may be nil.
func (d *describer) index(b *binding, key lua.LValue) (lua.LValue, bool) {
	switch index := table.Metafield(d.L, b.Data, "__index").(type) {
	case *lua.LFunction:
		return d.ask(b, "__index", index, key)
	case *lua.LTable:
		value := table.Get(index, key)
		return value, value != lua.LNil
	}
	return nil, false
}

// length returns what __len says.
func (d *describer) length(b *binding) (int, bool) {
	fn, ok := table.Metafield(d.L, b.Data, "__len").(*lua.LFunction)
	if !ok {
		return 0, false
	}
	answer, _ := d.ask(b, "__len", fn)
	if n, ok := answer.(lua.LNumber); ok && n >= 0 {
		return int(min(n, math.MaxInt32)), true
	}
	return 0, false
}

// ask calls a metamethod of a binding. An error is how many of them say that a
// key is hidden, so only a lack of time is worth a note.
func (d *describer) ask(b *binding, name string, fn *lua.LFunction, key ...lua.LValue) (lua.LValue, bool) {
	answer, err := d.call(true, fn, append([]lua.LValue{b.Data}, key...)...)
	if b.trouble == "" && (errors.Is(err, errTooSlow) || errors.Is(err, errSkipped)) {
		b.trouble = name + " " + err.Error()
	}
	return answer, err == nil
}

// goValue writes a Go value's type, and then what was read of it.
func (w *writer) goValue(t *node, trailing int) {
	w.paint(theme.Userdata, t.binding.Label())
	switch {
	case t.binding.uncounted:
		w.plain(" ")
		w.paint(theme.Comment, "{ ... }")
	case t.size > 0 || t.binding.hasLength:
		w.plain(" ")
		w.table(t, trailing)
	}
	if t.binding.trouble != "" {
		w.note(t.binding.trouble)
	}
}
