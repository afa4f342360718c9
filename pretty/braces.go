package pretty

import (
	"strconv"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// table writes a table in one of the styles that have braces.
func (w *writer) table(t *node, trailing int) {
	switch {
	case t.size == 0 && (t.metatable == nil || !w.isOpen(t)):
		w.plain("{}")
	case !w.isOpen(t):
		w.closed(t)
	case w.options.Style != Lua || w.oneLine || !w.tryOneLine(t, trailing):
		w.entries(t)
	}
}

func (w *writer) isOpen(t *node) bool { return t.open && t.order < w.openTables }

// closed writes a table whose entries a limit hides.
func (w *writer) closed(t *node) {
	text := "{ ... " + display.Count(t.size, "item") + " }"
	if w.options.isJSON() {
		text = strconv.Quote(text)
	}
	w.paint(theme.Comment, text)
}

// tryOneLine writes t on the current line if it fits, and otherwise nothing.
func (w *writer) tryOneLine(t *node, trailing int) bool {
	start := w.mark()
	w.oneLine, w.giveUpAt = true, w.options.Width-trailing
	w.entries(t)
	fits := w.column <= w.giveUpAt
	w.oneLine, w.giveUpAt = false, noAttempt
	if !fits {
		w.rewind(start)
	}
	return fits
}

func (w *writer) entries(t *node) {
	opener, closer, assign := "{", "}", " = "
	if w.options.isJSON() {
		assign = ": "
		if t.array {
			opener, closer = "[", "]"
		}
	}
	w.plain(opener)
	w.level++
	t.writing = true

	w.items(t)
	written := len(t.items)
	for _, f := range t.fields {
		if w.stopped() {
			break
		}
		w.separate(written)
		w.key(f.key)
		w.plain(assign)
		w.value(f.value, len(","))
		written++
	}
	if t.omitted() > 0 {
		w.separate(written)
		w.omission(t)
		written++
	}
	if t.metatable != nil && !w.stopped() {
		w.separate(written)
		w.paint(theme.Comment, "<metatable>")
		w.plain(assign)
		w.value(t.metatable, 0)
	}

	t.writing = false
	w.level--
	w.separate(0)
	w.plain(closer)
}

// items writes the array part. In the Lua style, plain values fill their lines.
func (w *writer) items(t *node) {
	fill := w.options.Style == Lua && !w.oneLine && !w.options.Indices
	filling := false // the line so far holds only plain values
	for i, item := range t.items {
		if w.stopped() {
			return
		}
		plain := fill && w.isPlain(item)
		if filling && plain {
			start := w.mark()
			w.plain(", ")
			if w.value(item, 0); w.column+len(",") <= w.options.Width {
				continue
			}
			w.rewind(start)
		}
		w.separate(i)
		if w.options.Indices {
			w.key(lua.LNumber(i + 1))
			w.plain(" = ")
		}
		w.value(item, len(","))
		filling = plain
	}
}

// isPlain reports whether a planned value is data that never spans lines.
func (w *writer) isPlain(value lua.LValue) bool {
	switch value := value.(type) {
	case lua.LNumber, lua.LString, lua.LBool:
		return true
	case *node:
		w.plan.reach(value)
		return value.size == 0 && value.metatable == nil && value.binding == nil
	}
	return false
}

// separate writes what comes after some entries of a table and before the
// next. With none written, it is also what comes before the closing brace.
func (w *writer) separate(written int) {
	if written > 0 {
		w.plain(",")
	}
	if !w.oneLine {
		w.newline()
	} else if written > 0 || !w.options.isJSON() {
		w.plain(" ")
	}
}

// omission says, in the place of an entry, how many were left out.
func (w *writer) omission(t *node) {
	text := "... " + display.Count(t.omitted(), "more item")
	if w.options.isJSON() {
		if text = strconv.Quote(text); !t.array {
			text += ": null"
		}
	}
	w.paint(theme.Comment, text)
}
