package editor

import (
	"cmp"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/recall"
)

// pace is whether a walk goes through the lines of each block, or past them.
type pace bool

const (
	byLines  pace = true
	byBlocks pace = false
)

// walking moves through the entries of the history that suit what was typed.
func walking(direction recall.Direction, suits recall.Filter, p pace) func(*session) {
	return func(s *session) {
		k, step, times := &s.stroke, direction, s.stroke.count.times()
		if times < 0 {
			step, times = -step, -times
		}
		for range times {
			if k.didBefore != movedVertically && k.did != movedVertically {
				k.goalColumn = s.buffer.Column()
			}
			switch {
			case p == byLines && s.buffer.MoveVertically(step == recall.Older, k.goalColumn):
				k.did = movedVertically
			case s.history.Step(step, suits):
				k.did = other
			default:
				return
			}
		}
	}
}

// fetchHistory shows the entry that the count numbers, from the end if it is negative.
func fetchHistory(s *session) {
	if number := s.stroke.count.times(); number < 0 {
		s.history.Jump(len(s.request.History) + number)
	} else {
		s.history.Jump(number - 1)
	}
}

// revert goes back to the history entry as it was recalled, or to the first text.
func revert(s *session) {
	entry, _, _ := s.history.Entry()
	s.buffer.Show(cmp.Or(entry, s.request.Text))
}

// yankLastWord inserts the last word of the latest input, then of the one before, and so on.
func yankLastWord(s *session) {
	k := &s.stroke
	switch k.did = yankedWord; {
	case k.didBefore == yankedWord && k.count.times() < 0:
		s.view.bellUnless(s.history.SwapWord(recall.Newer))
	case k.didBefore == yankedWord:
		s.view.bellUnless(s.history.SwapWord(recall.Older))
	case k.count.given:
		yankNumberedWord(s)
	default:
		s.view.bellUnless(s.history.YankWord(recall.LastWord))
	}
}

// yankNumberedWord counts as readline does, where -1 is the word before the last.
func yankNumberedWord(s *session) {
	number := s.stroke.count.times()
	if number < 0 {
		number += recall.LastWord
	}
	s.view.bellUnless(s.history.YankWord(number))
}

// searchHistory reads keys until one ends the search.
func searchHistory(s *session, step recall.Direction) {
	search := s.history.Search(step)
	s.search = search
	defer func() { s.search = nil }()
	for {
		p, ok := s.readKey(forever)
		if !ok {
			return
		}
		b, _ := s.config.keymap(inputrc.Emacs).Lookup(p.Key)
		terminates := len(p.Key) == 1 && strings.Contains(s.config.SearchTerminators, string(p.Key)) &&
			!(p.Key == keys.LineFeed && p.InText)
		switch {
		case terminates || p.Key == keys.Esc:
			s.lastQuery = cmp.Or(search.Query(), s.lastQuery)
			return
		case p.Key.Printable():
			s.view.bellUnless(search.Extend(string(p.Key)))
		case p.Key == keys.PasteStart:
			s.view.bellUnless(search.Extend(p.Paste))
		case b.Command == "backward-delete-char":
			s.view.bellUnless(search.Shorten())
		case b.Command == "reverse-search-history":
			s.view.bellUnless(search.Again(recall.Older, s.lastQuery))
		case b.Command == "forward-search-history":
			s.view.bellUnless(search.Again(recall.Newer, s.lastQuery))
		case b.Command == "abort":
			search.Cancel()
			return
		default:
			s.lastQuery = cmp.Or(search.Query(), s.lastQuery)
			leaveSearch(s, p, strings.HasPrefix(b.Command, "accept-"))
			return
		}
	}
}

// leaveSearch keeps the entry found, and lets the key do its usual work.
func leaveSearch(s *session, p keys.Press, accepts bool) {
	if accepts && s.vi.Commanding() {
		return // as in vi, where n can follow
	}
	if accepts {
		s.buffer.MoveTo(len(s.buffer.Text()))
	}
	if p = s.withoutStrayAlt(p); p.Key != keys.Esc {
		s.unread(p)
	}
}

func searchAgain(s *session, step recall.Direction) {
	s.view.bellUnless(s.history.Search(step).Again(step, s.lastQuery))
}

func viSearchAgain(s *session) {
	if s.stroke.Key == "N" {
		searchAgain(s, recall.Newer)
	} else {
		searchAgain(s, recall.Older)
	}
}
