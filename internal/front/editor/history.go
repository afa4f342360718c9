package editor

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// direction is a step through the history, or through a block's lines.
type direction int

const (
	older direction = -1
	newer direction = 1
)

// historyPlace is how far the user has gone into the history.
type historyPlace struct {
	index int          // of the entry shown; past the last one for the draft
	draft buffer.State // what was typed, which also filters the entries
}

func (h *historyPlace) leave(entries []string) { h.index = len(entries) }

// filter reports whether a history entry suits what was typed.
type filter func(entry, typed string) bool

func anyEntry(_, _ string) bool { return true }

// lineOrHistory moves within the block and, from its edge, through the history.
func (s *session) lineOrHistory(step direction, suits filter) {
	for range s.times() {
		if !s.moveVertically(step) && !s.stepHistory(step, suits) {
			return
		}
	}
}

func (s *session) moveVertically(step direction) bool {
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	start, target := buffer.LineStart(text, cursor), buffer.LineEnd(text, cursor)+1
	if step == older {
		target = start - 1
	}
	if target < 0 || target > len(text) {
		return false
	}
	if s.didBefore != movedVertically && s.did != movedVertically {
		s.goalColumn = glyph.Width(text[start:cursor])
	}
	target = buffer.LineStart(text, target)
	s.buffer.MoveTo(target + glyph.Fit(text[target:buffer.LineEnd(text, target)], s.goalColumn))
	s.did = movedVertically
	return true
}

// keepDraft makes the text the draft, unless it is an unchanged history entry.
func (s *session) keepDraft() {
	entries := s.request.History
	if s.history.index == len(entries) || entries[s.history.index] != s.buffer.Text() {
		s.history = historyPlace{index: len(entries), draft: s.buffer.State()}
	}
}

func (s *session) stepHistory(step direction, suits filter) bool {
	s.keepDraft()
	entries := s.request.History
	for i := s.history.index + int(step); i >= 0 && i <= len(entries); i += int(step) {
		if i == len(entries) || entries[i] != s.buffer.Text() && suits(entries[i], s.history.draft.Text) {
			s.recall(i)
			return true
		}
	}
	return false
}

func (s *session) jumpInHistory(index int) {
	s.keepDraft()
	s.recall(index)
}

func (s *session) recall(index int) {
	if s.history.index = index; index == len(s.request.History) {
		s.buffer.Set(s.history.draft)
	} else {
		s.show(s.request.History[index])
	}
	s.did = other
}

// suggestion returns the rest of the latest history entry that starts with
// the text. Without colour it could not be told from the text, so there is none.
func (s *session) suggestion() string {
	text, entries := s.buffer.Text(), s.request.History
	if !s.request.Suggest || !s.request.Color || s.buffer.Cursor() < len(text) || strings.TrimSpace(text) == "" ||
		s.menu != nil || s.search != nil || s.history.index < len(entries) && entries[s.history.index] == text {
		return ""
	}
	for i := len(entries) - 1; i >= 0; i-- {
		if rest, ok := strings.CutPrefix(entries[i], text); ok && rest != "" {
			return rest
		}
	}
	return ""
}

func (s *session) forwardChar() {
	if rest := s.suggestion(); rest != "" {
		s.buffer.Insert(rest)
		return
	}
	repeated((*buffer.Buffer).Forward)(s)
}

func (s *session) forwardWord() {
	word := buffer.Class(buffer.Alphanumeric)
	if rest := s.suggestion(); rest != "" {
		s.buffer.Insert(rest[:word.End(rest, 0)])
		return
	}
	s.buffer.MoveTo(s.reach(word.End))
}

// endOfLine takes only a suggestion that has been seen, since macros use it too.
func (s *session) endOfLine() {
	if s.view.suggestedFor == s.buffer.Text() && len(s.input.replay) == 0 {
		s.buffer.Insert(s.suggestion())
	}
	s.buffer.MoveTo(s.reach(buffer.LineEnd))
}
