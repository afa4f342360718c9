package editor

import (
	"cmp"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// longestCloser bounds the first word of a line, as far as it can change the line's indentation.
const longestCloser = 12

func (s *session) selfInsert() {
	text := []byte(s.copies(string(s.press.key)))
	// Text that is already waiting goes in at once, which keeps a paste linear.
	for p := s.press; p.followed && s.menu == nil; {
		var ok bool
		if p, ok = s.readKey(0); !ok {
			break
		}
		keymap := s.config.keymap(s.mode)
		if _, bound := keymap.bindings[p.key]; bound || keymap.prefixes[p.key] || !p.key.Printable() {
			s.unread(p)
			break
		}
		text = append(text, p.key...)
	}
	s.keepingIndent(func() { s.buffer.Insert(string(text)) })
	s.did = inserted
}

func (s *session) quotedInsert() {
	if p, ok := s.readKey(forever); ok && p.key == keys.PasteStart {
		s.buffer.Insert(p.paste)
	} else if ok {
		s.buffer.Insert(s.copies(string(p.key)))
	}
}

func (s *session) backspace() {
	s.keepingIndent(func() { repeated((*buffer.Buffer).Backspace)(s) })
}

// enter runs finished input from its last line, and otherwise opens a line.
func (s *session) enter() {
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	onLastLine := strings.TrimSpace(text[buffer.LineEnd(text, cursor):]) == ""
	switch {
	case s.insideLongPaste():
		s.input.readAhead(s.ctx) // a system call for each byte would show
		s.newline()
	case !onLastLine && s.mode != inputrc.ViCommand && s.request.Finished != nil:
		s.newline()
	case s.request.Finished == nil || s.request.Finished(text):
		s.finish("", nil)
	case s.mode == inputrc.ViCommand:
		s.buffer.MoveTo(len(text))
		s.mode = inputrc.ViInsert
		s.newline()
	default:
		s.newline()
	}
}

func (s *session) newline() {
	s.buffer.Insert("\n")
	if s.press.followed {
		s.did = inserted
	}
	if s.verbatim = s.press.followed && (s.verbatim || s.inLongBlock()); s.verbatim {
		return
	}
	if columns := s.wantedIndent(); columns >= 0 {
		s.setIndent(columns)
		s.autoIndent = true
	}
}

// wantedIndent returns the columns that the cursor's line should have, or -1.
func (s *session) wantedIndent() int {
	start := buffer.LineStart(s.buffer.Text(), s.buffer.Cursor())
	if s.request.Indent == nil || start == 0 {
		return -1
	}
	return s.request.Indent(s.buffer.Text(), start)
}

// indentation returns the blanks that the cursor's line starts with, and where it starts.
func (s *session) indentation() (blanks string, start int) {
	text := s.buffer.Text()
	start = buffer.LineStart(text, s.buffer.Cursor())
	return text[start:buffer.IndentEnd(text, start)], start
}

func (s *session) setIndent(columns int) {
	blanks, start := s.indentation()
	after := max(s.buffer.Cursor()-start-len(blanks), 0)
	s.buffer.Replace(start, start+len(blanks), strings.Repeat(" ", columns))
	s.buffer.MoveTo(start + columns + after)
}

// keepingIndent makes an edit, and moves the line if that changes how it
// should be indented, as typing "end" does. A line indented by hand stays.
func (s *session) keepingIndent(edit func()) {
	blanks, start := s.indentation()
	typed := s.buffer.Cursor() - start - len(blanks)
	automatic := !s.verbatim && typed >= 0 && typed <= longestCloser && s.wantedIndent() == len(blanks)
	edit()
	if now, nowStart := s.indentation(); automatic && now == blanks && nowStart == start {
		if columns := s.wantedIndent(); columns >= 0 && columns != len(blanks) {
			s.setIndent(columns)
		}
	}
}

// inIndentation reports whether only blanks precede the cursor on its line.
func (s *session) inIndentation() bool {
	blanks, start := s.indentation()
	return s.buffer.Cursor() <= start+len(blanks)
}

func (s *session) indentWidth() int { return cmp.Or(s.request.IndentWidth, 2) }

func (s *session) indent() {
	blanks, start := s.indentation()
	s.buffer.MoveTo(start + len(blanks))
	s.buffer.Insert(strings.Repeat(" ", s.indentWidth()-glyph.Width(blanks)%s.indentWidth()))
}

func (s *session) outdent() {
	if blanks, _ := s.indentation(); blanks != "" {
		s.setIndent((glyph.Width(blanks) - 1) / s.indentWidth() * s.indentWidth())
	}
}
