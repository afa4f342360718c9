package pretty

import (
	"cmp"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/text/theme"
)

// outlineRoot writes a value in the style that has only indentation.
func (w *writer) outlineRoot(root lua.LValue) {
	t, trouble := w.branch(root)
	if t == nil {
		w.value(root, 0)
		return
	}
	w.outlineHead(t, "", trouble)
	if w.column > 0 {
		w.level++ // entries hang under what the line already holds
		w.outline(t)
		w.level--
	} else {
		w.outline(t)
	}
}

// branch returns the table that a planned value shows lines for, if any.
func (w *writer) branch(value lua.LValue) (t *node, trouble string) {
	if n, ok := value.(noted); ok {
		value, trouble = n.LValue, n.trouble
	}
	if t, ok := value.(*node); ok {
		if w.plan.reach(t); w.isOpen(t) && (t.size > 0 || t.metatable != nil) {
			return t, trouble
		}
	}
	return nil, ""
}

// outlineHead writes what precedes a table's lines: a Go type after a gap, and notes.
func (w *writer) outlineHead(t *node, gap, trouble string) {
	if t.binding != nil {
		w.plain(gap)
		w.paint(theme.Userdata, t.binding.Label())
		trouble = cmp.Or(trouble, t.binding.trouble)
	}
	if trouble != "" {
		w.note(trouble)
	}
}

func (w *writer) outline(t *node) {
	t.writing = true
	defer func() { t.writing = false }()
	for i, item := range t.items {
		if w.stopped() {
			return
		}
		w.startLine()
		if w.options.Indices {
			w.key(lua.LNumber(i + 1))
			w.plain(":")
		} else {
			w.plain("-")
		}
		w.outlineValue(item)
	}
	for _, f := range t.fields {
		if w.stopped() {
			return
		}
		w.startLine()
		w.key(f.key)
		w.plain(":")
		w.outlineValue(f.value)
	}
	if t.omitted() > 0 {
		w.startLine()
		w.omission(t)
	}
	if t.metatable != nil {
		w.startLine()
		w.paint(theme.Comment, "<metatable>")
		w.plain(":")
		w.outlineValue(t.metatable)
	}
}

func (w *writer) startLine() {
	if w.column > 0 {
		w.newline()
	}
}

// outlineValue writes a value beside its label, or its entries under it.
func (w *writer) outlineValue(value lua.LValue) {
	w.level++
	if t, trouble := w.branch(value); t != nil {
		w.outlineHead(t, " ", trouble)
		w.outline(t)
	} else {
		w.plain(" ")
		w.value(value, 0)
	}
	w.level--
}
