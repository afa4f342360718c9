package completion

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
)

// Completion answers Tab.
type Completion struct {
	Start, End int // the text that a candidate replaces
	Candidates []Candidate
	Message    string // shown under the input until the next key

	// Confirm is called when Tab asked for this completion: at once, or after
	// "y" if there is a Question to show under the input.
	Question string
	Confirm  func(ctx context.Context) Completion

	confirmed bool // this is what Confirm returned
}

// Candidate is one way to complete.
type Candidate struct {
	Text   string // what is inserted
	Label  string // what the menu shows; empty means Text
	Detail string // a kind or a preview, beside the label
}

func (c *Completion) clamp(state buffer.State) {
	c.Start = min(max(c.Start, 0), state.Cursor)
	c.End = min(max(c.End, c.Start), len(state.Text))
}

// continuesWord reports whether the word before the cursor is the start of
// something, and no candidate as it stands.
func (c *Completion) continuesWord(state buffer.State) bool {
	word := state.Text[c.Start:state.Cursor]
	if len(c.Candidates) == 0 || !strings.ContainsFunc(word, buffer.IsNamePart) {
		return false
	}
	finished := slices.ContainsFunc(c.Candidates, func(candidate Candidate) bool {
		return candidate.Text == word || candidate.Label == word
	})
	return !finished && extends(commonPrefix(c.Candidates, false), word)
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
