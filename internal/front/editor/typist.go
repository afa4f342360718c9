package editor

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// longestCloser bounds the first word of a line, as far as it can change the line's indentation.
const longestCloser = 12

// A typist puts typed text into the buffer, and keeps its lines indented.
type typist struct {
	buffer  *buffer.Buffer
	request *Request

	overwriting bool
	verbatim    bool // pasted text is arriving that brings its own indentation
	gathering   bool // and all of it is one input
	autoIndent  bool // the previous command indented a new line
}

// switchOverwriting turns it on or off, as a count says, or else over.
func (t *typist) switchOverwriting(count argument) {
	if t.overwriting = !t.overwriting; count.given {
		t.overwriting = count.times() > 0
	}
}

func (t *typist) insert(text string) {
	t.keepingIndent(func() {
		if t.overwriting {
			t.buffer.Replace(t.buffer.Cursor(), t.buffer.Reach(buffer.Right, utf8.RuneCountInString(text)), text)
		} else {
			t.buffer.Insert(text)
		}
	})
}

// backspace deletes characters. While overwriting, spaces take their place.
func (t *typist) backspace(count int) {
	b := t.buffer
	if start := b.Reach(buffer.Left, count); t.overwriting && start < b.Cursor() && b.Cursor() < b.Reach(buffer.LineEnd, 1) {
		b.Replace(start, b.Cursor(), strings.Repeat(" ", glyph.Width(b.Text()[start:b.Cursor()])))
		b.MoveTo(start)
		return
	}
	t.keepingIndent(func() { b.Repeat((*buffer.Buffer).Backspace, count) })
}

// newline opens a line for the key p.
func (t *typist) newline(p keys.Press) {
	t.buffer.Insert("\n")
	if t.verbatim = p.Followed && (t.verbatim || t.gathering || t.inLongBlock()); t.verbatim {
		return
	}
	if columns := t.wantedIndent(); columns >= 0 {
		t.setIndent(columns)
		t.autoIndent = true
	}
}

// wantedIndent returns the columns that the cursor's line should have, or -1.
func (t *typist) wantedIndent() int {
	start := buffer.LineStart(t.buffer.Text(), t.buffer.Cursor())
	if t.request.Indent == nil || start == 0 {
		return -1
	}
	return t.request.Indent(t.buffer.Text(), start)
}

// indentation returns the blanks that the cursor's line starts with, and where it starts.
func (t *typist) indentation() (blanks string, start int) {
	text := t.buffer.Text()
	start = buffer.LineStart(text, t.buffer.Cursor())
	return text[start:buffer.IndentEnd(text, start)], start
}

func (t *typist) setIndent(columns int) {
	blanks, start := t.indentation()
	after := max(t.buffer.Cursor()-start-len(blanks), 0)
	t.buffer.Replace(start, start+len(blanks), strings.Repeat(" ", columns))
	t.buffer.MoveTo(start + columns + after)
}

// keepingIndent makes an edit, and moves the line if that changes how it
// should be indented, as typing "end" does. A line indented by hand stays.
func (t *typist) keepingIndent(edit func()) {
	blanks, start := t.indentation()
	typed := t.buffer.Cursor() - start - len(blanks)
	automatic := !t.verbatim && typed >= 0 && typed <= longestCloser && t.wantedIndent() == len(blanks)
	edit()
	if now, nowStart := t.indentation(); automatic && now == blanks && nowStart == start {
		if columns := t.wantedIndent(); columns >= 0 && columns != len(blanks) {
			t.setIndent(columns)
		}
	}
}

// inIndentation reports whether only blanks precede the cursor on its line.
func (t *typist) inIndentation() bool {
	blanks, start := t.indentation()
	return t.buffer.Cursor() <= start+len(blanks)
}

func (t *typist) indentWidth() int { return cmp.Or(t.request.IndentWidth, 2) }

func (t *typist) indent() {
	blanks, start := t.indentation()
	t.buffer.MoveTo(start + len(blanks))
	t.buffer.Insert(strings.Repeat(" ", t.indentWidth()-glyph.Width(blanks)%t.indentWidth()))
}

func (t *typist) outdent() {
	if blanks, _ := t.indentation(); blanks != "" {
		t.setIndent((glyph.Width(blanks) - 1) / t.indentWidth() * t.indentWidth())
	}
}
