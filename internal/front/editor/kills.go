package editor

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
)

const maxKills = 32

// yank is text just inserted, which the next key may swap for an older one.
type yank struct {
	start int
	age   int // how far back its source was
}

// kill removes the text between two positions and saves it. Kills in a row are saved as one.
func (s *session) kill(from, to int) {
	start, end := min(from, to), max(from, to)
	if start == end {
		if s.didBefore == killed {
			s.did = killed
		}
		return
	}
	text := s.buffer.Text()[start:end]
	switch last := len(s.kills) - 1; {
	case s.didBefore != killed:
		s.save(text)
	case to < from:
		s.kills[last] = text + s.kills[last]
	default:
		s.kills[last] += text
	}
	s.buffer.Replace(start, end, "")
	s.did = killed
}

func (s *session) save(text string) {
	if len(s.kills) == maxKills {
		s.kills = slices.Delete(s.kills, 0, 1)
	}
	s.kills = append(s.kills, strings.Clone(text))
}

func (s *session) killWholeLine() {
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	s.kill(buffer.LineStart(text, cursor), buffer.LineEnd(text, cursor))
}

func (s *session) yankKill() {
	if len(s.kills) == 0 {
		s.bell()
		return
	}
	s.yank, s.did = yank{start: s.buffer.Cursor()}, yanked
	s.buffer.Insert(s.kills[len(s.kills)-1])
}

func (s *session) yankOlderKill() {
	if s.didBefore != yanked {
		s.bell()
		return
	}
	s.yank.age, s.did = (s.yank.age+1)%len(s.kills), yanked
	s.buffer.Replace(s.yank.start, s.buffer.Cursor(), s.kills[len(s.kills)-1-s.yank.age])
}

// yankLastWord inserts the last word of the latest input, then of the one before, and so on.
func (s *session) yankLastWord() {
	if s.didBefore != yankedWord {
		s.yank = yank{start: s.buffer.Cursor()}
	}
	s.did = yankedWord
	history := s.request.History
	for s.yank.age < len(history) {
		s.yank.age++
		if words := strings.Fields(history[len(history)-s.yank.age]); len(words) > 0 {
			s.buffer.Replace(s.yank.start, s.buffer.Cursor(), words[len(words)-1])
			return
		}
	}
	s.bell()
}
