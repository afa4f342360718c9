package pretty

import (
	"cmp"
	"context"
	"io"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/preview"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// A writer turns a plan into text. This file has what every style shares: the
// position, the colours, and the values that hold no others.
type writer struct {
	ctx      context.Context
	L        *lua.LState
	plan     *plan
	options  *Options
	palette  *theme.Palette
	resolver *resolve.Resolver // made on first use

	stream  io.Writer // takes the text piece by piece, unless nil
	flushed int       // bytes

	// Limits of this writing.
	openTables   int // how many of the plan's tables may show their entries
	stringLength int

	out     []byte
	column  int
	rows    int // that the finished lines take on a screen
	level   int // of indentation
	oneLine bool
	// giveUpAt is the column past which an attempt at one line is abandoned.
	giveUpAt int
	ticks    int
	err      error
}

const noAttempt = math.MaxInt

// A mark is a position on the current line to which the writer can go back.
type mark struct{ length, column int }

func (w *writer) mark() mark    { return mark{len(w.out), w.column} }
func (w *writer) rewind(m mark) { w.out, w.column = w.out[:m.length], m.column }

// write replaces the text with that of root.
func (w *writer) write(root lua.LValue, openTables, stringLength int) {
	w.openTables, w.stringLength = openTables, stringLength
	w.out, w.column, w.rows, w.giveUpAt = w.out[:0], w.options.Column, 0, noAttempt
	w.oneLine = w.options.Style == Inline || w.options.Style == InlineJSON
	if n, ok := root.(lua.LNumber); ok && !w.options.isJSON() {
		// Alone, a number need not read as Lua: "inf" is what print shows.
		w.paint(theme.Number, string(w.digits(nil, float64(n))))
	} else if w.options.Style == Outline {
		w.outlineRoot(root)
	} else {
		w.value(root, 0)
	}
}

func (w *writer) tooTall() bool {
	return w.options.Lines > 0 && w.rows+w.rowsOfLine() > w.options.Lines
}

func (w *writer) rowsOfLine() int { return 1 + max(w.column-1, 0)/w.options.Width }

// stopped reports whether there is no use in writing another entry.
func (w *writer) stopped() bool {
	if w.ticks++; w.ticks%1024 == 0 && w.ctx.Err() != nil {
		w.err = context.Cause(w.ctx)
	}
	if w.flushed+len(w.out) > maxText {
		w.err = errTooLong
	}
	const piece = 32 << 10
	if w.stream != nil && len(w.out) >= piece && w.giveUpAt == noAttempt {
		w.flush()
	}
	return w.err != nil || w.plan.err != nil || w.column > w.giveUpAt
}

// flush sends the text so far to the stream. No mark may be in use.
func (w *writer) flush() {
	if w.err = cmp.Or(w.err, w.plan.err, context.Cause(w.ctx)); w.err == nil {
		_, w.err = w.stream.Write(w.out)
	}
	w.out, w.flushed = w.out[:0], w.flushed+len(w.out)
}

// giveUp fails the attempt at one line, and reports whether there was one.
func (w *writer) giveUp() bool {
	if w.giveUpAt == noAttempt {
		return false
	}
	w.giveUpAt = -1
	return true
}

// maxMargin keeps deep nesting from costing the square of its depth.
const maxMargin = 400

func (w *writer) newline() {
	w.rows += w.rowsOfLine()
	w.column = w.level * w.options.Indent
	if w.options.Style != Outline { // which has nothing else to show depth by
		w.column = min(w.column, maxMargin)
	}
	w.out = append(w.out, '\n')
	for range w.column {
		w.out = append(w.out, ' ')
	}
}

// plain writes ASCII text without colour.
func (w *writer) plain(text string) {
	w.out = append(w.out, text...)
	w.column += len(text)
}

// paint writes one line of safe text.
func (w *writer) paint(role theme.Role, text string) {
	w.out = theme.AppendPainted(w.out, w.palette.SGR(role), text)
	w.column += display.Width(text)
}

// paintFrom is paint for text that was appended to out from start on.
func (w *writer) paintFrom(role theme.Role, start int) {
	w.column += display.Width(w.out[start:])
	if sgr := w.palette.SGR(role); sgr != "" {
		w.out = theme.AppendPainted(w.out[:start], sgr, string(w.out[start:]))
	}
}

// value writes a planned value, which trailing columns will follow.
func (w *writer) value(value lua.LValue, trailing int) {
	switch value := value.(type) {
	case lua.LNumber:
		w.number(float64(value), w.digits)
	case lua.LString:
		w.string(theme.String, string(value), w.stringLength)
	case *node:
		if w.plan.reach(value); value.binding != nil {
			w.goValue(value, trailing)
		} else {
			w.table(value, trailing)
		}
	case lua.LBool:
		w.paint(theme.Boolean, value.String())
	case *lua.LNilType:
		if w.options.isJSON() {
			w.paint(theme.Nil, "null")
		} else {
			w.paint(theme.Nil, "nil")
		}
	case *lua.LFunction:
		w.paint(theme.Function, w.function(value))
	case reference:
		relation := "<same as "
		if value.target.writing {
			relation = "<cycle to "
		}
		w.paint(theme.Table, relation+value.target.path(w.options.Name)+">")
	case described:
		w.described(value)
	case noted:
		w.value(value.LValue, trailing)
		w.note(value.trouble)
	default:
		w.paint(theme.Userdata, "<"+display.Line(value.String())+">")
	}
}

func (w *writer) function(fn *lua.LFunction) string {
	if fn.IsG && w.options.Signatures {
		if w.resolver == nil {
			w.resolver = resolve.New(resolve.Scope{L: w.L, NoFiles: true})
		}
		if signatures := w.resolver.Signatures(resolve.Value{Live: fn}); len(signatures) > 0 {
			return "<function(" + signatures[0].Arguments + ") builtin>"
		}
	}
	return preview.Function(fn)
}

func (w *writer) digits(out []byte, n float64) []byte {
	if math.IsNaN(n) && w.L != nil {
		n = vm.AsWritten(w.L, lua.LNumber(n))
	}
	if w.options.AllDigits {
		return preview.AppendNumber(out, n)
	}
	return number.Append(out, n)
}

func (w *writer) number(n float64, digits func([]byte, float64) []byte) {
	if w.options.isJSON() {
		digits = appendExact
	}
	start := len(w.out)
	w.out = appendLuaNumber(w.out, n, digits)
	w.paintFrom(theme.Number, start)
}

// cut returns the part of s to show, and the note that tells of the rest.
func (w *writer) cut(s string, limit int) (shown, note string) {
	shown = s
	if limit > 0 && len(s) > limit {
		shown = display.Prefix(s, limit)
		note = "... " + display.Count(len(s)-len(shown), "more byte")
	}
	// Do not quote a long string only to learn that it does not fit.
	const mostBytesPerColumn = 16
	if len(shown) > mostBytesPerColumn*w.options.Width && w.giveUp() {
		return "", ""
	}
	return shown, note
}

func (w *writer) string(role theme.Role, s string, limit int) {
	shown, note := w.cut(s, limit)
	start := len(w.out)
	if w.options.isJSON() {
		w.out, note = appendJSONString(w.out, shown+note), ""
	} else {
		w.out = display.AppendQuoted(w.out, shown)
	}
	w.paintFrom(role, start)
	if note != "" {
		w.paint(theme.Comment, note)
	}
}

func (w *writer) described(value described) {
	role := theme.Userdata
	if value.Type() == lua.LTTable {
		role = theme.Table
	}
	shown, note := w.cut(value.text, w.stringLength)
	if w.oneLine {
		if strings.Contains(shown, "\n") {
			w.giveUp()
		}
		w.paint(role, display.Line(shown))
	} else {
		for i, line := range strings.Split(display.Text(shown), "\n") {
			if i > 0 {
				w.newline()
			}
			w.paint(role, line)
		}
	}
	w.paint(theme.Comment, note)
}

// note writes a comment after a value.
func (w *writer) note(text string) {
	const maxNote = 100
	text, _, _ = strings.Cut(display.Prefix(text, 4*maxNote), "\n")
	text = display.Truncate(display.Line(text), maxNote)
	w.plain(" ")
	w.paint(theme.Comment, "--[[ "+strings.NewReplacer("]]", "] ] ", "[[", "[ [ ").Replace(text)+" ]]")
}

// key writes a name, a key in brackets, or a JSON string.
func (w *writer) key(key lua.LValue) {
	name, isString := key.(lua.LString)
	if w.options.isJSON() {
		w.string(theme.Key, string(name), w.stringLength)
		return
	}
	if isString && (w.stringLength == 0 || len(name) <= w.stringLength) && isField(string(name)) {
		w.paint(theme.Key, string(name))
		return
	}
	w.plain("[")
	if n, ok := key.(lua.LNumber); ok {
		w.number(float64(n), appendExact) // rounding could make two keys look the same
	} else {
		oneLine := w.oneLine
		w.oneLine = true
		w.value(key, 0)
		w.oneLine = oneLine
	}
	w.plain("]")
}
