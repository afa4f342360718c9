package editor

import (
	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

func selfInsert(s *session) {
	text := []byte(buffer.Copies(string(s.stroke.Key), s.stroke.count.times()))
	// Text that is already waiting goes in at once, which keeps a paste linear.
	for p := s.stroke.Press; p.Followed && !s.completer.Listing(); {
		var ok bool
		if p, ok = s.readKey(0); !ok {
			break
		}
		if s.keymap().Uses(p.Key) || !p.Key.Printable() {
			s.unread(p)
			break
		}
		text = append(text, p.Key...)
	}
	s.typist.insert(string(text))
	s.stroke.did = inserted
}

func quotedInsert(s *session) {
	if p, ok := s.readKey(forever); ok && p.Key == keys.PasteStart {
		s.buffer.Insert(p.Paste)
	} else if ok {
		s.buffer.Insert(buffer.Copies(string(p.Key), max(s.stroke.count.times(), 1)))
	}
}

func deleteChar(s *session) { deleteCharacters(s, s.stroke.count.times()) }

// deleteCharacters deletes after the cursor, or before it if by is negative.
// What a count deletes can be yanked.
func deleteCharacters(s *session, by int) {
	before := s.buffer.State()
	if by < 0 {
		s.typist.backspace(-by)
	} else {
		s.buffer.Repeat((*buffer.Buffer).Delete, by)
	}
	if gone := len(before.Text) - len(s.buffer.Text()); gone > 0 && s.stroke.count.given && !s.typist.overwriting {
		start := min(before.Cursor, s.buffer.Cursor())
		s.kills.Save(before.Text[start : start+gone])
	}
}

// atLineEnd runs one command at the end of a line, and the other elsewhere.
func atLineEnd(there, elsewhere func(*session)) func(*session) {
	return func(s *session) {
		if s.buffer.Reach(buffer.LineEnd, 1) == s.buffer.Cursor() {
			there(s)
		} else {
			elsewhere(s)
		}
	}
}

// kill cuts the text between two positions. Kills in a row are saved as one.
func kill(s *session, from, to int) {
	again := s.stroke.didBefore == killed
	if s.kills.Kill(s.buffer, from, to, again) || again {
		s.stroke.did = killed
	}
}

func killing(p path) func(*session) {
	return func(s *session) { kill(s, s.buffer.Cursor(), p.reach(s.buffer, s.stroke.count)) }
}

func killWholeLine(s *session) {
	kill(s, s.buffer.Reach(buffer.LineStart, 1), s.buffer.Reach(buffer.LineEnd, 1))
}

func copyText(s *session, from, to int) { s.kills.Save(s.buffer.Text()[min(from, to):max(from, to)]) }

// copyingWords saves whole words, wherever in the first of them the cursor is.
func copyingWords(p path) func(*session) {
	return func(s *session) {
		cursor, far := s.buffer.Cursor(), p.reach(s.buffer, s.stroke.count)
		s.buffer.MoveTo(far)
		copyText(s, p.reversed().reach(s.buffer, s.stroke.count), far)
		s.buffer.MoveTo(cursor)
	}
}

func yank(s *session) {
	if s.view.bellUnless(s.kills.Yank(s.buffer)) {
		s.stroke.did = yanked
	}
}

func yankOlder(s *session) {
	if s.view.bellUnless(s.stroke.didBefore == yanked) {
		s.kills.YankOlder(s.buffer)
		s.stroke.did = yanked
	}
}

func undoing(step func(*buffer.Buffer) bool) func(*session) {
	return func(s *session) {
		for range s.stroke.count.times() {
			if !s.view.bellUnless(step(s.buffer)) {
				return
			}
		}
	}
}

// recasing maps the first letter of a word one way and the rest another.
func recasing(first, rest func(rune) rune) func(*session) {
	return func(s *session) {
		from, to := s.buffer.Cursor(), words(buffer.Alphanumeric).reach(s.buffer, s.stroke.count)
		s.buffer.Recase(min(from, to), max(from, to), first, rest)
	}
}
