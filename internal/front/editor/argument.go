package editor

import (
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/vi"
)

// argument is the count typed before a command. The zero value is none.
type argument struct {
	given     bool
	negative  bool
	hasDigits bool
	size      int // 0 until a digit or universal-argument sets it
}

// times returns how often a command should act. If that is negative, it acts backwards.
func (a argument) times() int {
	times := a.size
	if !a.hasDigits {
		times = max(times, 1)
	}
	if a.negative {
		return -times
	}
	return times
}

// add takes a digit, or a minus sign before the first, and refuses any other key.
func (a *argument) add(key keys.Key) bool {
	switch {
	case key == "-" && !a.hasDigits && !a.negative:
		a.negative, a.size = true, 0
	case len(key) != 1 || key < "0" || key > "9":
		return false
	case a.hasDigits:
		a.size = min(a.size*10+int(key[0]-'0'), vi.MaxCount)
	default:
		a.hasDigits, a.size = true, int(key[0]-'0')
	}
	a.given = true
	return true
}

func digitArgument(s *session) {
	key := s.stroke.Key
	s.stroke.count.add(key[len(key)-1:])
	readDigits(s)
}

// universalArgument makes the count four times as large or, after digits, ends it.
func universalArgument(s *session) {
	a := &s.stroke.count
	if s.stroke.did = preparing; !a.hasDigits {
		a.given, a.size = true, min(4*max(a.size, 1), vi.MaxCount)
		readDigits(s)
	}
}

func readDigits(s *session) {
	s.stroke.did = preparing
	for {
		p, ok := s.readKey(forever)
		if !ok {
			return
		}
		if !s.stroke.count.add(p.Key) {
			s.unread(p)
			return
		}
	}
}
