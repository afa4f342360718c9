package editor

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// intent is what to do with several candidates.
type intent int

const (
	insertOrList intent = iota // their common prefix, or else the menu
	listOnly
	selectFirst
	selectLast
)

func (s *session) tab(then intent) {
	if s.menu != nil && len(s.menu.candidates) > 1 {
		s.choose(s.menu.step(1))
		return
	}
	switch meaning := s.meaningOfTab(); {
	case meaning == tabIsText:
		s.insertTab()
	case meaning == tabIsEither:
		s.completeOrInsertTab(then)
	case s.inIndentation() && s.press.key == keys.Tab:
		s.indent()
	default:
		s.complete(then)
		s.did = completed
	}
}

func (s *session) backTab() {
	switch {
	case s.menu != nil:
		s.choose(s.menu.step(-1))
	case s.inIndentation():
		s.outdent()
	default:
		s.complete(selectLast)
	}
}

func (s *session) complete(then intent) {
	if s.menu = nil; s.request.Complete == nil {
		return
	}
	state := s.buffer.State()
	s.await(s.start(func(ctx context.Context) func() {
		answer := s.request.Complete(ctx, state.Text, state.Cursor)
		return func() { s.offer(answer, then) }
	}))
}

// offer acts on a completion of the present text.
func (s *session) offer(answer Completion, then intent) {
	state := s.buffer.State()
	answer.clamp(state)
	s.say(answer.Message)
	switch {
	case answer.Confirm != nil && then != listOnly && answer.Question != "":
		s.question = &answer
	case answer.Confirm != nil && then != listOnly:
		s.confirm(answer)
	case len(answer.Candidates) == 0:
		if answer.Message == "" && !answer.confirmed {
			s.bell()
		}
	case len(answer.Candidates) == 1 && then != listOnly:
		s.buffer.Replace(answer.Start, answer.End, answer.Candidates[0].Text)
	default:
		s.offerSeveral(answer, then)
	}
}

func (c *Completion) clamp(state buffer.State) {
	c.Start = min(max(c.Start, 0), state.Cursor)
	c.End = min(max(c.End, c.Start), len(state.Text))
}

func (s *session) offerSeveral(answer Completion, then intent) {
	typedEnd := min(s.buffer.Cursor(), answer.End)
	if then == insertOrList {
		prefix := commonPrefix(answer.Candidates, s.config.IgnoreCase)
		if extends(prefix, s.buffer.Text()[answer.Start:typedEnd]) {
			s.buffer.Replace(answer.Start, typedEnd, prefix)
			if !s.config.ShowAllIfAmbiguous {
				return
			}
			answer.End += answer.Start + len(prefix) - typedEnd
		}
	}
	s.menu = newMenu(answer, s.buffer.State())
	switch then {
	case selectFirst:
		s.choose(0)
	case selectLast:
		s.choose(len(answer.Candidates) - 1)
	}
}

// commonPrefix returns what all candidates start with, as the first one spells it.
func commonPrefix(candidates []Candidate, ignoreCase bool) string {
	prefix := candidates[0].Text
	for i := 1; i < len(candidates) && prefix != ""; i++ {
		text := candidates[i].Text
		if strings.HasPrefix(text, prefix) {
			continue
		}
		same := 0
		for same < len(prefix) {
			_, size := utf8.DecodeRuneInString(prefix[same:])
			ours, theirs := prefix[same:same+size], text[same:min(same+size, len(text))]
			if ours != theirs && !(ignoreCase && utf8.ValidString(ours) && strings.EqualFold(ours, theirs)) {
				break
			}
			same += size
		}
		prefix = prefix[:same]
	}
	return prefix
}

// extends reports whether prefix is longer than typed and keeps all its
// letters and digits. Fuzzy candidates can share a prefix that does not.
func extends(prefix, typed string) bool {
	if len(prefix) <= len(typed) {
		return false
	}
	prefix = strings.ToLower(prefix)
	for _, r := range typed {
		if buffer.IsNamePart(r) {
			var found bool
			if _, prefix, found = strings.Cut(prefix, string(unicode.ToLower(r))); !found {
				return false
			}
		}
	}
	return true
}

// answerQuestion takes y for yes. Keys that are no answer also do their usual work.
func (s *session) answerQuestion(p press) {
	question := *s.question
	s.question = nil
	switch p.key {
	case "y", "Y":
		s.confirm(question)
	case "n", "N", keys.Esc, keys.Enter, keys.LineFeed, keys.Ctrl('G'):
	default:
		s.unread(p)
	}
}

func (s *session) confirm(question Completion) {
	j := s.start(func(ctx context.Context) func() {
		answer := question.Confirm(ctx)
		answer.confirmed = true
		return func() { s.offer(answer, insertOrList) }
	})
	j.sturdy = true
	s.await(j)
}

// choose puts a candidate of the menu into the text.
func (s *session) choose(index int) {
	m := s.menu
	m.selected, s.did = index, selectedCandidate
	s.buffer.Set(m.typed)
	s.buffer.Replace(m.start, m.end, m.candidates[index].Text)
}

// menuKey handles the keys that mean something else while the menu is open.
func (s *session) menuKey(p press) bool {
	m := s.menu
	if key, alt := p.key.WithoutAlt(); alt && s.config.keymap(s.mode).bindings[p.key].command == "" {
		s.input.unread(press{key: key})
		p.key = keys.Esc
	}
	switch p.key {
	case keys.Down, keys.Ctrl('N'):
		s.choose(m.step(1))
	case keys.Up, keys.Ctrl('P'):
		s.choose(m.step(-1))
	case keys.Right:
		s.choose(m.stepSideways(1))
	case keys.Left:
		s.choose(m.stepSideways(-1))
	case keys.PageDown:
		s.choose(m.turnPage(1))
	case keys.PageUp:
		s.choose(m.turnPage(-1))
	case keys.Esc, keys.Ctrl('G'):
		s.buffer.Set(m.typed)
		s.menu = nil
	case keys.Enter, keys.LineFeed:
		s.menu = nil
		return m.selected != noSelection
	default:
		return false
	}
	return true
}

// runWithMenu runs a binding. An open menu then narrows if that was typing, or closes.
func (s *session) runWithMenu(b binding) {
	m := s.menu
	typing := b.command == "self-insert" || b.command == "backward-delete-char"
	completing := b.command == "complete" || strings.HasPrefix(b.command, "menu-complete")
	if m != nil && !completing && (!typing || m.selected != noSelection) {
		s.menu = nil
	}
	s.execute(b)
	if typing && s.menu != nil {
		s.narrow()
	}
}

// narrow asks again, since only Complete knows how candidates match.
func (s *session) narrow() {
	old, state := s.menu, s.buffer.State()
	if state.Cursor < old.opened {
		s.menu = nil
		return
	}
	last, _ := utf8.DecodeLastRuneInString(state.Text[:state.Cursor])
	answered := s.await(s.start(func(ctx context.Context) func() {
		answer := s.request.Complete(ctx, state.Text, state.Cursor)
		answer.clamp(state)
		return func() {
			sameWord := answer.Start == old.start || buffer.IsNamePart(last) && answer.Start < state.Cursor
			if s.menu = nil; sameWord && len(answer.Candidates) > 0 {
				s.menu = newMenu(answer, state)
				s.menu.opened = old.opened
			}
		}
	}))
	if !answered {
		s.menu = nil
		s.jobs.dropAsked()
	}
}
