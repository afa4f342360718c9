package editor

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// Keys that come with no gap between them were either typed ahead, or pasted
// by a terminal that does not bracket a paste. This file tells which, where it
// matters: for indentation, and for Tab.

// longBlock is the size from which reading the whole block at each pasted line would show.
const longBlock = 2048

func (t *typist) inLongBlock() bool { return len(t.buffer.Text()) >= longBlock }

// pasteGoesOn reports whether the line that p ends is surely not the input's last.
// That holds while a paste is gathered, and in a long block for a line that is
// indented, or closes nothing that others opened.
func (t *typist) pasteGoesOn(p keys.Press) bool {
	if !p.Followed {
		return false
	}
	if t.gathering = t.gathering || t.request.Gather != nil && !t.inLongBlock() && t.request.Gather(t.buffer.Text()); t.gathering {
		return true
	}
	if !t.inLongBlock() {
		return false
	}
	text := t.buffer.Text()
	start := buffer.LineStart(text, t.buffer.Cursor())
	if buffer.IndentEnd(text, start)-start > buffer.IndentEnd(text, 0) {
		return true
	}
	return start > 0 && t.request.Malformed != nil && !t.request.Malformed(text[start:])
}

// notice precedes each key's command. It takes a new line's indentation back if
// pasted text follows with its own, or leaves the line empty.
func (t *typist) notice(p keys.Press) {
	t.verbatim, t.gathering = t.verbatim && p.Hurried, t.gathering && p.Hurried
	if t.autoIndent && p.Followed {
		switch p.Key {
		case " ", keys.Tab:
			t.setIndent(0)
			t.verbatim = true
		case keys.Enter, keys.LineFeed:
			t.setIndent(0)
		}
	}
	t.autoIndent = false
}

type tabMeaning int

const (
	tabIsKey tabMeaning = iota
	tabIsText
	tabIsEither // a key if it follows half a name
)

// meaningOfTab judges a hurried Tab by what precedes it, and by the waiting keys that peek returns.
func (t *typist) meaningOfTab(p keys.Press, afterCompletion bool, peek func() string) tabMeaning {
	switch {
	case t.inIndentation() || t.gathering:
		return tabIsText
	case !p.Followed || afterCompletion:
		return tabIsKey
	}
	before := t.buffer.Text()[:t.buffer.Cursor()]
	after := strings.TrimLeft(peek(), "\t")
	line, _, lineEnds := strings.Cut(after, "\n")
	editingKeysFollow := strings.ContainsFunc(line, func(r rune) bool { return r < ' ' && r != '\t' })
	aligns := strings.HasSuffix(before, " ") || strings.HasSuffix(before, "\t") ||
		strings.HasPrefix(line, "--") || strings.HasPrefix(line, "=") && !strings.HasPrefix(line, "==")
	switch {
	case after == "" || editingKeysFollow:
		return tabIsKey
	case aligns || t.verbatim && t.inLongBlock():
		return tabIsText
	case !lineEnds || after == "\n":
		return tabIsKey
	case t.request.Malformed != nil && !t.request.Malformed(before) && t.request.Malformed(before+"\t"+line):
		return tabIsKey
	case line != "" && buffer.IsNamePart(rune(line[0])):
		return tabIsText // it separates words
	}
	return tabIsEither
}
