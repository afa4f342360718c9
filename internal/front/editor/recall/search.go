package recall

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A Search looks through the history as its query is typed. The buffer shows the
// entry found, with the cursor on the match. Its methods report whether there is one.
type Search struct {
	walk     *Walk
	origin   int          // where the walk was
	original buffer.State // and what it showed

	step   Direction
	query  string
	length int // of the match
	failed bool
}

// Search starts one, from the entry shown.
func (w *Walk) Search(step Direction) *Search {
	w.keepDraft()
	return &Search{walk: w, origin: w.index, original: w.buffer.State(), step: step}
}

// Query returns what is looked for.
func (s *Search) Query() string { return s.query }

// MatchLength returns how much of the text after the cursor was found.
func (s *Search) MatchLength() int { return s.length }

// Status returns the line that shows the search.
func (s *Search) Status() string {
	name := "i-search"
	if s.step == Older {
		name = "reverse-" + name
	}
	if s.failed {
		name = "failed " + name
	}
	return "(" + name + ") " + display.Line(s.query)
}

// Extend adds to the query.
func (s *Search) Extend(text string) bool {
	s.query += text
	return s.find(0)
}

// Shorten takes a character off the query, and searches anew.
func (s *Search) Shorten() bool {
	s.query, s.length = s.query[:glyph.Previous(s.query, len(s.query))], 0
	s.Cancel()
	return s.find(0)
}

// Again goes on to the next match. Without a query, it takes the earlier one.
func (s *Search) Again(step Direction, earlier string) bool {
	if s.step = step; s.query == "" {
		s.query = earlier
	}
	return s.find(int(step))
}

// Cancel goes back to where the search began.
func (s *Search) Cancel() {
	s.walk.index = s.origin
	s.walk.buffer.Set(s.original)
}

// find shows the nearest entry that holds the query, starting skip entries
// from the present one. A query without capitals ignores case.
func (s *Search) find(skip int) bool {
	if s.failed = false; s.query == "" {
		return true
	}
	w := s.walk
	start, ignoreCase := w.index+skip, strings.ToLower(s.query) == s.query
	if s.step == Older {
		start = min(start, len(w.entries)-1)
	}
	for i := start; i >= w.first && i < len(w.entries); i += int(s.step) {
		entry := w.entries[i]
		if lower := entry; ignoreCase {
			if lower = strings.ToLower(entry); len(lower) == len(entry) { // or offsets would differ
				entry = lower
			}
		}
		if at := strings.Index(entry, s.query); at >= 0 && (skip == 0 || w.entries[i] != w.buffer.Text()) {
			w.index, s.length = i, len(s.query)
			w.buffer.Set(buffer.State{Text: w.entries[i], Cursor: at})
			return true
		}
	}
	s.failed = true
	return false
}
