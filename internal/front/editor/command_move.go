package editor

import (
	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
)

// A path is a motion, and the one that a negative count turns it into.
type path struct{ forward, backward buffer.Motion }

func words(class buffer.Class) path { return path{class.End, class.Start} }

func oneWay(motion buffer.Motion) path { return path{motion, motion} }

func (p path) reversed() path { return path{p.backward, p.forward} }

// reach returns where the path leads from the cursor, taken as the count says.
func (p path) reach(b *buffer.Buffer, count argument) int {
	if count.times() < 0 {
		return b.Reach(p.backward, -count.times())
	}
	return b.Reach(p.forward, count.times())
}

func moving(p path) func(*session) {
	return func(s *session) { s.buffer.MoveTo(p.reach(s.buffer, s.stroke.count)) }
}

func moveByCharacters(s *session, by int) {
	s.buffer.Repeat((*buffer.Buffer).Forward, by)
	s.buffer.Repeat((*buffer.Buffer).Backward, -by)
}

func forwardChar(s *session) {
	if rest := s.suggestion(); rest != "" && s.stroke.count.times() > 0 {
		s.buffer.Insert(rest)
		return
	}
	moveByCharacters(s, s.stroke.count.times())
}

func forwardWord(s *session) {
	word := words(buffer.Alphanumeric)
	if rest := s.suggestion(); rest != "" && s.stroke.count.times() > 0 {
		s.buffer.Insert(rest[:word.forward(rest, 0)])
		return
	}
	moving(word)(s)
}

// endOfLine takes only a suggestion that has been seen, since macros use it too.
func endOfLine(s *session) {
	if s.view.suggestedFor == s.buffer.Text() && !s.input.Replaying() {
		s.buffer.Insert(s.suggestion())
	}
	s.buffer.MoveTo(s.buffer.Reach(buffer.LineEnd, 1))
}

func moveByRows(s *session, by int) {
	layout := s.view.lay(s.buffer.Text(), s.buffer.Cursor(), s.vi.Keymap)
	if position, ok := layout.PositionAt(layout.CursorRow+by, layout.CursorColumn); ok {
		s.buffer.MoveTo(position)
	}
}

func findCharacter(s *session, times int) {
	character, ok := s.readCharacter()
	for n := max(times, -times); ok && n > 0; n-- {
		ok = s.buffer.Find(character, times < 0)
		s.view.bellUnless(ok)
	}
}

func setMark(s *session) {
	if s.buffer.SetMark(s.buffer.Cursor()); s.stroke.count.given {
		s.buffer.SetMark(max(s.stroke.count.times(), 0))
	}
}

func exchangePointAndMark(s *session) {
	mark := s.buffer.Mark()
	s.buffer.SetMark(s.buffer.Cursor())
	s.buffer.MoveTo(mark)
}
