package editor

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// search is an incremental search of the history. The buffer shows the entry
// found, with the cursor on the match.
type search struct {
	step   direction
	query  string
	length int // of the match
	failed bool
}

func (f *search) status() string {
	name := "i-search"
	if f.step == older {
		name = "reverse-" + name
	}
	if f.failed {
		name = "failed " + name
	}
	return "(" + name + ") " + display.Line(f.query)
}

// searchHistory reads keys until one ends the search.
func (s *session) searchHistory(step direction) {
	s.keepDraft()
	origin, original := s.history.index, s.buffer.State()
	startOver := func() {
		s.history.index = origin
		s.buffer.Set(original)
	}
	f := &search{step: step}
	s.search = f
	defer func() { s.search = nil }()
	for {
		p, ok := s.readKey(forever)
		if !ok {
			return
		}
		switch name := s.config.keymap(inputrc.Emacs).bindings[p.key].command; {
		case p.key.Printable():
			f.query += string(p.key)
			s.find(0)
		case p.key == keys.PasteStart:
			f.query += p.paste
			s.find(0)
		case name == "backward-delete-char":
			f.query, f.length = f.query[:glyph.Previous(f.query, len(f.query))], 0
			startOver()
			s.find(0)
		case name == "reverse-search-history":
			s.findAgain(older)
		case name == "forward-search-history":
			s.findAgain(newer)
		case name == "abort":
			startOver()
			return
		default:
			s.leaveSearch(p, name == "accept-line")
			return
		}
	}
}

// leaveSearch keeps the entry found. Any key but Esc also does its usual work.
func (s *session) leaveSearch(p press, accept bool) {
	if s.search.query != "" {
		s.lastQuery = s.search.query
	}
	if accept && s.mode == inputrc.ViCommand {
		return // as in vi, where n can follow
	}
	if accept {
		s.buffer.MoveTo(len(s.buffer.Text()))
	}
	if key, alt := p.key.WithoutAlt(); alt && s.config.keymap(s.mode).bindings[p.key].command == "" {
		p.key = key
	}
	if p.key != keys.Esc {
		s.unread(p)
	}
}

func (s *session) findAgain(step direction) {
	if s.search.step = step; s.search.query == "" {
		s.search.query = s.lastQuery
	}
	s.find(int(step))
}

// find shows the nearest entry that holds the query, starting skip entries
// from the present one. A query without capitals ignores case.
func (s *session) find(skip int) {
	f, entries := s.search, s.request.History
	if f.failed = false; f.query == "" {
		return
	}
	start, ignoreCase := s.history.index+skip, strings.ToLower(f.query) == f.query
	if f.step == older {
		start = min(start, len(entries)-1)
	}
	for i := start; i >= 0 && i < len(entries); i += int(f.step) {
		entry := entries[i]
		if lower := entry; ignoreCase {
			if lower = strings.ToLower(entry); len(lower) == len(entry) { // or offsets would differ
				entry = lower
			}
		}
		if at := strings.Index(entry, f.query); at >= 0 && (skip == 0 || entries[i] != s.buffer.Text()) {
			s.history.index, f.length = i, len(f.query)
			s.buffer.Set(buffer.State{Text: entries[i], Cursor: at})
			return
		}
	}
	f.failed = true
	s.bell()
}

// searchAgain is vi's n and N.
func (s *session) searchAgain() {
	step := older
	if s.press.key == "N" {
		step = newer
	}
	s.keepDraft()
	s.search = &search{}
	s.findAgain(step)
	s.search = nil
}
