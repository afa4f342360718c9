// Package killring keeps text that was cut from a buffer, to be put back.
package killring

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
)

const maxKills = 32

// A Ring holds the latest kills. The zero value is an empty one.
type Ring struct {
	kills []string // oldest first

	// The last yank, which the next key may swap for an older kill.
	yankStart, yankAge int
}

// Save adds a kill, unless it is empty.
func (r *Ring) Save(text string) {
	if text == "" {
		return
	}
	if len(r.kills) == maxKills {
		r.kills = slices.Delete(r.kills, 0, 1)
	}
	r.kills = append(r.kills, strings.Clone(text))
}

// Latest returns the last kill, or nothing.
func (r *Ring) Latest() string {
	if len(r.kills) == 0 {
		return ""
	}
	return r.kills[len(r.kills)-1]
}

// Kill cuts the text between two positions, and reports whether there was any.
// With join, that becomes part of the last kill, on the side that it was cut from.
func (r *Ring) Kill(b *buffer.Buffer, from, to int, join bool) bool {
	start, end := min(from, to), max(from, to)
	text := b.Text()[start:end]
	switch last := len(r.kills) - 1; {
	case text == "":
		return false
	case !join:
		r.Save(text)
	case to < from:
		r.kills[last] = text + r.kills[last]
	default:
		r.kills[last] += text
	}
	b.Replace(start, end, "")
	return true
}

// Yank inserts the last kill, if there is one.
func (r *Ring) Yank(b *buffer.Buffer) bool {
	r.yankStart, r.yankAge = b.Cursor(), 0
	b.Insert(r.Latest())
	return len(r.kills) > 0
}

// YankOlder swaps what has just been yanked for the kill before it.
func (r *Ring) YankOlder(b *buffer.Buffer) {
	r.yankAge = (r.yankAge + 1) % len(r.kills)
	b.Replace(r.yankStart, b.Cursor(), r.kills[len(r.kills)-1-r.yankAge])
}
