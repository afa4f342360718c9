package buffer

import (
	"math/rand/v2"
	"testing"

	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// The same edits on a plain string show that no byte is lost in readline's runes.
func TestEditsAgreeWithAString(t *testing.T) {
	pieces := []string{"a", "\n", "世", "e\u0301", "👨‍👩‍👧", "\xff", "\xe4", "\ufffd", "\x00", "\t"}
	random := rand.New(rand.NewPCG(1, 2))
	b, before, after := New(""), "", ""
	for step := range 5000 {
		last, first := glyph.Previous(before, len(before)), glyph.Next(after, 0)
		switch random.IntN(6) {
		case 0:
			b.Backward()
			before, after = before[:last], before[last:]+after
		case 1:
			b.Forward()
			before, after = before+after[:first], after[first:]
		case 2:
			b.Backspace()
			before = before[:last]
		case 3:
			b.Delete()
			after = after[first:]
		default:
			piece := pieces[random.IntN(len(pieces))]
			b.Insert(piece)
			before += piece
		}
		if want := (State{before + after, len(before)}); b.State() != want {
			t.Fatalf("step %d: got %+v, want %+v", step, b.State(), want)
		}
	}
}

func TestTypedMarkJoinsItsLetter(t *testing.T) {
	b := New("ae")
	b.Insert("\u0301")
	if b.Backspace(); b.Text() != "a" {
		t.Errorf("got %q", b.Text())
	}
}

func TestUndoIsBoundedButReachesTheStart(t *testing.T) {
	b := New("start")
	for range 2 * maxUndoSteps {
		b.Insert("x")
		b.Checkpoint(false)
	}
	steps := 0
	for b.Undo() {
		steps++
	}
	if steps != maxUndoSteps || b.Text() != "start" {
		t.Errorf("%d steps led to %q", steps, b.Text())
	}
}

func TestTheMarkIsNeverInsideACharacter(t *testing.T) {
	b := New("世界")
	for position, want := range []int{0, 0, 0, 3, 3, 3, 6, 6} {
		if b.SetMark(position); b.Mark() != want {
			t.Errorf("a mark at %d is at %d, want %d", position, b.Mark(), want)
		}
	}
}
