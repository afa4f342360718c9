// Package recall brings earlier inputs into a buffer: by walking through them, by
// searching them, or a word at a time.
package recall

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
)

// A Direction is a step through the history.
type Direction int

// The directions.
const (
	Older Direction = -1
	Newer Direction = 1
)

// A Filter reports whether an entry suits what was typed.
type Filter func(entry, typed string) bool

// AnyEntry is the Filter that passes all.
func AnyEntry(_, _ string) bool { return true }

// A Walk is how far the user has gone into the history.
type Walk struct {
	// KeepCursor leaves a cursor that is inside the text where it is, from entry to entry.
	KeepCursor bool

	buffer  *buffer.Buffer
	entries []string
	first   int          // the oldest entry that may be shown
	index   int          // of the entry shown; past the last one for the draft
	draft   buffer.State // what was typed, which also filters the entries
	word    wordYank
}

// NewWalk starts below the last of entries. It reaches back no further than
// limit of them, unless that is negative.
func NewWalk(b *buffer.Buffer, entries []string, limit int) *Walk {
	w := &Walk{buffer: b, entries: entries, index: len(entries)}
	if limit >= 0 {
		w.first = max(len(entries)-limit, 0)
	}
	return w
}

// Entry returns the one that the text came from, and its index.
func (w *Walk) Entry() (text string, index int, ok bool) {
	if w.index == len(w.entries) {
		return "", w.index, false
	}
	return w.entries[w.index], w.index, true
}

func (w *Walk) showsEntry() bool {
	entry, _, ok := w.Entry()
	return ok && entry == w.buffer.Text()
}

// keepDraft makes the text the draft, unless it is an unchanged entry.
func (w *Walk) keepDraft() {
	if !w.showsEntry() {
		w.index, w.draft = len(w.entries), w.buffer.State()
	}
}

// Step shows the next entry that suits the draft, if there is one, or the draft itself.
func (w *Walk) Step(step Direction, suits Filter) bool {
	w.keepDraft()
	for i := w.index + int(step); i >= w.first && i <= len(w.entries); i += int(step) {
		if i == len(w.entries) || w.entries[i] != w.buffer.Text() && suits(w.entries[i], w.draft.Text) {
			w.Jump(i)
			return true
		}
	}
	return false
}

// Jump shows the entry nearest to index. Past the last one is the draft.
func (w *Walk) Jump(index int) {
	w.keepDraft()
	switch w.index = min(max(index, w.first), len(w.entries)); {
	case w.index == len(w.entries):
		w.buffer.Set(w.draft)
	case w.KeepCursor && w.buffer.Cursor() < len(w.buffer.Text()):
		w.buffer.Set(buffer.State{Text: w.entries[w.index], Cursor: w.buffer.Cursor()})
	default:
		w.buffer.Show(w.entries[w.index])
	}
}

// Suggestion returns the rest of the latest entry that starts with the text.
func (w *Walk) Suggestion() string {
	text := w.buffer.Text()
	if w.buffer.Cursor() < len(text) || strings.TrimSpace(text) == "" || w.showsEntry() {
		return ""
	}
	for i := len(w.entries) - 1; i >= w.first; i-- {
		if rest, ok := strings.CutPrefix(w.entries[i], text); ok && rest != "" {
			return rest
		}
	}
	return ""
}
