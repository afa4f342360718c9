package editor

import (
	"cmp"
	"strings"

	"github.com/gluap-lua/gluap/internal/editor/buffer"
	"github.com/gluap-lua/gluap/internal/editor/glyph"
	"github.com/gluap-lua/gluap/internal/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/editor/keys"
)

const (
	// longestCloser bounds the first word of a line, as far as it can change the line's indentation.
	longestCloser = 12
	// longBlock is the size from which asking Finished at each pasted line would show.
	longBlock = 4096
)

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

// insideLongPaste reports whether a long block is still arriving, and its
// indentation shows that this line does not end it.
func (s *session) insideLongPaste() bool {
	text := s.buffer.Text()
	if !s.press.followed || len(text) < longBlock {
		return false
	}
	start := buffer.LineStart(text, s.buffer.Cursor())
	return buffer.IndentEnd(text, start)-start > buffer.IndentEnd(text, 0)
}

func (s *session) newline() {
	s.buffer.Insert("\n")
	if s.verbatim = s.press.followed; s.verbatim {
		s.did = inserted
		return
	}
	if columns := s.wantedIndent(); columns >= 0 {
		s.setIndent(columns)
		s.autoIndent = true
	}
}

// dropAutoIndent takes a new line's indentation back if pasted text follows
// with its own, as when a paste is cut in two just there.
func (s *session) dropAutoIndent() {
	if s.autoIndent && s.press.followed && (s.press.key == " " || s.press.key == keys.Tab) {
		s.setIndent(0)
		s.verbatim = true
	}
	s.autoIndent = false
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

// tabIsText reports whether this Tab is part of a paste without brackets,
// rather than a request for completion by someone who types ahead.
func (s *session) tabIsText() bool {
	if s.press.key != keys.Tab || !s.press.hurried {
		return false
	}
	if s.inIndentation() {
		return true
	}
	if !s.press.followed {
		return false
	}
	after := withLineFeeds(strings.TrimLeft(s.input.peek(s.ctx), "\t"))
	line, rest, lineEnds := strings.Cut(after, "\n")
	if after == "" || strings.ContainsFunc(line, func(r rune) bool { return r < ' ' && r != '\t' }) {
		return false // editing keys follow
	}
	before := s.buffer.Text()[s.buffer.Cursor()-1]
	// Tabs in code line things up, separate words, or have more lines after them.
	aligns := before == ' ' || before == '\t' || strings.IndexByte("=-", after[0]) >= 0
	separates := lineEnds && buffer.IsNamePart(rune(after[0]))
	return aligns || separates || strings.TrimSpace(rest) != "" && !strings.ContainsAny(rest[:1], "\x03\x04\x1b")
}
