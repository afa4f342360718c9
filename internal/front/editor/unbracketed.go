package editor

import (
	"context"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// Keys that come with no gap between them were either typed ahead, or pasted
// by a terminal that does not bracket a paste. This file tells which, where it
// matters: for indentation, and for Tab.

// longBlock is the size from which reading the whole block at each pasted line would show.
const longBlock = 2048

func (s *session) inLongBlock() bool { return len(s.buffer.Text()) >= longBlock }

// insideLongPaste reports whether a long block is still arriving, and this line
// does not end it: it is indented, or it closes nothing that others opened.
func (s *session) insideLongPaste() bool {
	if !s.press.followed || !s.inLongBlock() {
		return false
	}
	text := s.buffer.Text()
	start := buffer.LineStart(text, s.buffer.Cursor())
	if buffer.IndentEnd(text, start)-start > buffer.IndentEnd(text, 0) {
		return true
	}
	return start > 0 && s.request.Malformed != nil && !s.request.Malformed(text[start:])
}

// dropAutoIndent takes a new line's indentation back if pasted text follows
// with its own, or leaves the line empty.
func (s *session) dropAutoIndent() {
	if s.autoIndent && s.press.followed {
		switch s.press.key {
		case " ", keys.Tab:
			s.setIndent(0)
			s.verbatim = true
		case keys.Enter, keys.LineFeed:
			s.setIndent(0)
		}
	}
	s.autoIndent = false
}

type tabMeaning int

const (
	tabIsKey tabMeaning = iota
	tabIsText
	tabIsEither // a key if it follows half a name
)

func (s *session) meaningOfTab() tabMeaning {
	switch {
	case s.press.key != keys.Tab || !s.press.hurried:
		return tabIsKey
	case s.inIndentation():
		return tabIsText
	case !s.press.followed || s.didBefore == completed:
		return tabIsKey
	}
	before := s.buffer.Text()[:s.buffer.Cursor()]
	after := textfile.WithLineFeeds(strings.TrimLeft(s.input.peek(s.ctx), "\t"))
	line, _, lineEnds := strings.Cut(after, "\n")
	editingKeysFollow := strings.ContainsFunc(line, func(r rune) bool { return r < ' ' && r != '\t' })
	aligns := strings.HasSuffix(before, " ") || strings.HasSuffix(before, "\t") ||
		strings.HasPrefix(line, "--") || strings.HasPrefix(line, "=") && !strings.HasPrefix(line, "==")
	switch {
	case after == "" || editingKeysFollow:
		return tabIsKey
	case aligns || s.verbatim && s.inLongBlock():
		return tabIsText
	case !lineEnds || after == "\n":
		return tabIsKey
	case s.request.Malformed != nil && !s.request.Malformed(before) && s.request.Malformed(before+"\t"+line):
		return tabIsKey
	case line != "" && buffer.IsNamePart(rune(line[0])):
		return tabIsText // it separates words
	}
	return tabIsEither
}

func (s *session) insertTab() {
	s.menu = nil
	s.buffer.Insert("\t")
	s.did = inserted
}

func (s *session) completeOrInsertTab(then intent) {
	var answer Completion
	if state := s.buffer.State(); s.request.Complete != nil {
		s.await(s.start(func(ctx context.Context) func() {
			found := s.request.Complete(ctx, state.Text, state.Cursor)
			found.clamp(state)
			return func() { answer = found }
		}))
		s.jobs.dropAsked()
	}
	if answer.Confirm == nil && !answer.continuesWord(s.buffer.State()) {
		s.insertTab()
		return
	}
	s.menu, s.did = nil, completed
	s.offer(answer, then)
}

// continuesWord reports whether the word before the cursor is the start of
// something, and no candidate as it stands.
func (c *Completion) continuesWord(state buffer.State) bool {
	word := state.Text[c.Start:state.Cursor]
	if len(c.Candidates) == 0 || !strings.ContainsFunc(word, buffer.IsNamePart) {
		return false
	}
	finished := slices.ContainsFunc(c.Candidates, func(candidate Candidate) bool {
		return candidate.Text == word || candidate.Label == word
	})
	return !finished && extends(commonPrefix(c.Candidates, false), word)
}
